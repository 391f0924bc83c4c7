import { FIRST_USER_OID } from "./object-kind";

/** Row ids are unique within one system catalog only. */
export const objectId = (catalog: string, oid: number) => `${catalog}:${oid}`;
const idOf = (catalog: string, oid: string) => `${catalog}::regclass || ':' || ${oid}`;

export interface ScopeRow {
  readonly catalog: string;
  readonly oid: number;
  /** The extension that brings it, or the object that it comes and goes with: an index's table, an array's type. */
  readonly partOf: string | null;
  /** What has to exist before it. */
  readonly needs: readonly string[];
}

/** The schemas named in `$1`, or all that belong to users if it is empty. */
const CHOSEN_SCHEMAS = `
  SELECT oid, nspname FROM pg_namespace
  WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' AND (nspname = ANY ($1::text[]) OR $1::text[] = '{}')`;

export interface Overview {
  readonly version: number;
  readonly schemas: readonly string[];
  readonly tables: number;
}

export const OVERVIEW = `
  WITH chosen AS (${CHOSEN_SCHEMAS})
  SELECT current_setting('server_version_num')::int / 10000 AS version,
    ARRAY(SELECT nspname::text FROM chosen) AS schemas,
    (SELECT count(*)::int FROM pg_class c
     WHERE relkind IN ('r', 'p') AND relnamespace IN (SELECT oid FROM chosen) AND NOT EXISTS (
       SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')) AS tables`;

const OUTSIDE_SCHEMAS = [
  ...["pg_extension", "pg_cast", "pg_language", "pg_transform", "pg_am", "pg_event_trigger"],
  ...["pg_foreign_data_wrapper", "pg_foreign_server", "pg_publication"],
];

const PARTS = [
  ...["pg_attrdef", "pg_constraint", "pg_rewrite", "pg_trigger", "pg_policy"],
  ...["pg_amop", "pg_amproc", "pg_publication_rel"],
];

const catalogs = (names: string[]) => names.map((name) => `'${name}'::regclass`).join(", ");

/**
 * Everything in the chosen schemas, and from other schemas whatever that needs, so that the result runs:
 * a referenced table comes with its keys, its types and its triggers' functions.
 */
export const SCOPE = `
  WITH RECURSIVE chosen AS (${CHOSEN_SCHEMAS}),
  scope(catalog, oid) AS (
    SELECT 'pg_namespace'::regclass::oid, oid FROM chosen
    UNION SELECT classid, objid FROM pg_depend
      WHERE refclassid = 'pg_namespace'::regclass AND refobjid IN (SELECT oid FROM chosen) AND deptype = 'n'
    ${OUTSIDE_SCHEMAS.map(
      (name) =>
        `UNION SELECT tableoid, oid FROM ${name} WHERE oid >= ${FIRST_USER_OID} AND $1::text[] = '{}'`,
    ).join("\n")}
    UNION SELECT next.* FROM scope, LATERAL (
      SELECT refclassid, refobjid FROM pg_depend WHERE classid = scope.catalog AND objid = scope.oid
      UNION ALL
      SELECT classid, objid FROM pg_depend
      WHERE refclassid = scope.catalog AND refobjid = scope.oid AND deptype IN ('a', 'i')
        AND scope.catalog NOT IN (${catalogs(["pg_namespace", "pg_publication"])})
    ) next(catalog, oid) WHERE next.oid >= ${FIRST_USER_OID})
  SELECT catalog::regclass::text, scope.oid, links.*
  FROM scope, LATERAL (
    SELECT
      (array_agg(id ORDER BY strpos('eia', deptype::text), refclassid) FILTER (
        WHERE deptype IN ('e', 'i') OR (deptype = 'a' AND (catalog IN (${catalogs(PARTS)}) OR (
          catalog = 'pg_class'::regclass AND EXISTS (SELECT FROM pg_index WHERE indexrelid = scope.oid))))
      ))[1] AS "partOf",
      -- Triggers and foreign keys come last anyway, and their copies would tie partitions to other tables.
      coalesce(array_agg(DISTINCT id) FILTER (WHERE catalog <> 'pg_trigger'::regclass AND NOT (
        catalog = 'pg_constraint'::regclass AND EXISTS (SELECT FROM pg_constraint WHERE oid = scope.oid AND contype = 'f')
      )), '{}') AS needs
    FROM pg_depend, LATERAL (SELECT ${idOf("refclassid", "refobjid")}) r(id)
    WHERE classid = catalog AND objid = scope.oid AND refobjid >= ${FIRST_USER_OID}
      AND (refclassid, refobjid) <> (classid, objid)
  ) links`;

/** What pg_depend says about the objects to import. */
export class Scope {
  private readonly objects: Map<string, ScopeRow>;

  constructor(rows: readonly ScopeRow[]) {
    this.objects = new Map(rows.map((row) => [objectId(row.catalog, row.oid), row]));
  }

  /** The object, then what it is part of, and so on outwards. */
  lineage(id: string): string[] {
    const lineage: string[] = [];
    for (let next: string | null | undefined = id; next && !lineage.includes(next);) {
      lineage.push(next);
      next = this.objects.get(next)?.partOf;
    }
    return lineage;
  }

  /** All but what extensions bring. */
  ownObjects(): (ScopeRow & { id: string })[] {
    const isExtension = (id: string) => id.startsWith("pg_extension:");
    return [...this.objects].flatMap(([id, row]) =>
      this.lineage(id).slice(1).some(isExtension) ? [] : [{ ...row, id }],
    );
  }
}
