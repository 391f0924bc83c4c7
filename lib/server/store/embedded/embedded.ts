import { once } from "node:events";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type pg from "pg";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import { workerFile } from "../../installation";
import { logProblem, reasonOf } from "../../log";
import { lockFolder } from "./folder-lock";
import { type DatabaseRequest, poolOver } from "./wire";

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

/** PGlite behind an ordinary `pg` pool, so that everything above it is the same as for a Postgres server. */
export async function openEmbedded(dataDir: string): Promise<{ pool: pg.Pool; close(): Promise<void> }> {
  let unlock: (() => Promise<void>) | undefined;
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    unlock = await lockFolder(dataDir);
    const { ask, stop } = await startWorker(join(dataDir, "postgres"));
    const pool = poolOver(ask);
    const upkeep = scheduleUpkeep(pool);
    const close = async () => {
      clearInterval(upkeep);
      await pool.end().then(stop).finally(unlock);
    };
    return { pool, close };
  } catch (error) {
    await unlock?.();
    if (isInputError(error)) throw error;
    throw new InputError(
      "data-folder-unusable",
      `Cannot use the data folder ${dataDir} (${reasonOf(error)}). Choose another with --data-dir.`,
    );
  }
}
