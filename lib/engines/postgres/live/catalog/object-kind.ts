/**
 * One query that turns every chosen object of one kind into statements.
 *
 * The statements are spelled as pg_dump spells them, down to the indentation, because the model keeps
 * some verbatim and must come out the same from a database and from its dump.
 */
export interface ObjectKind {
  /** The system catalog that lists the objects. The query reads the chosen ones from `chosen`. */
  readonly catalog: string;
  /** The statements add to an object that another kind creates. */
  readonly isAddition?: true;
  /** Selects the columns of {@link ObjectRow}, on a server of that major version. */
  readonly query: (version: number) => string;
}

export interface ObjectRow {
  readonly oid: number;
  readonly schema: string;
  readonly name: string;
  /** What follows `COMMENT ON`, such as `TRIGGER audit ON public.orders`. */
  readonly label: string;
  /** Whole statements, each with its semicolon. */
  readonly sql: string;
  /** Statements that follow the object's own comment, such as the comments on its columns. */
  readonly after?: string | null;
}

// The rest builds SQL expressions from SQL expressions. They lean on NULL: `||` gives NULL if a part is
// NULL, and concat() skips it, so `concat(a, ' X ' || b)` prints the clause only when there is a `b`.

/** quote_literal() would switch to E'…' for a backslash, which pg_dump never does. */
export const literal = (text: string) => `('''' || replace(${text}, '''', '''''') || '''')`;

export const when = (condition: string, text: string) => `CASE WHEN ${condition} THEN ${text} END`;

export const schemaName = (namespace: string) =>
  `(SELECT nspname FROM pg_namespace WHERE oid = ${namespace})`;

export const qualified = (namespace: string, name: string) =>
  `(${namespace}::regnamespace || '.' || quote_ident(${name}))`;

export const collationName = (oid: string) =>
  `(SELECT ${qualified("collnamespace", "collname")} FROM pg_collation WHERE oid = ${oid})`;

/** The clause, unless the collation is the type's own. */
export const collate = (collation: string, type: string) =>
  when(
    `${collation} <> 0 AND ${collation} <> (SELECT typcollation FROM pg_type WHERE oid = ${type})`,
    `' COLLATE ' || ${collationName(collation)}`,
  );

/** `fillfactor='70', autovacuum_enabled=off` from an array of `name=value`. */
export const optionList = (options: string) => `(
  SELECT string_agg(
    option_name || '=' ||
      CASE WHEN quote_ident(option_value) = option_value THEN option_value ELSE ${literal("option_value")} END,
    ', ')
  FROM pg_options_to_table(${options}))`;

export const comment = (label: string, catalog: string, oid: string, column = "0") => `(
  SELECT E'\\nCOMMENT ON ' || ${label} || ' IS ' || ${literal("description")} || ';'
  FROM pg_description WHERE objoid = ${oid} AND classoid = '${catalog}'::regclass AND objsubid = ${column})`;

export const columnComments = (relation: string) => `(
  SELECT string_agg(
    E'\\nCOMMENT ON COLUMN ' || attrelid::regclass || '.' || quote_ident(attname) || ' IS ' ||
      ${literal("description")} || ';',
    '' ORDER BY attnum)
  FROM pg_description JOIN pg_attribute ON attrelid = objoid AND attnum = objsubid
  WHERE objoid = ${relation} AND classoid = 'pg_class'::regclass)`;

/** Objects that initdb made have lower ids, and so does the schema `public`. */
export const FIRST_USER_OID = 16384;
