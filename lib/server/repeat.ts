import { logProblem } from "./log";

/**
 * Does `work` again and again, with a pause after each round. A run of failures is logged once. Gives the function
 * that stops it, which waits for a round that is under way.
 */
export function repeat(what: string, pauseMs: number, work: () => Promise<unknown>): () => Promise<void> {
  let round = Promise.resolve();
  let isFailing = false;
  let isStopped = false;
  const run = async () => {
    try {
      await work();
      isFailing = false;
    } catch (error) {
      if (!isFailing) logProblem(`${what} failed, and will be tried again`, error);
      isFailing = true;
    }
    if (!isStopped) timer.refresh();
  };
  const timer = setTimeout(() => (round = run()), pauseMs);
  return () => {
    isStopped = true;
    clearTimeout(timer);
    return round;
  };
}
