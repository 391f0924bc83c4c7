import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import type { ClientBase } from "pg";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import { type Backup, decodeBackup, encodeBackup } from "@/lib/server/backup/backup-file";
import { describeHoldings, restore, serverIsRunning } from "@/lib/server/backup/restore";
import { takeSnapshot } from "@/lib/server/backup/snapshot";
import { MIGRATIONS_FOLDER } from "@/lib/server/installation";
import { readSettings, type Settings } from "@/lib/server/settings";
import { connect, describeDatabase, unusableDatabase } from "@/lib/server/store/connection";
import { holdsDatabase } from "@/lib/server/store/embedded/embedded";
import { readMigrations } from "@/lib/server/store/migrations";
import { withFileErrors } from "./file-error";
import { writePrivately } from "./private-output";
import { printDiagnostics, type Terminal } from "./terminal";

interface Flags {
  readonly dataDir?: string;
}

const warn = (terminal: Terminal, code: string, message: string) =>
  printDiagnostics(terminal, [{ severity: "warning", code, message }]);

function settingsOf({ dataDir }: Flags, terminal: Terminal): Settings {
  const settings = readSettings({ dataDir }, process.env);
  if (dataDir && settings.databaseUrl)
    warn(terminal, "unused-flag", "--data-dir is not used, since DATABASE_URL is set.");
  return settings;
}

/** Unlike `withDatabase` it applies no migration, so a backup before an upgrade leaves the database as it was. */
async function withClient(
  settings: Settings,
  use: (client: ClientBase, isBorrowed?: boolean) => Promise<void>,
) {
  const { pool, isBorrowed, close } = await connect(settings, "visit");
  try {
    const client = await pool.connect();
    await use(client, isBorrowed).finally(() => client.release(true));
  } catch (error) {
    throw isInputError(error) ? error : unusableDatabase(settings, error);
  } finally {
    await close();
  }
}

/** The same backup, and what has passed through it so far in words. */
function tallied(backup: Backup): { backup: Backup; holdings(): string } {
  const rows = new Map<string, number>();
  async function* parts() {
    let table = "";
    for await (const part of backup.parts) {
      if (Array.isArray(part)) rows.set(table, (rows.get(table) ?? 0) + part.length);
      else table = part.table;
      yield part;
    }
  }
  return {
    backup: { ...backup, parts: parts() },
    holdings: () => describeHoldings(rows.get("Project") ?? 0, rows.get("User") ?? 0),
  };
}

export async function runBackup(path: string, flags: Flags, terminal: Terminal): Promise<void> {
  const settings = settingsOf(flags, terminal);
  const nothingThere = new InputError(
    "no-database",
    settings.databaseUrl
      ? "Crowfoot has never used the database that DATABASE_URL names, so there is nothing to back up."
      : `There is no database in ${settings.dataDir}. Name Crowfoot's data folder with --data-dir, or set DATABASE_URL.`,
  );
  if (!settings.databaseUrl && !(await holdsDatabase(settings.dataDir))) throw nothingThere;
  const known = await readMigrations(MIGRATIONS_FOLDER);
  await withClient(settings, async (client, isBorrowed) => {
    const snapshot = await takeSnapshot(client, known, isBorrowed);
    if (!snapshot) throw nothingThere;
    if (snapshot.others.length > 0)
      warn(
        terminal,
        "other-tables",
        `Left out tables that are not Crowfoot's: ${snapshot.others.join(", ")}.`,
      );
    const { backup, holdings } = tallied(snapshot);
    await writePrivately(path, () => encodeBackup(backup), terminal);
    report(path, `Backed up ${holdings()} from ${describeDatabase(settings)}.`, terminal);
  });
}

/** Standard output may be carrying the backup. */
const report = (path: string, line: string, { stdout, stderr }: Terminal) =>
  (path === "-" || path === "/dev/stdout" ? stderr : stdout).write(`${line}\n`);

export async function runRestore(path: string, flags: Flags, terminal: Terminal): Promise<void> {
  const settings = settingsOf(flags, terminal);
  const known = await readMigrations(MIGRATIONS_FOLDER);
  const names = known.map(({ name }) => name);
  const open = () => decodeBackup(path === "-" ? terminal.stdin : createReadStream(path), names);
  const { backup, holdings } = await withFileErrors("read", path, async () => {
    // A file can be read twice, so a damaged one is refused before even a data folder is made.
    if (path !== "-" && (await stat(path)).isFile())
      await finished(Readable.from((await open()).parts).resume());
    return tallied(await open());
  });
  await withClient(settings, async (client, isBorrowed) => {
    if (isBorrowed) throw serverIsRunning();
    await restore(client, backup, known);
  });
  terminal.stdout.write(`Restored ${holdings()} to ${describeDatabase(settings)}.\n`);
}
