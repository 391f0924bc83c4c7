import type { EngineId, Schema } from "./model";
import { nameKey } from "./names";

/** Each engine's usual types, the most used first. */
const TYPES: Record<EngineId, string> = {
  postgres:
    "text|integer|bigint|varchar(255)|boolean|timestamptz|uuid|numeric(12,2)|jsonb|date|timestamp|smallint|real|double precision|time|interval|bytea|char(2)|json|text[]|inet|cidr|money|tsvector|tstzrange|daterange|point|xml|serial|bigserial",
  mysql:
    "varchar(255)|int|bigint|text|boolean|datetime|timestamp|decimal(12,2)|json|date|tinyint|smallint|mediumint|float|double|time|year|char(36)|mediumtext|longtext|blob|longblob|binary(16)|varbinary(255)|bit",
  sqlite: "text|integer|real|numeric|blob|boolean|datetime|date",
  mssql:
    "nvarchar(255)|int|bigint|bit|datetime2|uniqueidentifier|decimal(12,2)|nvarchar(max)|varchar(255)|date|datetimeoffset|time|smallint|tinyint|float|real|money|nchar(2)|varbinary(max)|rowversion|xml",
  oracle:
    "varchar2(255)|number|number(10)|number(12,2)|date|timestamp|timestamp with time zone|clob|blob|char(1)|nvarchar2(255)|raw(16)|binary_double|binary_float|json|boolean",
  snowflake:
    "varchar|number|number(12,2)|boolean|timestamp_ntz|timestamp_tz|timestamp_ltz|date|time|float|variant|object|array|binary|geography",
};

/** The types that a column can be given: the engine's, the project's own, and any other that it already uses. */
export function typeSuggestions(schema: Schema): string[] {
  const types = new Set(TYPES[schema.engine ?? "postgres"].split("|"));
  for (const own of [...schema.enums, ...schema.domains]) types.add(nameKey(own));
  for (const table of schema.tables) for (const column of table.columns) types.add(column.type.spelling);
  return [...types];
}
