import { comment, optionList, schemaName, when, type ObjectKind } from "./object-kind";
import { RELATION_NAME } from "./relation";

/** What a table says about the index `c`, whose row in pg_index is `i`. */
const INDEX_ROLES = `concat(
  ${when("i.indisclustered", "format(E'\\nALTER TABLE %s CLUSTER ON %I;', i.indrelid::regclass, c.relname)")},
  ${when(
    "i.indisreplident",
    "format(E'\\nALTER TABLE ONLY %s REPLICA IDENTITY USING INDEX %I;', i.indrelid::regclass, c.relname)",
  )})`;

/** pg_get_constraintdef leaves out a key's storage options, which go before DEFERRABLE. */
const DEFINITION = `(
  SELECT CASE WHEN contype IN ('p', 'u') AND c.reloptions IS NOT NULL THEN
    regexp_replace(definition, ' DEFERRABLE( INITIALLY DEFERRED)?$', '') ||
      ' WITH (' || ${optionList("c.reloptions")} || ')' ||
      concat(substring(definition FROM ' DEFERRABLE(?: INITIALLY DEFERRED)?$'))
  ELSE definition END
  FROM pg_get_constraintdef(k.oid) definition)`;

const constraints = (condition: string): ObjectKind => ({
  catalog: "pg_constraint",
  query: () => `
    SELECT k.oid, ${schemaName("connamespace")} AS schema, conname AS name,
      format('CONSTRAINT %I ON %s', conname, conrelid::regclass) AS label,
      concat(
        'ALTER TABLE ',
        -- These reach a table's partitions or children too, which ONLY would forbid.
        ${when("contype IN ('p', 'u', 'x') OR (contype = 'f' AND owner.relkind = 'r')", "'ONLY '")},
        conrelid::regclass, E'\\n    ADD CONSTRAINT ', quote_ident(conname), ' ', ${DEFINITION}, ';',
        ${INDEX_ROLES}) AS sql,
      ${comment("'INDEX ' || c.oid::regclass", "pg_class", "c.oid")} AS after
    FROM chosen JOIN pg_constraint k USING (oid) JOIN pg_class owner ON owner.oid = conrelid
      LEFT JOIN pg_class c ON c.oid = conindid AND contype <> 'f'
      LEFT JOIN pg_index i ON i.indexrelid = c.oid
    WHERE ${condition}`,
});

/** Checks that hold for every row are in CREATE TABLE. */
export const keysAndUnprovenChecks = constraints(
  "contype IN ('p', 'u', 'x') OR (contype IN ('c', 'n') AND NOT convalidated AND conislocal)",
);

/** A partitioned table's foreign key has a copy for each partition, at either end. */
export const foreignKeys = constraints("contype = 'f' AND conparentid = 0");

export const indexes: ObjectKind = {
  catalog: "pg_class",
  query: () => `
    SELECT oid, ${RELATION_NAME}, 'INDEX ' || oid::regclass AS label,
      concat(pg_get_indexdef(oid), ';', ${INDEX_ROLES},
        (SELECT string_agg(
           format(E'\\nALTER INDEX %s ALTER COLUMN %s SET STATISTICS %s;', attrelid::regclass, attnum, attstattarget), '')
         FROM pg_attribute WHERE attrelid = c.oid AND attstattarget >= 0)) AS sql
    FROM chosen JOIN pg_class c USING (oid) JOIN pg_index i ON indexrelid = oid
    WHERE (indisvalid OR relkind = 'I') AND indisready AND relnamespace <> 'pg_toast'::regnamespace
      AND NOT EXISTS (
        SELECT FROM pg_constraint WHERE conrelid = indrelid AND conindid = c.oid AND contype IN ('p', 'u', 'x'))`,
};

export const indexPartitions: ObjectKind = {
  catalog: "pg_class",
  isAddition: true,
  query: () => `
    SELECT oid, ${RELATION_NAME}, 'INDEX ' || oid::regclass AS label,
      format('ALTER INDEX %s ATTACH PARTITION %s;', inhparent::regclass, oid::regclass) AS sql
    FROM chosen JOIN pg_class c USING (oid) JOIN pg_inherits ON inhrelid = oid WHERE relkind IN ('i', 'I')`,
};

export const statistics: ObjectKind = {
  catalog: "pg_statistic_ext",
  query: (version) => `
    SELECT oid, ${schemaName("stxnamespace")} AS schema, stxname AS name, label,
      concat(pg_get_statisticsobjdef(oid), ';',
        E'\\nALTER ' || label || ' SET STATISTICS ' || ${version >= 13 ? "nullif(stxstattarget, -1)" : "NULL"} || ';') AS sql
    FROM chosen JOIN pg_statistic_ext USING (oid),
      LATERAL (SELECT format('STATISTICS %s.%I', stxnamespace::regnamespace, stxname)) l(label)`,
};
