import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import { MIGRATIONS_FOLDER } from "../installation";
import { logProblem, reasonOf } from "../log";
import type { Settings } from "../settings";
import { openEmbedded } from "./embedded/embedded";
import { PrismaClient } from "./generated/client";
import { Locks } from "./locks";
import { migrate } from "./migrations";

export interface Database {
  readonly prisma: PrismaClient;
  readonly pool: pg.Pool;
  isReachable(): Promise<boolean>;
  /** Does `work` while no other instance does any under the same name. */
  exclusively<T>(name: string, work: () => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

function openServer(connectionString: string) {
  const pool = new pg.Pool({
    connectionString,
    application_name: "crowfoot",
    connectionTimeoutMillis: 10_000,
    // A server that has stopped answering must fail a write, so that it is tried again.
    query_timeout: 60_000,
    keepAlive: true,
  });
  return { pool, close: () => pool.end() };
}

/** Opens the Postgres server or the embedded one, and brings its tables up to date. */
export async function openDatabase({ databaseUrl, redisUrl, dataDir }: Settings): Promise<Database> {
  const { pool, close } = databaseUrl ? openServer(databaseUrl) : await openEmbedded(dataDir);
  pool.on("error", (error) => logProblem("A database connection was lost", error));
  // A connection that breaks while it is lent out, between two queries, would end the process. The next query fails.
  pool.on("connect", (client) => client.on("error", () => {}));
  try {
    const client = await pool.connect();
    await migrate(client, MIGRATIONS_FOLDER).finally(() => client.release());
  } catch (error) {
    await close();
    if (isInputError(error)) throw error;
    const which = databaseUrl ? "that DATABASE_URL names" : `in ${dataDir}`;
    throw new InputError("database-unusable", `Cannot use the database ${which}: ${reasonOf(error)}.`);
  }
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    // The embedded database has one connection, so a transaction may wait behind a large write.
    transactionOptions: { maxWait: 60_000, timeout: 120_000 },
  });
  const locks = redisUrl ? new Locks(pool) : undefined;
  return {
    prisma,
    pool,
    isReachable: () => pool.query("SELECT 1").then(Boolean, () => false),
    exclusively: (name, work) => locks?.hold(name, work) ?? work(),
    close: () => Promise.all([prisma.$disconnect(), locks?.close()]).then(close, close),
  };
}
