import type { QualifiedName } from "@/lib/schema/names";
import { words } from "../sql/words";

/** The keywords that cannot name a table or a column, as `pg_get_keywords()` lists them. */
export const RESERVED = words(`
  all analyse analyze and any array as asc asymmetric authorization binary both case cast check collate
  collation column concurrently constraint create cross current_catalog current_date current_role
  current_schema current_time current_timestamp current_user default deferrable desc distinct do else end
  except false fetch for foreign freeze from full grant group having ilike in initially inner intersect into
  is isnull join lateral leading left like limit localtime localtimestamp natural not notnull null offset on
  only or order outer overlaps placing primary references returning right select session_user similar some
  symmetric system_user table tablesample then to trailing true union unique user using variadic verbose when
  where window with`);

/** These can, but cannot name a function or a type. */
const OTHER_KEYWORDS = words(`
  between bigint bit boolean char character coalesce dec decimal exists extract float greatest grouping inout
  int integer interval json json_array json_arrayagg json_exists json_object json_objectagg json_query
  json_scalar json_serialize json_table json_value least merge_action national nchar none normalize nullif
  numeric out overlay position precision real row setof smallint substring time timestamp treat trim values
  varchar xmlattributes xmlconcat xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot
  xmlserialize xmltable`);

/** Every table has these, so not even quotes free their names. */
export const SYSTEM_COLUMNS = ["tableoid", "xmin", "xmax", "cmin", "cmax", "ctid"];

/** The name as it is, or in double quotes where Postgres would read it otherwise. */
export function quoteIdentifier(name: string): string {
  return /^[a-z_][a-z0-9_]*$/.test(name) && !RESERVED.has(name) && !OTHER_KEYWORDS.has(name)
    ? name
    : `"${name.replaceAll('"', '""')}"`;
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
