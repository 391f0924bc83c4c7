import { collate, columnComments, comment, when, type ObjectKind } from "./object-kind";
import { alterColumn, columnTuning, ownColumns, RELATION_NAME, STORAGE_OPTIONS } from "./relation";

const DEFAULT = "pg_get_expr(d.adbin, d.adrelid)";

/** A partition is written out in full, and attached afterwards. */
const IS_DECLARED = "(a.attislocal OR c.relispartition)";

const inAParent = (condition: string) => `(a.attinhcount > 0 AND EXISTS (
  SELECT FROM pg_inherits JOIN pg_attribute parent ON parent.attrelid = inhparent
  WHERE inhrelid = c.oid AND parent.attname = a.attname AND ${condition}))`;

const DROPS_PARENTS_DEFAULT = `d.oid IS NULL AND ${inAParent("parent.atthasdef AND parent.attgenerated = ''")}`;

/** A default that draws on the table's own sequence has to wait for it, and the sequence for the table. */
const IS_LATE_DEFAULT = `(a.attgenerated = '' AND (NOT ${IS_DECLARED} OR EXISTS (
  SELECT FROM pg_depend used JOIN pg_depend owned ON owned.classid = used.refclassid AND owned.objid = used.refobjid
  WHERE used.classid = 'pg_attrdef'::regclass AND used.objid = d.oid AND used.deptype = 'n'
    AND owned.refclassid = 'pg_class'::regclass AND owned.refobjid = c.oid AND owned.deptype = 'a')))`;

/** From version 18 NOT NULL is a constraint with a name, which can be unproven or kept from children. */
const notNull = (version: number) =>
  version < 18
    ? when("a.attnotnull", "' NOT NULL'")
    : `(SELECT concat(
         ${when("conislocal AND conname <> c.relname || '_' || a.attname || '_not_null'", "' CONSTRAINT ' || quote_ident(conname)")},
         ' NOT NULL', ${when("connoinherit", "' NO INHERIT'")})
       FROM pg_constraint WHERE conrelid = c.oid AND contype = 'n' AND conkey[1] = a.attnum AND convalidated)`;

function columnDefinition(version: number): string {
  const constraints = `concat(
    CASE WHEN a.attgenerated = 's' THEN ' GENERATED ALWAYS AS (' || ${DEFAULT} || ') STORED'
      WHEN a.attgenerated = 'v' THEN ' GENERATED ALWAYS AS (' || ${DEFAULT} || ')'
      WHEN ${DROPS_PARENTS_DEFAULT} THEN ' DEFAULT NULL'
      WHEN d.oid IS NOT NULL AND NOT ${IS_LATE_DEFAULT} THEN ' DEFAULT ' || ${DEFAULT} END,
    ${notNull(version)})`;
  const collation = collate("a.attcollation", "a.atttypid");
  // A typed table takes its columns from the type, and lists only what it adds to them.
  return `E'\\n    ' || quote_ident(a.attname) ||
    CASE WHEN c.reloftype <> 0 THEN nullif(${constraints}, '') || concat(${collation})
    WHEN ${IS_DECLARED} THEN concat(' ', format_type(a.atttypid, a.atttypmod), ${constraints}, ${collation}) END`;
}

const checks = (text: string, separator: string) => `(
  SELECT string_agg(${text}, '${separator}' ORDER BY conname)
  FROM pg_constraint k, LATERAL (SELECT 'CONSTRAINT ' || quote_ident(conname)) n(heading)
  WHERE conrelid = c.oid AND contype = 'c' AND convalidated AND (conislocal OR c.relispartition))`;

const PARENTS = `(
  SELECT string_agg(inhparent::regclass::text, ', ' ORDER BY inhseqno) FROM pg_inherits WHERE inhrelid = c.oid)`;

const INHERITED_COLUMN_CHANGES = ownColumns(
  when(
    `NOT ${IS_DECLARED}`,
    `concat(
      ${alterColumn(when(`a.attnotnull AND NOT ${inAParent("parent.attnotnull")}`, "'SET NOT NULL'"))},
      ${alterColumn(when(DROPS_PARENTS_DEFAULT, "'SET DEFAULT NULL'"))})`,
  ),
);

export const tables: ObjectKind = {
  catalog: "pg_class",
  query: (version) => `
    SELECT oid, ${RELATION_NAME}, 'TABLE ' || oid::regclass AS label,
      concat('CREATE ', ${when("relpersistence = 'u'", "'UNLOGGED '")}, 'TABLE ', oid::regclass,
        ' OF ' || nullif(reloftype, 0)::regtype,
        coalesce(
          ' (' || nullif(concat_ws(',',
            ${ownColumns(columnDefinition(version), ",")},
            ${checks("E'\\n    ' || heading || ' ' || pg_get_constraintdef(k.oid)", ",")}), '') || E'\\n)',
          ${when("reloftype = 0", "' ()'")}),
        ${when("NOT relispartition", `E'\\nINHERITS (' || ${PARENTS} || ')'`)},
        ${when("relkind = 'p'", "E'\\nPARTITION BY ' || pg_get_partkeydef(oid)")},
        E'\\nWITH (' || ${STORAGE_OPTIONS} || ')',
        ';',
        ${INHERITED_COLUMN_CHANGES},
        ${columnTuning(version)},
        E'\\nALTER TABLE ONLY ' || oid::regclass || ' REPLICA IDENTITY ' ||
          CASE relreplident WHEN 'n' THEN 'NOTHING;' WHEN 'f' THEN 'FULL;' END,
        ${when("relforcerowsecurity", "E'\\nALTER TABLE ONLY ' || oid::regclass || ' FORCE ROW LEVEL SECURITY;'")}) AS sql,
      concat(
        ${columnComments("c.oid")},
        ${checks(comment("heading || ' ON ' || c.oid::regclass", "pg_constraint", "k.oid"), "")}) AS after
    FROM chosen JOIN pg_class c USING (oid) WHERE relkind IN ('r', 'p')`,
};

export const partitions: ObjectKind = {
  catalog: "pg_class",
  isAddition: true,
  query: () => `
    SELECT oid, ${RELATION_NAME}, 'TABLE ' || oid::regclass AS label,
      format('ALTER TABLE ONLY %s ATTACH PARTITION %s %s;',
        inhparent::regclass, oid::regclass, pg_get_expr(relpartbound, oid)) AS sql
    FROM chosen JOIN pg_class c USING (oid) JOIN pg_inherits ON inhrelid = oid
    WHERE relispartition AND relkind IN ('r', 'p')`,
};

export const lateDefaults: ObjectKind = {
  catalog: "pg_attrdef",
  query: () => `
    SELECT d.oid, ${RELATION_NAME}, format('COLUMN %s.%I', c.oid::regclass, a.attname) AS label,
      ${alterColumn(`'SET DEFAULT ' || ${DEFAULT}`)} AS sql
    FROM chosen JOIN pg_attrdef d USING (oid) JOIN pg_class c ON c.oid = d.adrelid
      JOIN pg_attribute a ON a.attrelid = d.adrelid AND a.attnum = d.adnum
    WHERE relkind = 'v' OR ${IS_LATE_DEFAULT}`,
};
