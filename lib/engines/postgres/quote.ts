import type { QualifiedName } from "@/lib/schema/names";

/** Every keyword that is not free to use as any kind of name, as `pg_get_keywords()` lists them. */
const KEYWORDS = new Set(
  `all analyse analyze and any array as asc asymmetric authorization between bigint binary bit boolean both case
  cast char character check coalesce collate collation column concurrently constraint create cross
  current_catalog current_date current_role current_schema current_time current_timestamp current_user dec
  decimal default deferrable desc distinct do else end except exists extract false fetch float for foreign
  freeze from full grant greatest group grouping having ilike in initially inner inout int integer intersect
  interval into is isnull join json json_array json_arrayagg json_exists json_object json_objectagg json_query
  json_scalar json_serialize json_table json_value lateral leading least left like limit localtime
  localtimestamp merge_action national natural nchar none normalize not notnull null nullif numeric offset on
  only or order out outer overlaps overlay placing position precision primary real references returning right
  row select session_user setof similar smallint some substring symmetric system_user table tablesample then
  time timestamp to trailing treat trim true union unique user using values varchar variadic verbose when where
  window with xmlattributes xmlconcat xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot
  xmlserialize xmltable`.split(/\s+/),
);

/** The name as it is, or in double quotes where Postgres would read it otherwise. */
export function quoteIdentifier(name: string): string {
  return /^[a-z_][a-z0-9_]*$/.test(name) && !KEYWORDS.has(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

/** `users` or `auth."User"`. */
export function quoteName({ schema, name }: QualifiedName): string {
  return schema === undefined ? quoteIdentifier(name) : `${quoteIdentifier(schema)}.${quoteIdentifier(name)}`;
}

export function quoteIdentifiers(names: readonly string[]): string {
  return names.map(quoteIdentifier).join(", ");
}

/**
 * A string constant that means the same whatever `standard_conforming_strings` is, and whatever becomes of
 * the file's line ends. Postgres has no way to hold a NUL, so that becomes U+FFFD.
 */
export function quoteLiteral(text: string): string {
  const body = text.replaceAll("'", "''").replaceAll("\0", "\uFFFD");
  return /[\\\r]/.test(body) ? `E'${body.replaceAll("\\", "\\\\").replaceAll("\r", "\\r")}'` : `'${body}'`;
}
