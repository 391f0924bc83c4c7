import { readSettings } from "@/lib/server/settings";
import { type Database, openDatabase } from "@/lib/server/store/database";

/** Lends the database that `crowfoot serve` would use with the same settings, whether or not it runs. */
export async function withDatabase<T>(
  flags: { dataDir?: string },
  use: (database: Database) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(readSettings({ dataDir: flags.dataDir }, process.env), "visit");
  try {
    return await use(database);
  } finally {
    await database.close();
  }
}
