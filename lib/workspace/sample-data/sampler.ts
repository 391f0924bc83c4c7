import { wrap, type Remote } from "comlink";
import type { SampleJob } from "./job";
import type { SampleSession } from "./session";

interface Running {
  readonly worker: Worker;
  readonly session: Remote<SampleSession>;
  /** The one whose rows the worker holds. */
  job?: SampleJob;
}

/** Runs one task at a time in a worker, which starts on demand. A task is cancelled by ending the worker. */
export class Sampler {
  #running?: Running;

  run<Result>(
    job: SampleJob,
    task: (session: Remote<SampleSession>) => Promise<Result>,
    signal: AbortSignal,
  ): Promise<Result> {
    signal.throwIfAborted();
    const running = (this.#running ??= start());
    const work = async () => {
      if (running.job !== job) {
        running.job = undefined;
        await running.session.prepare(job);
        running.job = job;
      }
      return task(running.session);
    };
    const settled = new AbortController();
    return new Promise<Result>((resolve, reject) => {
      const fail = (reason: unknown) => {
        this.end();
        reject(reason);
      };
      signal.addEventListener("abort", () => fail(signal.reason), { signal: settled.signal });
      running.worker.onerror = () =>
        fail(new Error("The code that makes rows could not be loaded. Check the connection."));
      work().then(resolve, reject);
    }).finally(() => settled.abort());
  }

  end(): void {
    this.#running?.worker.terminate();
    this.#running = undefined;
  }
}

function start(): Running {
  const worker = new Worker(new URL("./sample-worker.ts", import.meta.url), { type: "module" });
  return { worker, session: wrap<SampleSession>(worker) };
}
