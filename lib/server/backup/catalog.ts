/** What the database holds, by its own catalog, so that no list of tables has to be kept up to date. */
import type { ClientBase } from "pg";
import { type Migration, MIGRATIONS_TABLE } from "../store/migrations";

export interface StoredTable {
  readonly name: string;
  /** Without those that are generated. `sequence` is the one that numbers the column. */
  readonly columns: readonly { name: string; type: string; sequence: string | null }[];
}

const IN_SCHEMA = "(SELECT oid FROM pg_namespace WHERE nspname = current_schema())";

/** The database may be shared with another program, whose tables and types no migration names. */
function namedIn(migrations: readonly Migration[]): Set<string> {
  const naming = /\b(?:TABLE|TYPE|RENAME\s+TO)\s+(?:IF\s+NOT\s+EXISTS\s+)?(?:"([^"]+)"|(\w+))/gi;
  const matches = migrations.flatMap(({ sql }) => [...sql.matchAll(naming)]);
  return new Set(matches.map(([, quoted, bare]) => quoted ?? bare!.toLowerCase()));
}

/** Crowfoot's tables, and the names of the others. */
export async function findTables(client: ClientBase, migrations: readonly Migration[]) {
  const { rows } = await client.query<StoredTable>(
    `SELECT relname AS name, json_agg(json_build_object(
       'name', attname,
       'type', format_type(atttypid, NULL),
       'sequence', pg_get_serial_sequence(attrelid::regclass::text, attname)) ORDER BY attnum) AS columns
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
     WHERE relnamespace = ${IN_SCHEMA} AND relkind IN ('r', 'p') AND NOT relispartition AND relname <> $1
       AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     GROUP BY relname ORDER BY relname`,
    [MIGRATIONS_TABLE],
  );
  const own = namedIn(migrations);
  return {
    tables: rows.filter(({ name }) => own.has(name)),
    others: rows.map(({ name }) => name).filter((name) => !own.has(name)),
  };
}

export async function findEnums(client: ClientBase, migrations: readonly Migration[]): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT typname AS name FROM pg_type WHERE typnamespace = ${IN_SCHEMA} AND typtype = 'e' AND typname = ANY($1)`,
    [[...namedIn(migrations)]],
  );
  return rows.map(({ name }) => name);
}

/** For each foreign key of these tables, the statement that drops it and the one that adds it again. */
export async function findForeignKeys(client: ClientBase, tables: readonly StoredTable[]) {
  const { rows } = await client.query<{ drop: string; add: string }>(
    `SELECT format('ALTER TABLE %I DROP CONSTRAINT %I', relname, conname) AS drop,
       format('ALTER TABLE %I ADD CONSTRAINT %I %s', relname, conname, pg_get_constraintdef(key.oid)) AS add
     FROM pg_constraint key JOIN pg_class ON pg_class.oid = conrelid
     WHERE contype = 'f' AND relnamespace = ${IN_SCHEMA} AND relname = ANY($1) ORDER BY key.oid`,
    [tables.map(({ name }) => name)],
  );
  return rows;
}

/** For a transaction that moves values as text between servers, however they are set up, and may take long. */
export const TRANSFER_SETTINGS = `
  SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL bytea_output = hex;
  SET LOCAL extra_float_digits = 3; SET LOCAL row_security = off;
  SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`;
