/**
 * GoRel's validator refuses some of what its README describes: nullable enums, and defaults on enums and on nullable
 * types. The `tool` syntax leaves those out.
 */
import { subjectOf, type TypedColumn, type TypedSchema, type TypedTable } from "@/lib/engines/ddl/dialect";
import { describeIndex, describeKey } from "@/lib/engines/ddl/fit-features";
import { Meanings } from "@/lib/engines/ddl/meanings";
import type { TypeMeaning } from "@/lib/engines/types/meaning";
import { describeEnd } from "@/lib/schema/elements";
import { flag } from "@/lib/schema/fields";
import { uniqueColumnLists } from "@/lib/schema/keys";
import type { Reference, Schema } from "@/lib/schema/model";
import { printYaml } from "@/lib/structured/yaml";
import { FormatLosses } from "../exchange/losses";
import { plainSchemaOf, reportChangedType, withoutComposite } from "../exchange/small-language";
import type { WriteOptions, WriteResult } from "../format";
import { defaultOf } from "../orm/fitted";
import { BACK_SETTING, FIELD_SETTING, SQL_TYPES, usualBackField, usualField } from "./conventions";
import { isValidName, ValidNames } from "./names";

interface Property {
  readonly name: string;
  readonly type: string;
  readonly default?: string | number | boolean;
  readonly id?: true;
  readonly unique?: true;
  readonly relationField?: string;
  readonly referenceField?: string;
}

interface Model {
  readonly name: string;
  readonly properties: Property[];
  readonly names: ValidNames;
  readonly ofColumn: ReadonlyMap<string, Property>;
}

const NEAREST: Partial<Record<TypeMeaning["kind"], string>> = {
  integer: "int",
  boolean: "boolean",
  float: "float",
  decimal: "float",
  timestamp: "dateTime",
  date: "dateTime",
};

export async function writeGorel(source: Schema, { options }: WriteOptions): Promise<WriteResult> {
  const losses = new FormatLosses("GoRel");
  const { schema, diagnostics } = await plainSchemaOf(source, losses);
  const isUniqueColumn = ({ unique, where, parts }: TypedTable["indexes"][number]) =>
    unique && !where && parts.length === 1 && parts[0]!.kind === "column";
  losses.loseAllBut(["NOT NULL", "defaults", "auto-increment", "unique columns", "enums", "domains"], {
    ...schema,
    tables: schema.tables.map((it) => ({ ...it, indexes: it.indexes.filter((it) => !isUniqueColumn(it)) })),
  });
  for (const table of schema.tables)
    for (const index of table.indexes)
      if (index.name && isUniqueColumn(index)) losses.lacks("index names", describeIndex(table, index));
  const content = printYaml(new SchemaWriter(schema, options.syntax !== "documented", losses).document());
  return {
    files: [{ name: "gorel_schema.yml", content }],
    diagnostics: [...diagnostics, ...losses.diagnostics],
  };
}

class SchemaWriter {
  readonly #meanings: Meanings;
  readonly #enumNames = new Map<unknown, string>();
  readonly #linked = new Set<string>();

  constructor(
    private readonly schema: TypedSchema,
    private readonly forTool: boolean,
    private readonly losses: FormatLosses,
  ) {
    this.#meanings = new Meanings(schema);
  }

