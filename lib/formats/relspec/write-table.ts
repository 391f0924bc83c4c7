import { subjectOf } from "@/lib/engines/ddl/dialect";
import type { Meanings } from "@/lib/engines/ddl/meanings";
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";
import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import type { Column, Deferral, EngineId, Reference, Table } from "@/lib/schema/model";
import { freeName } from "@/lib/schema/names";
import type { FormatLosses } from "../exchange/losses";
import { defaultSchemaOf, defaultValue, usualName } from "./conventions";

export interface Writing {
  readonly engine: EngineId | undefined;
  readonly meanings: Meanings;
  readonly losses: FormatLosses;
  readonly isSnakeCase: boolean;
}

const RELATIONSHIPS = {
  "many-to-one": "one_to_many",
  "one-to-one": "one_to_one",
  "many-to-many": "many_to_many",
};

/** A map by name, in which no two have the same. */
class Named {
  readonly #entries = new Map<string, object>();

  add(wanted: string, fields: object): string {
    const name = freeName(wanted, (it) => this.#entries.has(it));
    this.#entries.set(name, { name, ...fields });
    return name;
  }

  get data(): Record<string, object> {
    return Object.fromEntries(this.#entries);
  }
}

function typeData({ spelling, name, args }: ColumnType) {
  const isSimple = spelling.replaceAll(", ", ",") === `${name}(${args.join(",")})`;
  const [first, second] = isSimple && args.every((it) => /^[1-9]\d{0,8}$/.test(it)) ? args.map(Number) : [];
  if (first && /^(?:numeric|decimal)$/i.test(name)) return { type: name, precision: first, scale: second };
  return first && !second && /char|binary/i.test(name) ? { type: name, length: first } : { type: spelling };
}

const deferralData = (deferrable: Deferral | undefined) =>
  deferrable && { deferrable: true, initially_deferred: deferrable === "deferred" };

function columnData(column: Column, table: Table, { meanings, engine }: Writing) {
  const domains = meanings.domainsOf({ ...column.type, dimensions: 0 });
  const base = domains.at(-1)?.type;
  const type = base ? parseColumnType(base.spelling + "[]".repeat(column.type.dimensions)) : column.type;
  const value = column.default ?? domains.find((it) => it.default)?.default;
  return {
    description: column.note,
    comment: column.settings?.relspec_comment,
    ...typeData(type),
    not_null: Boolean(column.notNull ?? domains.some((it) => it.notNull)),
    is_primary_key: table.primaryKey?.columns.includes(column.name) ?? false,
    auto_increment: column.identity !== undefined,
    default: value && defaultValue(value, meaningOf(type, engine)),
    collation: column.collation,
  };
}

/** `references` are those that the table holds. */
export function tableData(table: Table, references: readonly Reference[], writing: Writing) {
  const { name, schema = defaultSchemaOf(writing.engine), primaryKey } = table;
  const [columns, constraints, indexes, relationships] = [new Named(), new Named(), new Named(), new Named()];
  const owner = { table: name, schema };
  const constrain = (wanted: string, type: string, fields: object) =>
    constraints.add(wanted, {
      type: writing.isSnakeCase ? type.toLowerCase().replace(" ", "_") : type,
      ...owner,
      ...fields,
    });

  for (const [at, it] of table.columns.entries())
    columns.add(it.name, { ...owner, ...columnData(it, table, writing), sequence: at + 1 });
  for (const key of [primaryKey ?? [], table.uniqueKeys].flat()) {
    const usual = key === primaryKey ? usualName(name, [], "pkey") : usualName(name, key.columns, "key");
    const fields = { columns: key.columns, ...deferralData(key.deferrable), description: key.note };
    constrain(key.name ?? usual, key === primaryKey ? "PRIMARY KEY" : "UNIQUE", fields);
  }
  for (const { expression, note, ...check } of table.checks) {
    constrain(check.name ?? usualName(name, [], "check"), "CHECK", { expression, description: note });
    if (check.notValid ?? check.noInherit ?? check.notEnforced)
      writing.losses.lacks("options for checks", subjectOf(table, check.name ?? expression));
  }
  for (const { parts, ...index } of table.indexes) {
    const named = parts.map(({ kind, value }) => (kind === "column" ? value : "expr"));
    indexes.add(index.name ?? usualName(name, named, "idx"), {
      ...owner,
      columns: parts.map(({ kind, value }) => (kind === "column" ? value : `(${value})`)),
      unique: index.unique ?? false,
      type: index.method ?? "btree",
      where: index.where,
      include: index.include,
      description: index.note,
    });
  }

  const unique = uniqueColumnLists([primaryKey, ...table.uniqueKeys], table.indexes);
  for (const { from, to, cardinality, ...reference } of references) {
    const wanted = reference.name ?? usualName(name, from.columns, "fkey");
    const target = to.table.schema ?? defaultSchemaOf(writing.engine);
    const foreignKey =
      cardinality === "many-to-many"
        ? undefined
        : constrain(wanted, "FOREIGN KEY", {
            columns: from.columns,
            referenced_table: to.table.name,
            referenced_schema: target,
            referenced_columns: to.columns,
            on_delete: (reference.onDelete ?? "no action").toUpperCase(),
            on_update: (reference.onUpdate ?? "no action").toUpperCase(),
            ...deferralData(reference.deferrable),
          });
    if (!foreignKey && (reference.name ?? reference.onDelete ?? reference.onUpdate))
      writing.losses.lacks("names or actions for many-to-many references", subjectOf(table, from.columns[0]));
    relationships.add(foreignKey ?? wanted, {
      type: RELATIONSHIPS[cardinality],
      from_table: name,
      from_schema: schema,
      from_columns: from.columns,
      to_table: to.table.name,
      to_schema: target,
      to_columns: to.columns,
      foreign_key: foreignKey,
      properties:
        cardinality === "many-to-one" && areUnique(from.columns, unique) ? { cardinality } : undefined,
      description: reference.note,
    });
  }
  return {
    comment: table.settings?.relspec_comment,
    tablespace: table.settings?.relspec_tablespace,
    columns: columns.data,
    constraints: constraints.data,
    indexes: indexes.data,
    relationships: relationships.data,
  };
}
