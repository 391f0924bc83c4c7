/** A real Postgres in this process, for proving that DDL runs and that two scripts make the same schema. */
import { PGlite } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";
import { bloom } from "@electric-sql/pglite/contrib/bloom";
import { btree_gin } from "@electric-sql/pglite/contrib/btree_gin";
import { btree_gist } from "@electric-sql/pglite/contrib/btree_gist";
import { citext } from "@electric-sql/pglite/contrib/citext";
import { cube } from "@electric-sql/pglite/contrib/cube";
import { earthdistance } from "@electric-sql/pglite/contrib/earthdistance";
import { file_fdw } from "@electric-sql/pglite/contrib/file_fdw";
import { fuzzystrmatch } from "@electric-sql/pglite/contrib/fuzzystrmatch";
import { hstore } from "@electric-sql/pglite/contrib/hstore";
import { intarray } from "@electric-sql/pglite/contrib/intarray";
import { isn } from "@electric-sql/pglite/contrib/isn";
import { lo } from "@electric-sql/pglite/contrib/lo";
import { ltree } from "@electric-sql/pglite/contrib/ltree";
import { moddatetime } from "@electric-sql/pglite/contrib/moddatetime";
import { pg_trgm } from "@electric-sql/pglite/contrib/pg_trgm";
import { pgcrypto } from "@electric-sql/pglite/contrib/pgcrypto";
import { tablefunc } from "@electric-sql/pglite/contrib/tablefunc";
import { unaccent } from "@electric-sql/pglite/contrib/unaccent";
import { uuid_ossp } from "@electric-sql/pglite/contrib/uuid_ossp";

const extensions = {
  ...{ bloom, btree_gin, btree_gist, citext, cube, earthdistance, file_fdw, fuzzystrmatch, hstore, intarray },
  ...{ isn, lo, ltree, moddatetime, pg_trgm, pgcrypto, tablefunc, unaccent, uuid_ossp, vector },
};

/** Takes seconds, so make one per test file and reset it between cases. */
export function createPglite(): Promise<PGlite> {
  return PGlite.create({ extensions });
}

const OWN_SCHEMA = `nspname !~ '^pg_' AND nspname <> 'information_schema'`;

/** Leaves the database as it was when new. */
export async function resetPglite(db: PGlite): Promise<void> {
  await db.exec("ROLLBACK");
  await db.exec("DISCARD ALL");
  const { rows } = await db.query<{ statement: string }>(`
    SELECT format('DROP EVENT TRIGGER %I', evtname) AS statement FROM pg_event_trigger
    UNION ALL SELECT format('DROP PUBLICATION %I', pubname) FROM pg_publication
    -- Dropping an extension fails halfway while an index still uses its operator class.
    UNION ALL SELECT format('DROP TABLE IF EXISTS %I.%I CASCADE', nspname, relname)
      FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
      WHERE ${OWN_SCHEMA} AND relkind IN ('r', 'p') AND EXISTS (
        SELECT FROM pg_index WHERE indrelid = c.oid AND 16384 <= ANY (indclass::oid[]))
    UNION ALL SELECT format('DROP EXTENSION IF EXISTS %I CASCADE', extname) FROM pg_extension WHERE extname <> 'plpgsql'
    UNION ALL SELECT format('DROP FOREIGN DATA WRAPPER IF EXISTS %I CASCADE', fdwname) FROM pg_foreign_data_wrapper
    UNION ALL SELECT format('DROP SCHEMA %I CASCADE', nspname) FROM pg_namespace WHERE ${OWN_SCHEMA}
    UNION ALL SELECT format('DROP OWNED BY %1$I; DROP ROLE %1$I', rolname) FROM pg_roles
      WHERE rolname !~ '^pg_' AND rolname <> current_user`);
  for (const { statement } of rows) await db.exec(statement);
  await db.exec(`CREATE SCHEMA public; COMMENT ON SCHEMA public IS 'standard public schema';
    SET search_path = "$user", public`);
}

