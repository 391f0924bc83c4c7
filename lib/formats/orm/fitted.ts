/** The schema as an engine's DDL has it. Code that starts from this describes the database that the DDL makes. */
import type { TypedColumn, TypedSchema } from "@/lib/engines/ddl/dialect";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { fitSchema } from "@/lib/engines/ddl/write";
import { coerce } from "@/lib/engines/expression/coerce";
import { resolve } from "@/lib/engines/expression/resolve";
import { parseExpression } from "@/lib/engines/expression/translate";
import { Untranslatable } from "@/lib/engines/expression/tree";
import { isNumeric, meaningOf } from "@/lib/engines/types/meaning";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { EngineId, Schema } from "@/lib/schema/model";

export type OrmEngine = Exclude<EngineId, "oracle" | "snowflake">;

const DIALECTS = {
  mysql: async () => (await import("@/lib/engines/mysql/ddl/dialect")).MYSQL_DDL,
  sqlite: async () => (await import("@/lib/engines/sqlite/ddl/dialect")).SQLITE_DDL,
  mssql: async () => (await import("@/lib/engines/mssql/ddl/dialect")).MSSQL_DDL,
};

/**
 * Names, types and expressions are the engine's, every default is SQL, each many-to-many reference is a junction
 * table, and no reference is inactive. Each column has the `meaning` of its type. Only PostgreSQL's keeps enums and
 * domains, and there a `serial` column has an `identity` too.
 */
export async function fitToEngine(
  source: Schema,
  engine: OrmEngine,
): Promise<{ schema: TypedSchema; diagnostics: Diagnostic[] }> {
  if (engine !== "postgres") {
    const { schema, diagnostics } = fitSchema(source, await DIALECTS[engine]());
    return { schema: { ...schema, engine }, diagnostics };
  }
  const fitted = await (await import("@/lib/engines/postgres/ddl/write")).fitToPostgres(source);
  const schema = { ...fitted.schema, engine };
  const meanings = new Meanings(schema);
  const numbered = (column: TypedColumn): TypedColumn =>
    /^(?:small|big)?serial$/.test(column.type.spelling) ? { ...column, identity: {}, notNull: true } : column;
  const tables = schema.tables
    .map((it) => meanings.typed(it))
    .map((it) => ({ ...it, columns: it.columns.map(numbered) }));
  return { schema: { ...schema, tables }, diagnostics: fitted.diagnostics };
}

/** `sql` is always there, for an ORM that has no word for the kind. A `json` value is the text of a document. */
export type DefaultMeaning = { readonly sql: string } & (
  | { readonly kind: "string" | "number" | "boolean" | "json"; readonly value: string }
  | { readonly kind: "now" | "uuid" | "sequence" | "sql" }
);

/** What a fitted column's default is. DEFAULT NULL is none. */
export function defaultOf(
  { default: given, meaning }: TypedColumn,
  engine: EngineId,
): DefaultMeaning | undefined {
  const sql = given?.value;
  if (sql === undefined || /^null$/i.test(sql)) return undefined;
  if (/^\(*(?:"?nextval"? ?\(|next value for )/i.test(sql)) return { kind: "sequence", sql };
  const syntax = parseExpression(sql, engine);
  try {
    const scope = {
      engine,
      column: () => undefined,
      sequence: () => undefined,
      meaningOf: (type: TypedColumn["type"]) => meaningOf(type, engine),
    };
    const term = syntax && resolve(syntax, scope);
    if (term?.kind === "operation" && (term.name === "now" || term.name === "uuid"))
      return { kind: term.name, sql };
    const constant = term?.kind === "constant" ? coerce(term, meaning) : undefined;
    if (constant?.kind !== "constant" || constant.value === null) return { kind: "sql", sql };
    const { value } = constant;
    if (meaning.kind === "boolean" || meaning.kind === "json") return { kind: meaning.kind, value, sql };
    if (isNumeric(meaning)) return { kind: "number", value, sql };
    return /^(?:text|enum|uuid)$/.test(meaning.kind) ? { kind: "string", value, sql } : { kind: "sql", sql };
  } catch (error) {
    if (error instanceof Untranslatable) return { kind: "sql", sql };
    throw error;
  }
}
