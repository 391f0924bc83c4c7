import type { EngineId } from "@/lib/schema/model";

/** Each engine as a Project's `database_type` names it. */
export const DATABASE_TYPES: Readonly<Record<EngineId, string>> = {
  postgres: "PostgreSQL",
  mysql: "MySQL",
  sqlite: "SQLite",
  mssql: "SQL Server",
  oracle: "Oracle",
  snowflake: "Snowflake",
};

const SPELLINGS: readonly (readonly [EngineId, RegExp])[] = [
  ["postgres", /^(?:postgre|pg\b|pgsql|psql)/i],
  ["mysql", /^(?:my ?sql|maria)/i],
  ["sqlite", /^sqlite/i],
  ["mssql", /^(?:(?:microsoft|ms)[ _-]?sql|sql[ _-]?server|t-?sql)/i],
  ["oracle", /^oracle/i],
  ["snowflake", /^snowflake/i],
];

export function engineNamed(databaseType: string): EngineId | undefined {
  return SPELLINGS.find(([, pattern]) => pattern.test(databaseType.trim()))?.[0];
}
