import { setTimeout } from "node:timers/promises";
import { type ClientBase, escapeIdentifier } from "pg";
import { counted, InputError } from "@/lib/schema/diagnostics";
import { APPLICATION_NAME } from "../store/connection";
import {
  appliedMigrations,
  applyMigrations,
  changingTables,
  type Migration,
  MIGRATIONS_TABLE,
} from "../store/migrations";
import type { Backup, Heading, Row } from "./backup-file";
import { findEnums, findForeignKeys, findTables, type StoredTable, TRANSFER_SETTINGS } from "./catalog";

/** A server that has just been stopped may still be listed for a moment. */
const LOOKS_FOR_SERVERS = 20;

const listOf = (names: readonly string[]) => names.map(escapeIdentifier).join(", ");

export const describeHoldings = (projects: number, people: number) =>
  `${counted(projects, "project")} and ${counted(people, "person", "people")}`;

/** A server keeps the secret that signs cookies in memory, so it would not know the restored ones. */
export const serverIsRunning = () =>
  new InputError(
    "database-in-use",
    "A Crowfoot is running on this database. Stop it, restore, and start it again.",
  );

/** One that starts later waits for the lock on the tables, and then finds them restored. */
async function refuseUnderServer(client: ClientBase): Promise<void> {
  for (let look = 0; look < LOOKS_FOR_SERVERS; look++) {
    const { rows } = await client.query(
      `SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()
       AND application_name IN ($1, nullif(current_setting('application_name'), ''))`,
      [APPLICATION_NAME],
    );
    if (rows.length === 0) return;
    await setTimeout(100);
    await client.query("SELECT pg_stat_clear_snapshot()");
  }
  throw serverIsRunning();
}

/** Takes away what a first start has made, since the backup's rows may be for tables of an earlier shape. */
async function clearUnused(client: ClientBase, known: readonly Migration[]): Promise<void> {
  if ((await appliedMigrations(client, known)).length === 0) return;
  const tables = listOf([
    MIGRATIONS_TABLE,
    ...(await findTables(client, known)).tables.map(({ name }) => name),
  ]);
  await client.query(`LOCK TABLE ${tables}`);
  const { rows } = await client.query<{ projects: number; people: number }>(
    `SELECT (SELECT count(*) FROM "Project")::int AS projects, (SELECT count(*) FROM "User")::int AS people`,
  );
  const { projects, people } = rows[0]!;
  if (projects + people > 0) {
    throw new InputError(
      "database-not-empty",
      `The database already holds ${describeHoldings(projects, people)}. Restore into a new data folder or an empty database.`,
    );
  }
  await client.query(`DROP TABLE ${tables}`);
  for (const name of await findEnums(client, known))
    await client.query(`DROP TYPE ${escapeIdentifier(name)}`);
}

async function insert(client: ClientBase, { table, columns }: Heading, rows: readonly Row[]): Promise<void> {
  let count = 0;
  const places = rows.map((row) => `(${row.map(() => `$${++count}`).join(",")})`);
  await client.query(
    `INSERT INTO ${escapeIdentifier(table)} (${listOf(columns)}) OVERRIDING SYSTEM VALUE VALUES ${places.join(",")}`,
    rows.flat(),
  );
}

async function load(client: ClientBase, tables: readonly StoredTable[], { parts }: Backup): Promise<void> {
  const awaited = new Set(tables.map(({ name }) => name));
  const misfit = (how: string) => new InputError("backup-damaged", `The backup is damaged: ${how}.`);
  let heading: Heading | undefined;
  for await (const part of parts) {
    if (Array.isArray(part)) await insert(client, heading!, part);
    else if (awaited.delete(part.table)) heading = part;
    else throw misfit(`the table "${part.table}" does not belong in it`);
  }
  for (const name of awaited) throw misfit(`it lacks the table "${name}"`);
}

async function advanceSequences(client: ClientBase, { name: table, columns }: StoredTable): Promise<void> {
  for (const { name, sequence } of columns.filter((column) => column.sequence)) {
    const highest = `SELECT max(${escapeIdentifier(name)}) FROM ${escapeIdentifier(table)}`;
    await client.query(`SELECT setval($1, (${highest}))`, [sequence]);
  }
}

/** Makes an unused database hold the backup, brought up to date by the migrations since: all of that, or nothing. */
export function restore(client: ClientBase, backup: Backup, known: readonly Migration[]): Promise<void> {
  return changingTables(client, async () => {
    await client.query(TRANSFER_SETTINGS);
    await refuseUnderServer(client);
    await clearUnused(client, known);
    const itsOwn = known.filter(({ name }) => backup.migrations.includes(name));
    await applyMigrations(client, itsOwn);

    const { tables } = await findTables(client, itsOwn);
    // Without the foreign keys, rows may come in any order. Adding them again checks every row.
    const keys = await findForeignKeys(client, tables);
    for (const key of keys) await client.query(key.drop);
    // Any rows that the migrations have added are in the backup too.
    await client.query(`TRUNCATE ${listOf(tables.map(({ name }) => name))}`);
    await load(client, tables, backup);
    for (const key of keys) await client.query(key.add);
    for (const table of tables) await advanceSequences(client, table);

    await applyMigrations(client, known);
  });
}
