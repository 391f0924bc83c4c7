/** A Postgres in a worker. WebAssembly cannot be interrupted, so work is stopped by ending the worker. */
import { wrap, type Remote } from "comlink";
import type { Build, BuildRequest, Progress, Session } from "./session";

/** The image of an empty database, kept for as long as the page is. */
let blank: Blob | undefined;

/** Whether a build would be quick, since this page has made one before. */
export const isEngineLoaded = () => blank !== undefined;

export class Engine {
  readonly #worker = new Worker(new URL("./postgres-worker.ts", import.meta.url), { type: "module" });
  readonly #session = wrap<Session>(this.#worker);
  readonly #life = new AbortController();

  constructor(onProgress: (progress: Progress) => void = () => {}) {
    this.#worker.addEventListener("message", ({ data }) => data.progress && onProgress(data.progress));
    this.#worker.onerror = () => this.end(new Error("PostgreSQL could not be loaded. Check the connection."));
  }

  /** Rejects as soon as the engine is ended. */
  call<Result>(task: (session: Remote<Session>) => Promise<Result>): Promise<Result> {
    const { signal } = this.#life;
    const settled = new AbortController();
    return new Promise<Result>((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener("abort", () => reject(signal.reason), { signal: settled.signal });
      task(this.#session).then(resolve, reject);
    }).finally(() => settled.abort());
  }

  async build(request: Omit<BuildRequest, "blank">): Promise<Build> {
    const build = await this.call((session) => session.build({ ...request, blank }));
    blank ??= build.blank;
    return build;
  }

  end(reason?: Error): void {
    this.#worker.terminate();
    this.#life.abort(reason);
  }
}

/** Runs a script on an empty database, which is then thrown away. */
export async function tryScript(
  request: Required<Pick<BuildRequest, "schema" | "script">>,
  signal: AbortSignal,
): Promise<Build> {
  signal.throwIfAborted();
  const engine = new Engine();
  signal.addEventListener("abort", () => engine.end());
  return engine.build(request).finally(() => engine.end());
}
