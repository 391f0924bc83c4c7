import { wrap } from "comlink";
import type { ProjectContent } from "@/lib/project/content";
import type { diffLines, Run } from "./line-diff";

type Files = ProjectContent["files"];

export interface FileChanges {
  readonly name: string;
  /** Absent on the side that has no such file. */
  readonly before?: string;
  readonly after?: string;
  readonly runs: readonly Run[];
}

/** The files that differ. They are compared in a worker, which ends as soon as the result is no longer wanted. */
export async function compareFiles(old: Files, now: Files, signal: AbortSignal): Promise<FileChanges[]> {
  signal.throwIfAborted();
  const byName = (files: Files) => new Map(files.map(({ name, dbml }) => [name, dbml]));
  const [before, after] = [byName(old), byName(now)];
  const pairs = [...new Set([...after.keys(), ...before.keys()])]
    .map((name) => ({ name, before: before.get(name), after: after.get(name) }))
    .filter((pair) => pair.before !== pair.after);
  if (pairs.length === 0) return [];

  const worker = new Worker(new URL("./diff-worker.ts", import.meta.url), { type: "module" });
  const diff = wrap<typeof diffLines>(worker);
  return new Promise<FileChanges[]>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = () =>
      reject(new Error("The code that compares could not be loaded. Check the connection."));
    const all = pairs.map(async (pair) => ({
      ...pair,
      runs: await diff(pair.before ?? "", pair.after ?? ""),
    }));
    Promise.all(all).then(resolve, reject);
  }).finally(() => worker.terminate());
}