  document() {
    const { schema, losses } = this;
    const names = new ValidNames(
      schema.tables.map(({ name }) => name),
      losses,
      SQL_TYPES.keys(),
    );
    const modelNames = schema.tables.map((it) => names.keep(it.name, subjectOf(it)));
    const enums = schema.enums.flatMap((it) => {
      const values = it.values.map(({ name }) => name);
      if (values.length < 2 || !values.every(isValidName))
        return (
          losses.lacks(
            "enums with under two values, or with more than A to Z, _ and - in one",
            subjectOf(it),
          ) ?? []
        );
      this.#enumNames.set(it, names.keep(it.name, subjectOf(it)));
      return { name: this.#enumNames.get(it), values };
    });
    const models = new Map(schema.tables.map((it, at) => [it.name, this.#model(it, modelNames[at]!)]));
    for (const it of withoutComposite(schema.references, losses))
      this.#link(it, models.get(it.from.table.name)!, models.get(it.to.table.name)!);
    for (const { name, names, properties } of models.values())
      if (properties.length < 2) {
        properties.push({ name: names.make("placeholder"), type: "string?" });
        losses.gather("added-column", "GoRel needs two properties, so these get a placeholder", `"${name}"`);
      }
    return {
      connection: { provider: "postgresql", url: 'env("DATABASE_URL")' },
      models: Array.from(models.values(), ({ name, properties }) => ({ name, properties })),
      enums: enums.length > 0 ? enums : undefined,
    };
  }

  #model(table: TypedTable, name: string): Model {
    const { losses } = this;
    const names = new ValidNames(
      table.columns.map((it) => it.name),
      losses,
    );
    const key = table.primaryKey;
    const unique = new Set(
      uniqueColumnLists([key, ...table.uniqueKeys], table.indexes).flatMap((it) =>
        it.length === 1 ? it : [],
      ),
    );
    const ofColumn = new Map(
      table.columns.map((column): [string, Property] => {
        const isKey = key?.columns.length === 1 && key.columns[0] === column.name;
        const isId = isKey && !/^(?:enum|array)$/.test(column.meaning.kind);
        const property = {
          name: names.keep(column.name, subjectOf(table, column.name)),
          ...this.#typeAndDefault(table, column),
          id: flag(isId),
          unique: flag(!isId && unique.has(column.name)),
        };
        return [column.name, property];
      }),
    );
    const properties = [...ofColumn.values()];
    if (!properties.some(({ id }) => id)) {
      if (key) losses.lacks("primary keys but of one plain column", describeKey(table, key));
      properties.unshift({ name: names.make("id"), type: "int", default: "autoincrement()", id: true });
      losses.gather("added-column", "GoRel needs an id, so these tables get one", subjectOf(table));
    }
    return { name, properties, names, ofColumn };
  }

  #typeAndDefault(table: TypedTable, column: TypedColumn): Pick<Property, "type" | "default"> {
    const { meaning, notNull, identity } = column;
    const subject = subjectOf(table, column.name);
    const given = defaultOf(column, "postgres");
    const isList = meaning.kind === "array";
    const isPlain = notNull && !isList;
    if (isList && notNull) this.losses.lacks("arrays that are NOT NULL", subject);
    const own =
      isPlain || !this.forTool ? this.#enumNames.get(this.#meanings.ownType(column.type)) : undefined;
    const base = own ?? NEAREST[(isList ? meaning.element : meaning).kind] ?? "string";
    const type = base + (isList ? "[]" : notNull ? "" : "?");

    let value: Property["default"];
    if (identity) value = "autoincrement()";
    else if (this.forTool && (!isPlain || own)) value = undefined;
    else if (given?.kind === "now" && base === "dateTime") value = "now()";
    else if (given?.kind === "uuid" && meaning.kind === "uuid") value = "uuid()";
    else if (given?.kind === "boolean") value = given.value === "true";
    else if (given?.kind === "number")
      value = String(Number(given.value)) === given.value ? Number(given.value) : given.value;
    // GoRel copies a default into SQL as it is.
    else if (given?.kind === "string" || given?.kind === "json")
      value =
        !this.forTool && /^\w[^(]*$/.test(given.value)
          ? given.value
          : `'${given.value.replaceAll("'", "''")}'`;
    if (given && value === undefined) this.losses.lacks("such defaults", subject);

    const sql = value === "uuid()" ? "uuid" : SQL_TYPES.get(base) + (isList ? "[]" : "");
    if (!own) reportChangedType(table, column, { written: type, sql }, this.losses);
    return { type, default: value };
  }

  /** GoRel wants a property at each end of a relation. */
  #link({ from, to, cardinality, settings }: Reference, model: Model, target: Model): void {
    const [field, key] = [model.ofColumn.get(from.columns[0]!)!, target.ofColumn.get(to.columns[0]!)!];
    const warn = (reason: string) =>
      this.losses.gather(
        "fails-to-migrate",
        `GoRel's migration fails on ${reason}`,
        describeEnd(from),
        "warning",
      );
    if (key.default === "uuid()" && field.default !== "uuid()") warn("a foreign key from a string to a UUID");
    const pair = `${model.name} ${target.name}`;
    if (this.#linked.has(pair)) warn("a table's second foreign key to one table, since both get one name");
    this.#linked.add(pair);

    const isList = cardinality !== "one-to-one";
    model.properties.push({
      name: model.names.make(settings?.[FIELD_SETTING] ?? usualField(field.name, target.name)),
      type: target.name,
      relationField: field.name,
      referenceField: key.name,
    });
    target.properties.push({
      name: target.names.make(settings?.[BACK_SETTING] ?? usualBackField(model.name, isList)),
      type: model.name + (isList ? "[]" : ""),
    });
  }
}
