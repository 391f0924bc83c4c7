import { logProblem } from "../log";
import { repeat } from "../repeat";

const PAUSE_MS = 5000;
const RETRY_MS = 60_000;

/**
 * A chore that does `work` for each project that `find` gives. A project for which it fails holds up no other, and
 * is left alone for a while. Gives the function that stops it.
 */
export function sweep(
  what: string,
  find: () => Promise<readonly string[]>,
  work: (projectId: string, signal: AbortSignal) => Promise<unknown>,
): () => Promise<void> {
  const retryAt = new Map<string, number>();
  let isStopped = false;
  let underWay: AbortController | undefined;
  const stop = repeat(what, PAUSE_MS, async () => {
    for (const [projectId, time] of retryAt) if (time <= Date.now()) retryAt.delete(projectId);
    for (const projectId of await find()) {
      if (isStopped) return;
      if (retryAt.has(projectId)) continue;
      underWay = new AbortController();
      await work(projectId, underWay.signal).catch((error) => {
        retryAt.set(projectId, Date.now() + RETRY_MS);
        if (!isStopped) logProblem(`${what} failed, and will be tried again`, error, { projectId });
      });
    }
  });
  return () => {
    isStopped = true;
    underWay?.abort();
    return stop();
  };
}
