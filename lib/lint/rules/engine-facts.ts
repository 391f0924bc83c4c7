/** What the DDL writers know of each engine, in the form that rules ask for. */
import type { DdlDialect, NameRules, TypedColumn } from "@/lib/engines/ddl/dialect";
import { MSSQL_DDL } from "@/lib/engines/mssql/ddl/dialect";
import { RESERVED as MSSQL_WORDS } from "@/lib/engines/mssql/quote";
import { MYSQL_DDL } from "@/lib/engines/mysql/ddl/dialect";
import { RESERVED as MYSQL_WORDS } from "@/lib/engines/mysql/quote";
import { oracleDdlFor } from "@/lib/engines/oracle/ddl/dialect";
import { RESERVED as ORACLE_WORDS } from "@/lib/engines/oracle/quote";
import { POSTGRES_DDL } from "@/lib/engines/postgres/ddl/dialect";
import { typeDescriber } from "@/lib/engines/postgres/ddl/type-families";
import { RESERVED as POSTGRES_WORDS } from "@/lib/engines/postgres/quote";
import { postgresType } from "@/lib/engines/postgres/types";
import { SNOWFLAKE_DDL } from "@/lib/engines/snowflake/ddl/dialect";
import { RESERVED as SNOWFLAKE_WORDS } from "@/lib/engines/snowflake/quote";
import { words } from "@/lib/engines/sql/words";
import { SQLITE_DDL } from "@/lib/engines/sqlite/ddl/dialect";
import { RESERVED as SQLITE_WORDS } from "@/lib/engines/sqlite/quote";
import type { TypeMeaning } from "@/lib/engines/types/meaning";
import { type ColumnType, parseColumnType } from "@/lib/schema/column-type";
import { type Column, EMPTY_SCHEMA, type EngineId } from "@/lib/schema/model";
import type { LocalContext } from "../context";

export const DIALECTS: Readonly<Record<EngineId, DdlDialect>> = {
  postgres: POSTGRES_DDL,
  mysql: MYSQL_DDL,
  sqlite: SQLITE_DDL,
  mssql: MSSQL_DDL,
  oracle: oracleDdlFor(EMPTY_SCHEMA),
  snowflake: SNOWFLAKE_DDL,
};

/** SQLite refuses these in a type, but takes them for names. */
const SQLITE_NAMES = words("cross full indexed inner left natural outer right");

export const RESERVED_WORDS: Readonly<Record<EngineId, ReadonlySet<string>>> = {
  postgres: POSTGRES_WORDS,
  mysql: MYSQL_WORDS,
  sqlite: new Set([...SQLITE_WORDS].filter((word) => !SQLITE_NAMES.has(word))),
  mssql: MSSQL_WORDS,
  oracle: ORACLE_WORDS,
  snowflake: SNOWFLAKE_WORDS,
};

const IN_TABLE = { space: "constraint", perTable: true } as const;

export function nameScopes(engine: EngineId): NameRules["scopes"] {
  if (engine === "postgres")
    return { key: { space: "relation" }, index: { space: "relation" }, check: IN_TABLE, reference: IN_TABLE };
  const { scopes } = DIALECTS[engine].names;
  // MariaDB goes by the same name, and names a check within its table.
  return engine === "mysql" ? { ...scopes, check: IN_TABLE } : scopes;
}

/** The same for the names that the engine takes for one. */
export const foldedName = (name: string, { engine, exactCase }: LocalContext): string =>
  engine ? (DIALECTS[engine].names.fold?.(name, exactCase) ?? name.toLowerCase()) : name;

export const spellingOf = (meaning: TypeMeaning, { engine }: LocalContext): string =>
  DIALECTS[engine ?? "postgres"].typeFor(meaning).spelling;

/** The column with the type that the engine's DDL gives it. */
export function asWritten(column: Column, context: LocalContext): TypedColumn {
  const [type, meaning] = [context.baseType(column.type), context.meaningOf(column.type)];
  const typed = { ...column, type, meaning, sourceName: column.name };
  const isOwn =
    meaning.kind === "unknown" || (context.engine && DIALECTS[context.engine].takesType(type, true));
  return isOwn
    ? { ...typed, isOwnType: true }
    : { ...typed, type: parseColumnType(spellingOf(meaning, context)) };
}

const describeBuiltIn = typeDescriber(EMPTY_SCHEMA);

export function postgresFacts(declared: ColumnType, context: LocalContext) {
  const base = context.baseType(declared);
  const own = base.dimensions === 0 ? context.enumOf(base) : undefined;
  return own ? { family: "enum", base, enum: own } : describeBuiltIn(postgresType(base));
}
