import { subjectOf, type TypedColumn, type TypedTable } from "@/lib/engines/ddl/dialect";
import { describeKey } from "@/lib/engines/ddl/fit-features";
import { indexBy } from "@/lib/engines/ddl/order";
import { describeEnd } from "@/lib/schema/elements";
import type { Reference, Schema } from "@/lib/schema/model";
import { FormatLosses, type Feature } from "../exchange/losses";
import { parentsFirst, plainSchemaOf, reportChangedType, withoutComposite } from "../exchange/small-language";
import type { WriteResult } from "../format";
import { printBlock, type Row } from "../model-blocks/print";
import { defaultOf } from "../orm/fitted";
import { columnNameOf, CUID_TYPE, RELATIONS_SETTING, SQL_TYPES } from "./conventions";
import { nameModels, type ModelNames } from "./names";

const HOLDS: readonly Feature[] = [
  "NOT NULL",
  "defaults",
  "auto-increment",
  "table notes",
  "column notes",
  "domains",
];
const RELATION = /^(\w+) ((\w+)(?:\[\])?\??)(?: (@relation\([\w\s:,[\]]*\)))?$/;

export async function writeGodb(source: Schema): Promise<WriteResult> {
  const losses = new FormatLosses("GoDB");
  const { schema, diagnostics } = await plainSchemaOf(source, losses);
  losses.loseAllBut(HOLDS, schema);
  const names = nameModels(schema.tables, losses);
  const models = new Set([...names.values()].map(({ model }) => model));
  const ids = new Map(schema.tables.map((it) => [it.name, idOf(it, losses)]));
  // No column but an id is unique, so no other can be referred to.
  const references = withoutComposite(schema.references, losses).filter(
    ({ from, to }) =>
      ids.get(to.table.name)?.name === to.columns[0] ||
      losses.lacks("references to columns other than an id", describeEnd(from)),
  );
  const from = indexBy(references, (it) => [it.from.table.name]);
  const made = new Set<string>();
  const warn = (reason: string, { from }: Reference) =>
    losses.gather(
      "fails-to-migrate",
      `GoDB's migration fails on a foreign key ${reason}`,
      describeEnd(from),
      "warning",
    );

  function fieldOf(table: TypedTable, column: TypedColumn, own: ModelNames): Row {
    const isId = column === ids.get(table.name);
    const [reference, ...others] = from(table.name).filter((it) => it.from.columns[0] === column.name);
    for (const it of others) losses.lacks("second references on a field", describeEnd(it.from));
    const { type, sql, attributes } = isId ? idTypeOf(table, column, losses) : typeOf(table, column, losses);
    const isUuidKey = column.meaning.kind === "uuid" && reference;
    if (!isUuidKey) reportChangedType(table, column, { written: type, sql }, losses);
    if (reference) {
      const { model, fields } = names.get(reference.to.table.name)!;
      attributes.push(`@foreign(${model}.${fields.get(reference.to.columns[0]!)})`);
      if (!made.has(reference.to.table.name)) warn("to a table that it has not made yet", reference);
      if (isUuidKey && !isId) warn("from a string to a UUID, in PostgreSQL", reference);
    }
    return {
      cells: [own.fields.get(column.name)!, type + (column.notNull ? "" : "?"), ...attributes],
      note: column.note,
    };
  }

  const blocks = parentsFirst({ ...schema, references }).map((table) => {
    made.add(table.name);
    const own = names.get(table.name)!;
    const rows = [
      ...table.columns.map((it) => fieldOf(table, it, own)),
      ...relationsOf(table, own, models, losses),
    ];
    return printBlock({ cells: ["model", own.model], note: table.note }, rows);
  });
  losses.report(
    "info",
    "not-in-migrations",
    "GoDB's migrations make no NOT NULL, and no default but an id's.",
  );
  const files = [{ name: "models.schema", content: blocks.join("\n") }];
  return { files, diagnostics: [...diagnostics, ...losses.diagnostics] };
}

function idOf(table: TypedTable, losses: FormatLosses): TypedColumn | undefined {
  const key = table.primaryKey;
  if (!key) return undefined;
  if (key.columns.length > 1) return losses.lacks("composite primary keys", describeKey(table, key));
  const column = table.columns.find(({ name }) => name === key.columns[0])!;
  if (/^(?:integer|uuid|text)$/.test(column.meaning.kind)) return column;
  return losses.lacks("primary keys of such a type", describeKey(table, key));
}

/** GoDB makes the value of every id, and takes any that is not a UUID or a CUID for a serial number. */
function idTypeOf(table: TypedTable, column: TypedColumn, losses: FormatLosses) {
  const { kind } = column.meaning;
  const isMade = column.identity ?? (kind === "uuid" && defaultOf(column, "postgres")?.kind === "uuid");
  if (!isMade && column.type.spelling !== CUID_TYPE)
    losses.gather("generated-id", "GoDB makes up the values of these keys", subjectOf(table, column.name));
  if (kind === "integer") return { type: "int", sql: "integer", attributes: ["@id"] };
  return kind === "uuid"
    ? { type: "string", sql: "uuid", attributes: ["@id", "@uuid"] }
    : { type: "string", sql: CUID_TYPE, attributes: ["@id", "@cuid"] };
}

function typeOf(table: TypedTable, column: TypedColumn, losses: FormatLosses) {
  const type = nearestType(column);
  const subject = subjectOf(table, column.name);
  if (column.identity) losses.lacks("auto-increment outside an id", subject);
  const given = defaultOf(column, "postgres");
  let value;
  if (given?.kind === "now" && type === "datetime") value = "now()";
  else if (given?.kind === "number" || given?.kind === "boolean") value = given.value;
  // GoDB splits a line at each @ and run of spaces, and has no escapes.
  else if (given?.kind === "string" && !/["@\\]|[^\S ]| {2}/.test(given.value)) value = `"${given.value}"`;
  else if (given) losses.lacks("such defaults", subject);
  return { type, sql: SQL_TYPES.get(type)!, attributes: value ? [`@default(${value})`] : [] };
}

function nearestType({ meaning }: TypedColumn): string {
  switch (meaning.kind) {
    case "integer":
      return "int";
    case "decimal":
    case "float":
      return meaning.kind;
    case "boolean":
      return "bool";
    case "date":
    case "timestamp":
      return "datetime";
    case "text":
      return (meaning.length ?? Infinity) <= 255 ? "string" : "text";
    default:
      return /^(?:uuid|enum|time|interval)$/.test(meaning.kind) ? "string" : "text";
  }
}

/** The relation fields that were read with the table, but for those whose model or fields are gone. */
function relationsOf(
  table: TypedTable,
  own: ModelNames,
  models: ReadonlySet<string>,
  losses: FormatLosses,
): Row[] {
  const columns = new Set([...own.fields.values()].map(columnNameOf));
  return (table.settings?.[RELATIONS_SETTING]?.split(/; ?/) ?? []).flatMap((text) => {
    const [, name = "", type = "", model = "", relation = ""] = RELATION.exec(text) ?? [];
    const fields = type.includes("[]")
      ? []
      : (/fields: ?\[([^[\]]*)/.exec(relation)?.[1]?.match(/\w+/g) ?? []);
    if (models.has(model) && fields.every((it) => columns.has(columnNameOf(it))))
      return { cells: [name, type, relation] };
    return (
      losses.gather(
        "stale-relation",
        "These relation fields name what is not there",
        subjectOf(table, text),
      ) ?? []
    );
  });
}
