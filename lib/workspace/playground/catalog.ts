/** What the database holds now, which is not the design once a statement has been refused or someone has run DDL. */
import type { Database } from "./database";

export interface Relation {
  readonly schema: string;
  readonly name: string;
  /** As a query names it. */
  readonly sql: string;
  readonly isView: boolean;
  readonly isUnlogged: boolean;
  readonly columns: readonly { readonly name: string; readonly type: string }[];
}

export interface ForeignKey {
  /** A relation's `sql`. */
  readonly from: string;
  readonly to: string;
  readonly fromColumns: readonly string[];
  readonly toColumns: readonly string[];
}

export interface Catalog {
  readonly relations: readonly Relation[];
  readonly typeNames: ReadonlyMap<number, string>;
  readonly searchPath: string;
}

const RELATIONS = `
SELECT json_build_object('schema', nspname, 'name', relname, 'sql', c.oid::regclass::text,
  'isView', relkind IN ('v', 'm'), 'isUnlogged', relpersistence = 'u',
  'columns', ARRAY(SELECT json_build_object('name', attname, 'type', format_type(atttypid, atttypmod))
    FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum))
FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND nspname !~ '^pg_' AND nspname <> 'information_schema'
ORDER BY nspname <> 'public', nspname, relname`;

const namesOf = (table: string, numbers: string) => `ARRAY(
  SELECT (SELECT attname FROM pg_attribute WHERE attrelid = ${table} AND attnum = number) FROM unnest(${numbers}) number)`;

const FOREIGN_KEYS = `
SELECT json_build_object('from', conrelid::regclass::text, 'to', confrelid::regclass::text,
  'fromColumns', ${namesOf("conrelid", "conkey")}, 'toColumns', ${namesOf("confrelid", "confkey")})
FROM pg_constraint WHERE contype = 'f' AND conparentid = 0 AND NOT conperiod
ORDER BY conrelid = confrelid, count(*) OVER (PARTITION BY confrelid) DESC, oid LIMIT 50`;

const objects = async <Value>(database: Database, query: string) =>
  (await database.rows(query)).map(([json]): Value => JSON.parse(json!));

export async function readCatalog(database: Database): Promise<Catalog> {
  const types = await database.rows("SELECT oid, format_type(oid, NULL) FROM pg_type");
  return {
    relations: await objects<Relation>(database, RELATIONS),
    typeNames: new Map(types.map(([id, name]) => [Number(id), name!])),
    searchPath: (await database.rows("SHOW search_path"))[0]![0]!,
  };
}

/** A few, those to the tables that are most referred to first. */
export const readForeignKeys = (database: Database) => objects<ForeignKey>(database, FOREIGN_KEYS);