const LISTING = `
WITH own AS (SELECT oid, nspname FROM pg_namespace WHERE ${OWN_SCHEMA}),
member AS (SELECT objid FROM pg_depend WHERE deptype = 'e'),
rel AS (
  SELECT c.*, c.oid::regclass::text AS name FROM pg_class c
  WHERE relnamespace IN (SELECT oid FROM own) AND c.oid NOT IN (TABLE member)
),
type AS (SELECT * FROM pg_type WHERE typnamespace IN (SELECT oid FROM own) AND oid NOT IN (TABLE member)),
fact(line) AS (
  SELECT 'schema ' || nspname FROM own
  UNION ALL SELECT concat_ws(' ', 'extension', extname, extnamespace::regnamespace) FROM pg_extension
  UNION ALL SELECT concat_ws(' ', 'relation', name, relkind, relpersistence, reloptions, pg_get_partkeydef(oid),
    pg_get_expr(relpartbound, oid), 'of ' || nullif(reloftype, 0)::regtype, 'replica:' || relreplident::text,
    CASE WHEN relrowsecurity THEN 'row security' END, CASE WHEN relforcerowsecurity THEN 'forced' END,
    CASE WHEN relkind IN ('v', 'm') THEN pg_get_viewdef(oid) END)
    FROM rel WHERE relkind NOT IN ('i', 'I')
  UNION ALL SELECT concat_ws(' ', 'inherits', name, inhparent::regclass) FROM rel JOIN pg_inherits ON inhrelid = oid
  UNION ALL SELECT concat_ws(' ', 'column', name, row_number() OVER (PARTITION BY attrelid ORDER BY attnum),
    quote_ident(attname), format_type(atttypid, atttypmod), CASE WHEN attnotnull THEN 'not null' END,
    'identity:' || nullif(attidentity::text, ''), 'generated:' || nullif(attgenerated::text, ''),
    'default ' || pg_get_expr(adbin, adrelid), 'collate ' || nullif(attcollation, t.typcollation)::regcollation,
    'storage:' || nullif(attstorage, t.typstorage)::text, 'statistics ' || attstattarget,
    substring(attoptions::text FROM 'n_distinct[^,}]*'))
    FROM rel JOIN pg_attribute ON attrelid = rel.oid AND attnum > 0 AND NOT attisdropped
    JOIN pg_type t ON t.oid = atttypid LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
    WHERE relkind IN ('r', 'p', 'f', 'c')
  UNION ALL SELECT concat_ws(' ', 'constraint', nullif(conrelid, 0)::regclass, nullif(contypid, 0)::regtype, conname,
    pg_get_constraintdef(oid)) FROM pg_constraint
    WHERE contype <> 'n' AND (conrelid IN (SELECT oid FROM rel) OR contypid IN (SELECT oid FROM type))
  UNION ALL SELECT concat_ws(' ', 'index', pg_get_indexdef(indexrelid), CASE WHEN indisclustered THEN 'clustered' END,
    CASE WHEN indisreplident THEN 'replica identity' END) FROM rel JOIN pg_index ON indrelid = rel.oid
  UNION ALL SELECT concat_ws(' ', 'sequence', name, seqtypid::regtype, seqstart, seqincrement, seqmin, seqmax, seqcache,
    seqcycle, (SELECT pg_describe_object(refclassid, refobjid, refobjsubid) FROM pg_depend
      WHERE classid = 'pg_class'::regclass AND objid = seqrelid AND deptype IN ('a', 'i')))
    FROM rel JOIN pg_sequence ON seqrelid = rel.oid
  UNION ALL SELECT concat_ws(' ', 'type', oid::regtype, typtype, format_type(nullif(typbasetype, 0), typtypmod),
    CASE WHEN typnotnull THEN 'not null' END, pg_get_expr(typdefaultbin, 0),
    (SELECT array_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = type.oid))
    FROM type WHERE typtype IN ('d', 'e', 'r')
  UNION ALL SELECT concat_ws(' ', 'function', oid::regprocedure,
    CASE WHEN prokind <> 'a' THEN pg_get_functiondef(oid) END)
    FROM pg_proc WHERE pronamespace IN (SELECT oid FROM own) AND oid NOT IN (TABLE member)
  UNION ALL SELECT concat_ws(' ', 'trigger', pg_get_triggerdef(oid), tgenabled) FROM pg_trigger WHERE NOT tgisinternal
  UNION ALL SELECT 'rule ' || pg_get_ruledef(r.oid) FROM rel JOIN pg_rewrite r ON ev_class = rel.oid
    WHERE rulename <> '_RETURN'
  UNION ALL SELECT concat_ws(' ', 'policy', schemaname, tablename, policyname, permissive, roles, cmd, qual,
    'check ' || with_check) FROM pg_policies
  UNION ALL SELECT 'statistics ' || pg_get_statisticsobjdef(oid) FROM pg_statistic_ext
  UNION ALL SELECT concat_ws(' ', 'published', pubname, schemaname, tablename) FROM pg_publication_tables
  UNION ALL SELECT pg_describe_object(tableoid, oid, 0) FROM (
    SELECT tableoid, oid FROM pg_operator UNION ALL SELECT tableoid, oid FROM pg_cast
    UNION ALL SELECT tableoid, oid FROM pg_collation UNION ALL SELECT tableoid, oid FROM pg_ts_config
    UNION ALL SELECT tableoid, oid FROM pg_event_trigger UNION ALL SELECT tableoid, oid FROM pg_foreign_server
  ) other WHERE oid >= 16384 AND oid NOT IN (TABLE member)
  UNION ALL SELECT concat_ws(' ', 'comment', pg_describe_object(classoid, objoid, objsubid), to_json(description))
    FROM pg_description WHERE objoid >= 16384 AND objoid NOT IN (TABLE member)
)
SELECT line FROM fact ORDER BY 1`;

/**
 * What the database's schema holds, one fact a line. Two databases have the same schema when their listings
 * are equal. Owners, privileges and the names of NOT NULL constraints are left out.
 */
export async function catalogListing(db: PGlite, query = LISTING): Promise<string[]> {
  const results = await db.exec(`BEGIN; SET LOCAL search_path = ''; ${query}\n; ROLLBACK`, {
    rowMode: "array",
  });
  return results.at(-2)!.rows.map((row) => String(Object.values(row)[0]));
}
