/** Puts a SQLite database's schema in its place. The import dialog uses this too, so it imports nothing from Node. */
import type { RandomAccessFile } from "@/lib/engines/sqlite/file/random-access";
import { isDatabaseFile, readDatabaseScript } from "@/lib/engines/sqlite/file/read";
import { InputError } from "@/lib/schema/diagnostics";
import type { InputFile } from "../format";
import { describeBinary } from "./binary";
import { isDocument, isPassedOver, listNames, selectSourceFiles } from "./folder";

const DATABASE_NAME = /\.(?:db3?|s3db|sqlite3?|sqlitedb|sqlcipher|gpkg)$/i;
const SMALLEST_PAGE = 512;

/** Among other files, a database is known by its name or by its log. By itself, it may have any name. */
export const mayBeDatabase = (name: string) => DATABASE_NAME.test(name) || name.endsWith("-wal");

/**
 * The script of the database among these files, or nothing where there is none. Scripts and DBML beside it come
 * first: they are what a repository keeps, and its database is one that somebody has tried them on.
 */
export async function databaseAsScript(
  files: readonly RandomAccessFile[],
  extensions: readonly string[],
): Promise<InputFile | undefined> {
  const logOf = ({ name }: RandomAccessFile) => logs.get(`${name}-wal`);
  const logs = new Map(files.map((file) => [file.name, file]));
  const isAlone = files.length === 1;
  if (!isAlone && selectSourceFiles(files, extensions).files.some(({ name }) => !isDocument(name)))
    return undefined;

  const candidates = files.filter(
    (file) =>
      isAlone ||
      logOf(file) ||
      (DATABASE_NAME.test(file.name) && !file.name.split("/").slice(1).some(isPassedOver)),
  );
  const databases = [];
  for (const file of candidates) if (await isDatabaseFile(file)) databases.push(file);
  const [database, another] = databases;
  if (another)
    throw new InputError(
      "several-databases",
      `There are several SQLite databases here: ${listNames(databases)}. Choose one of them.`,
    );
  if (database) {
    const script = await readDatabaseScript(database, logOf(database));
    return { name: database.name, bytes: new TextEncoder().encode(script) };
  }
  if (candidates.length === 1) await refuseEncrypted(candidates[0]!);
  return undefined;
}

/** An encrypted database has no header. All that shows is whole pages of noise, with no run of zeros or of text. */
async function refuseEncrypted(file: RandomAccessFile): Promise<void> {
  if (file.size === 0 || file.size % SMALLEST_PAGE !== 0) return;
  const start = await file.read(0, SMALLEST_PAGE);
  if (new Set(start).size < 200 || describeBinary(start)) return;
  throw new InputError(
    "encrypted-database",
    "This file seems to be an encrypted SQLite database, such as SQLCipher makes. " +
      'Open it with its key, and use what ".schema" prints.',
    { file: file.name },
  );
}
