import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { ClientBase } from "pg";
import { InputError } from "@/lib/schema/diagnostics";

/** Any number will do, as long as every instance uses the same one. */
const MIGRATION_LOCK = 0x63726f77;
export const MIGRATIONS_TABLE = "_crowfoot_migrations";

export interface Migration {
  readonly name: string;
  readonly sql: string;
}

export async function readMigrations(folder: string): Promise<Migration[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.flatMap((entry) => (entry.isDirectory() ? [entry.name] : [])).sort();
  return Promise.all(
    names.map(async (name) => ({ name, sql: await readFile(join(folder, name, "migration.sql"), "utf8") })),
  );
}

/** The names of those that the database has. It is refused if one of them is not `known`. */
export async function appliedMigrations(client: ClientBase, known: readonly Migration[]): Promise<string[]> {
  const found = await client.query("SELECT 1 WHERE to_regclass($1) IS NOT NULL", [MIGRATIONS_TABLE]);
  if (found.rows.length === 0) return [];
  const { rows } = await client.query<{ name: string }>(`SELECT name FROM ${MIGRATIONS_TABLE}`);
  const applied = rows.map((row) => row.name).sort();
  const unknown = applied.find((name) => !known.some((migration) => migration.name === name));
  if (unknown) {
    throw new InputError(
      "newer-database",
      `The database was last used by a newer Crowfoot (it has the migration ${unknown}). Upgrade Crowfoot.`,
    );
  }
  return applied;
}

/** Does all of `change` or none of it, while no other instance changes the tables. */
export async function changingTables<T>(client: ClientBase, change: () => Promise<T>): Promise<T> {
  await client.query("BEGIN");
  try {
    await client.query(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    const result = await change();
    await client.query("COMMIT");
    return result;
  } catch (error) {
    // On a lost connection this fails too, and the first error is the one that tells why.
    await client.query("ROLLBACK").catch(() => {});
    throw error;
  }
}

/** Applies those that the database lacks. Call it within {@link changingTables}. */
export async function applyMigrations(client: ClientBase, migrations: readonly Migration[]): Promise<void> {
  await client.query(`CREATE TABLE IF NOT EXISTS ${MIGRATIONS_TABLE} (
    name text PRIMARY KEY,
    applied_at timestamptz NOT NULL DEFAULT now()
  )`);
  const applied = await appliedMigrations(client, migrations);
  for (const { name, sql } of migrations.filter(({ name }) => !applied.includes(name))) {
    await client.query(sql);
    await client.query(`INSERT INTO ${MIGRATIONS_TABLE} (name) VALUES ($1)`, [name]);
  }
}

export async function migrate(client: ClientBase, folder: string): Promise<void> {
  const migrations = await readMigrations(folder);
  await changingTables(client, () => applyMigrations(client, migrations));
}
