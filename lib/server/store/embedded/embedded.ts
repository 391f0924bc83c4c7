import { once } from "node:events";
import { mkdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type pg from "pg";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import { workerFile } from "../../installation";
import { logProblem, reasonOf } from "../../log";
import { lockFolder, reachHolder } from "./folder-lock";
import { borrow, Lender } from "./lending";
import { type DatabaseRequest, poolOver } from "./wire";

export interface Connection {
  readonly pool: pg.Pool;
  /** It is a running Crowfoot's only one, so nothing is saved there while a transaction is open here. */
  readonly isBorrowed?: boolean;
  close(): Promise<void>;
}

const UPKEEP_INTERVAL_MS = 5 * 60_000;

async function startWorker(cluster: string) {
  const worker = new Worker(workerFile("database"), { workerData: cluster });
  await once(worker, "message");
  const waiting: ((reply: Uint8Array) => void)[] = [];
  worker.on("message", (reply) => waiting.shift()!(reply));
  worker.on("error", (error) => {
    // Nothing can be saved from here on. Open pages keep their edits, and send them after a restart.
    logProblem("The embedded database has stopped", error);
    process.exit(1);
  });
  const ask = (request: DatabaseRequest) =>
    new Promise<Uint8Array>((resolve) => {
      waiting.push(resolve);
      worker.postMessage(request);
    });
  return { ask, stop: () => ask("close").then(() => worker.terminate()) };
}

/** PGlite has no background processes, so dead rows and the write-ahead log would grow for ever. */
function scheduleUpkeep(pool: pg.Pool): NodeJS.Timeout {
  const upkeep = async () => {
    await pool.query("VACUUM");
    await pool.query("CHECKPOINT");
  };
  return setInterval(
    () => upkeep().catch((error) => logProblem("Database upkeep failed", error)),
    UPKEEP_INTERVAL_MS,
  );
}

const clusterIn = (dataDir: string) => join(dataDir, "postgres");

const unusable = (dataDir: string, error: unknown) =>
  new InputError(
    "data-folder-unusable",
    `Cannot use the data folder ${dataDir} (${reasonOf(error)}). Choose another with --data-dir.`,
  );

/** PGlite behind an ordinary `pg` pool, so that everything above it is the same as for a Postgres server. */
export async function openEmbedded(dataDir: string): Promise<Connection> {
  const lender = new Lender();
  let unlock: (() => Promise<void>) | undefined;
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    unlock = await lockFolder(dataDir, (socket) => lender.welcome(socket));
    const { ask, stop } = await startWorker(clusterIn(dataDir));
    const pool = poolOver(ask);
    lender.open(pool, ask);
    const upkeep = scheduleUpkeep(pool);
    const close = async () => {
      clearInterval(upkeep);
      lender.close();
      await pool.end().then(stop).finally(unlock);
    };
    return { pool, close };
  } catch (error) {
    lender.close();
    await unlock?.();
    throw isInputError(error) ? error : unusable(dataDir, error);
  }
}

/** Who owns the database's files, or nothing if the folder holds no database. */
async function ownerOfCluster(dataDir: string): Promise<number | undefined> {
  try {
    return (await stat(clusterIn(dataDir))).uid;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw unusable(dataDir, error);
  }
}

export const holdsDatabase = async (dataDir: string) => (await ownerOfCluster(dataDir)) !== undefined;

/** For a command: borrows the database from the Crowfoot that has it open, or else opens it. */
export async function visitEmbedded(dataDir: string): Promise<Connection> {
  const holder = await reachHolder(dataDir).catch(() => undefined);
  const borrowed = holder && (await borrow(holder));
  if (borrowed) return { ...borrowed, isBorrowed: true };
  const owner = await ownerOfCluster(dataDir);
  if (owner && process.getuid?.() === 0) {
    throw new InputError(
      "data-folder-unusable",
      `The data folder ${dataDir} belongs to another user, who could not write the files that root would add. Run this as that user.`,
    );
  }
  return openEmbedded(dataDir);
}
