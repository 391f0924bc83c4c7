import { wrap, type Remote } from "comlink";
import type { dataTasks } from "./data-tasks";

/** Each task has a worker of its own, which ends, and frees its keys, as soon as the result is in or unwanted. */
export async function inDataWorker<Result>(
  signal: AbortSignal,
  run: (tasks: Remote<typeof dataTasks>) => Promise<Result>,
): Promise<Result> {
  signal.throwIfAborted();
  const worker = new Worker(new URL("./data-worker.ts", import.meta.url), { type: "module" });
  return new Promise<Result>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = () =>
      reject(new Error("The code that checks data could not be loaded. Check the connection."));
    run(wrap<typeof dataTasks>(worker)).then(resolve, reject);
  }).finally(() => worker.terminate());
}
