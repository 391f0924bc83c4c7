import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { isInputError } from "@/lib/schema/diagnostics";
import { MIGRATIONS_FOLDER } from "../installation";
import type { Settings } from "../settings";
import { connect, unusableDatabase, type Use } from "./connection";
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

/** Opens the Postgres server or the embedded one, and brings its tables up to date. */
export async function openDatabase(settings: Settings, use: Use = "serve"): Promise<Database> {
  const { pool, close } = await connect(settings, use);
  try {
    const client = await pool.connect();
    await migrate(client, MIGRATIONS_FOLDER).finally(() => client.release());
  } catch (error) {
    await close();
    throw isInputError(error) ? error : unusableDatabase(settings, error);
  }
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    // The embedded database has one connection, so a transaction may wait behind a large write.
    transactionOptions: { maxWait: 60_000, timeout: 120_000 },
  });
  const locks = settings.redisUrl ? new Locks(pool) : undefined;
  return {
    prisma,
    pool,
    isReachable: () => pool.query("SELECT 1").then(Boolean, () => false),
    exclusively: (name, work) => locks?.hold(name, work) ?? work(),
    close: () => Promise.all([prisma.$disconnect(), locks?.close()]).then(close, close),
  };
}
