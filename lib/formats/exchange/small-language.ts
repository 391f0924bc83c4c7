/** What the schema languages with a handful of types and no schemas share: Schemact, GoRel and GoDB. */
import { subjectOf, type TypedColumn, type TypedSchema, type TypedTable } from "@/lib/engines/ddl/dialect";
import { inDependencyOrder, indexBy } from "@/lib/engines/ddl/order";
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType } from "@/lib/schema/column-type";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { describeEnd, referenceKey } from "@/lib/schema/elements";
import type { Reference, Schema } from "@/lib/schema/model";
import { fitToEngine } from "../orm/fitted";
import { withPlainTables } from "../orm/plain-tables";
import { withQuotableNames } from "../orm/renamed";
import type { FormatLosses } from "./losses";

/** PostgreSQL's tables, all in the default schema. Each match of `unquotable` in a name becomes an underscore. */
export async function plainSchemaOf(
  source: Schema,
  losses: FormatLosses,
  unquotable = /\0/g,
): Promise<{ schema: TypedSchema; diagnostics: Diagnostic[] }> {
  const { schema: fitted, diagnostics } = await fitToEngine(source, "postgres");
  // The names that fitting makes up for indexes are no loss.
  const given = new Set(source.tables.flatMap(({ indexes }) => indexes.map(({ name }) => name)));
  const tables = fitted.tables.map((table) => ({
    ...table,
    columns: table.columns.map(withStandardString),
    indexes: table.indexes.map((it) => (given.has(it.name) ? it : { ...it, name: undefined })),
  }));
  const seen = new Set<string>();
  const references = fitted.references.filter((it) => {
    const [key, subject] = [referenceKey(it), describeEnd(it.from)];
    if (subject === describeEnd(it.to)) return losses.lacks("references of a key to itself", subject);
    return seen.has(key) ? losses.lacks("repeated references", subject) : seen.add(key);
  });
  const plain = withPlainTables({ ...fitted, tables, references }, "postgres", losses);
  const limits = { engine: "postgres", unquotable, hasSchemas: false } as const;
  return { schema: withQuotableNames(plain, limits, losses), diagnostics };
}

/** Fitting spells a backslash as `E'\\'`, which would pass for an expression. */
function withStandardString(column: TypedColumn): TypedColumn {
  const sql = column.default?.value ?? "";
  if (!/^E'(?:[^'\\]|''|\\[\\r])*'$/.test(sql)) return column;
  const value = sql.slice(1).replace(/\\([\\r])/g, (_, char: string) => (char === "r" ? "\r" : char));
  return { ...column, default: { kind: "expression", value } };
}

/** For the tools that create each table together with its foreign keys. */
export function parentsFirst({ tables, references }: TypedSchema): TypedTable[] {
  const named = indexBy(tables, ({ name }) => [name]);
  const from = indexBy(references, (it) => [it.from.table.name]);
  return inDependencyOrder(tables, ({ name }) => from(name).flatMap(({ to }) => named(to.table.name)));
}

export function withoutComposite(references: readonly Reference[], losses: FormatLosses): Reference[] {
  return references.filter(
    ({ from }) => from.columns.length === 1 || losses.lacks("composite foreign keys", describeEnd(from)),
  );
}

/** Reports a column that holds something else once it is written as `written`, which stands for the SQL type `sql`. */
export function reportChangedType(
  table: TypedTable,
  column: TypedColumn,
  { written, sql }: { written: string; sql: string },
  losses: FormatLosses,
): void {
  const meaning = meaningOf(parseColumnType(sql), "postgres");
  if (JSON.stringify(meaning) === JSON.stringify(column.meaning)) return;
  const subject = `${subjectOf(table, column.name)} (${column.type.spelling} as ${written})`;
  losses.gather("changed-type", "These columns get the nearest type that there is", subject);
}
