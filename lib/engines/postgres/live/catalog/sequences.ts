import { when, type ObjectKind } from "./object-kind";
import { RELATION_NAME } from "./relation";

const LARGEST = `CASE seqtypid WHEN 'int2'::regtype THEN 32767 WHEN 'int4'::regtype THEN 2147483647
  ELSE 9223372036854775807 END`;

const bound = (option: string, value: string, ascending: string, descending: string) => `coalesce(
  '${option} ' || nullif(${value}, CASE WHEN seqincrement > 0 THEN ${ascending} ELSE ${descending} END),
  'NO ${option}')`;

const OPTIONS = `concat_ws(E'\\n    ',
  'START WITH ' || seqstart,
  'INCREMENT BY ' || seqincrement,
  ${bound("MINVALUE", "seqmin", "1", `-(${LARGEST}) - 1`)},
  ${bound("MAXVALUE", "seqmax", LARGEST, "-1")},
  'CACHE ' || seqcache,
  ${when("seqcycle", "'CYCLE'")})`;

export const sequences: ObjectKind = {
  catalog: "pg_class",
  query: () => `
    SELECT oid, ${RELATION_NAME}, 'SEQUENCE ' || oid::regclass AS label,
      CASE WHEN deptype = 'i' THEN format(
        E'ALTER TABLE %s ALTER COLUMN %I ADD GENERATED %s AS IDENTITY (\\n    SEQUENCE NAME %s\\n    %s\\n);',
        attrelid::regclass, attname, CASE attidentity WHEN 'a' THEN 'ALWAYS' ELSE 'BY DEFAULT' END,
        oid::regclass, ${OPTIONS})
      ELSE concat(
        'CREATE ', ${when("relpersistence = 'u'", "'UNLOGGED '")}, 'SEQUENCE ', oid::regclass,
        E'\\n    AS ' || nullif(seqtypid, 'int8'::regtype)::regtype,
        E'\\n    ', ${OPTIONS}, ';',
        E'\\nALTER SEQUENCE ' || oid::regclass || ' OWNED BY ' || attrelid::regclass || '.' || quote_ident(attname) || ';')
      END AS sql
    FROM chosen JOIN pg_class c USING (oid) JOIN pg_sequence ON seqrelid = oid
      LEFT JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = oid
        AND refclassid = 'pg_class'::regclass AND deptype IN ('a', 'i')
      LEFT JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid`,
};
