import { optionList, schemaName, when } from "./object-kind";

// Expressions about the table, view or index that a query calls `c`.

export const RELATION_NAME = `${schemaName("c.relnamespace")} AS schema, c.relname AS name`;

/** Its storage options, followed by those of its TOAST table. */
export const STORAGE_OPTIONS = optionList(`c.reloptions || ARRAY(
  SELECT 'toast.' || unnest(toast.reloptions) FROM pg_class toast WHERE toast.oid = c.reltoastrelid)`);

export const ownColumns = (text: string, separator = "") => `(
  SELECT string_agg(${text}, '${separator}' ORDER BY a.attnum)
  FROM pg_attribute a LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped)`;

/** A statement about the column `a`, if there is a `change`. */
export const alterColumn = (change: string) =>
  `(E'\\nALTER TABLE ONLY ' || a.attrelid::regclass || ' ALTER COLUMN ' || quote_ident(a.attname) || ' ' || ${change} || ';')`;

/** Some servers keep their own bookkeeping there too, such as `pg_attver`, which pg_dump leaves out. */
const COLUMN_OPTIONS = "(SELECT string_agg(o, ', ') FROM unnest(a.attoptions) o WHERE o !~ '^pg_')";

/** How the columns are stored and sampled, where that is not the default. */
export const columnTuning = (version: number) =>
  ownColumns(`concat(
    ${alterColumn(when("a.attstattarget >= 0", "'SET STATISTICS ' || a.attstattarget"))},
    ${alterColumn(`'SET STORAGE ' || CASE nullif(a.attstorage, (SELECT typstorage FROM pg_type WHERE oid = a.atttypid))
      WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END`)},
    ${alterColumn(`'SET COMPRESSION ' || CASE ${version >= 14 ? "a.attcompression" : "''"} WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END`)},
    ${alterColumn(`'SET (' || ${COLUMN_OPTIONS} || ')'`)})`);
