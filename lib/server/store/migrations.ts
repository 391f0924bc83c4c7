import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { ClientBase } from "pg";
import { InputError } from "@/lib/schema/diagnostics";

/** Any number will do, as long as every instance uses the same one. */
const MIGRATION_LOCK = 0x63726f77;

/** Applies the migrations that the database lacks: all of them or none, and one instance at a time. */
export async function migrate(client: ClientBase, folder: string): Promise<void> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.flatMap((entry) => (entry.isDirectory() ? [entry.name] : [])).sort();
  await client.query("BEGIN");
  try {
    await client.query(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    await client.query(`CREATE TABLE IF NOT EXISTS _crowfoot_migrations (
      name text PRIMARY KEY,
      applied_at timestamptz NOT NULL DEFAULT now()
    )`);
    const { rows } = await client.query<{ name: string }>("SELECT name FROM _crowfoot_migrations");
    const applied = rows.map((row) => row.name);
    const unknown = applied.find((name) => !names.includes(name));
    if (unknown) {
      throw new InputError(
        "newer-database",
        `The database was last used by a newer Crowfoot (it has the migration ${unknown}). Upgrade Crowfoot.`,
      );
    }
    for (const name of names.filter((name) => !applied.includes(name))) {
      await client.query(await readFile(join(folder, name, "migration.sql"), "utf8"));
      await client.query("INSERT INTO _crowfoot_migrations (name) VALUES ($1)", [name]);
    }
    await client.query("COMMIT");
  } catch (error) {
    // On a lost connection this fails too, and the first error is the one that tells why.
    await client.query("ROLLBACK").catch(() => {});
    throw error;
  }
}
