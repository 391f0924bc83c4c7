import {
  collate,
  collationName,
  columnComments,
  comment,
  literal,
  qualified,
  schemaName,
  when,
  type ObjectKind,
} from "./object-kind";

export const schemas: ObjectKind = {
  catalog: "pg_namespace",
  query: () => `
    SELECT oid, '' AS schema, nspname AS name, 'SCHEMA ' || quote_ident(nspname) AS label,
      concat(${when("nspname <> 'public'", "'CREATE SCHEMA ' || quote_ident(nspname) || ';'")}) AS sql
    FROM chosen JOIN pg_namespace USING (oid)
    WHERE nspname <> 'public' OR obj_description(oid, 'pg_namespace') <> 'standard public schema'`,
};

export const extensions: ObjectKind = {
  catalog: "pg_extension",
  query: () => `
    SELECT oid, '' AS schema, extname AS name, 'EXTENSION ' || quote_ident(extname) AS label,
      format('CREATE EXTENSION IF NOT EXISTS %I WITH SCHEMA %s;', extname, extnamespace::regnamespace) AS sql
    FROM chosen JOIN pg_extension USING (oid)`,
};

export const collations: ObjectKind = {
  catalog: "pg_collation",
  query: (version) => {
    const locale = version >= 17 ? "colllocale" : version >= 15 ? "colliculocale" : "NULL";
    return `
    SELECT oid, ${schemaName("collnamespace")} AS schema, collname AS name, 'COLLATION ' || full_name AS label,
      concat('CREATE COLLATION ', full_name, ' (provider = ',
        CASE collprovider WHEN 'c' THEN 'libc' WHEN 'i' THEN 'icu' WHEN 'b' THEN 'builtin' ELSE 'default' END,
        ${when("NOT collisdeterministic", "', deterministic = false'")},
        coalesce(
          ', locale = ' || ${literal(`coalesce(${locale}, ${when("collcollate = collctype", "collcollate::text")})`)},
          ', lc_collate = ' || ${literal("collcollate")} || ', lc_ctype = ' || ${literal("collctype")}),
        ', rules = ' || ${literal(version >= 16 ? "collicurules" : "NULL")},
        ');') AS sql
    FROM chosen JOIN pg_collation USING (oid), LATERAL (SELECT ${qualified("collnamespace", "collname")}) n(full_name)`;
  },
};

const ENUM = `concat('CREATE TYPE ', full_name, ' AS ENUM (',
  (SELECT string_agg(E'\\n    ' || ${literal("enumlabel")}, ',' ORDER BY enumsortorder)
   FROM pg_enum WHERE enumtypid = t.oid),
  E'\\n);')`;

const COMPOSITE = `concat('CREATE TYPE ', full_name, ' AS (',
  (SELECT string_agg(
     concat(E'\\n\\t', quote_ident(attname), ' ', format_type(atttypid, atttypmod), ${collate("attcollation", "atttypid")}),
     ',' ORDER BY attnum)
   FROM pg_attribute WHERE attrelid = t.typrelid AND NOT attisdropped),
  E'\\n);')`;

const range = (version: number) => `(
  SELECT concat('CREATE TYPE ', full_name, E' AS RANGE (\\n    subtype = ', format_type(rngsubtype, NULL),
    E',\\n    multirange_type_name = ' || ${version >= 14 ? "format_type(rngmultitypid, NULL)" : "NULL"},
    (SELECT E',\\n    subtype_opclass = ' || ${qualified("opcnamespace", "opcname")}
     FROM pg_opclass WHERE oid = rngsubopc AND NOT opcdefault),
    ${when(
      "rngcollation <> (SELECT typcollation FROM pg_type WHERE oid = rngsubtype)",
      `E',\\n    collation = ' || ${collationName("rngcollation")}`,
    )},
    E',\\n    canonical = ' || nullif(rngcanonical::text, '-'),
    E',\\n    subtype_diff = ' || nullif(rngsubdiff::text, '-'),
    E'\\n);')
  FROM pg_range WHERE rngtypid = t.oid)`;

const domainChecks = (text: string) => `(
  SELECT string_agg(${text}, '' ORDER BY conname)
  FROM pg_constraint k, LATERAL (SELECT 'CONSTRAINT ' || quote_ident(conname)) n(heading)
  WHERE contypid = t.oid AND contype = 'c')`;

const DOMAIN = `concat('CREATE DOMAIN ', full_name, ' AS ', format_type(typbasetype, typtypmod),
  ${collate("t.typcollation", "t.typbasetype")},
  ${when("typnotnull", "' NOT NULL'")},
  ' DEFAULT ' || pg_get_expr(typdefaultbin, 0),
  ${domainChecks(when("convalidated", "E'\\n\\t' || heading || ' ' || pg_get_constraintdef(k.oid)"))},
  ';',
  ${domainChecks(
    when(
      "NOT convalidated",
      "format(E'\\nALTER DOMAIN %s\\n    ADD %s %s;', full_name, heading, pg_get_constraintdef(k.oid))",
    ),
  )})`;

export const types: ObjectKind = {
  catalog: "pg_type",
  query: (version) => `
    SELECT oid, ${schemaName("t.typnamespace")} AS schema, typname AS name,
      CASE typtype WHEN 'd' THEN 'DOMAIN ' ELSE 'TYPE ' END || full_name AS label,
      CASE typtype WHEN 'e' THEN ${ENUM} WHEN 'c' THEN ${COMPOSITE} WHEN 'r' THEN ${range(version)} ELSE ${DOMAIN} END AS sql,
      concat(
        ${columnComments("t.typrelid")},
        ${domainChecks(comment("heading || ' ON DOMAIN ' || full_name", "pg_constraint", "k.oid"))}) AS after
    FROM chosen JOIN pg_type t USING (oid), LATERAL (SELECT ${qualified("typnamespace", "typname")}) n(full_name)
    WHERE typtype IN ('e', 'r', 'd') OR (SELECT relkind FROM pg_class WHERE oid = typrelid) = 'c'`,
};
