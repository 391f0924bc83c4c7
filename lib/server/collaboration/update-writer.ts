import * as Y from "yjs";

interface Waiter {
  /** How many updates must be committed. */
  readonly count: number;
  readonly resolve: () => void;
  readonly onFailure?: () => void;
}

/** Merging takes quadratic time, which matters for the backlog after an outage. */
const BATCH = 200;
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 3000;

/** Writes one document's updates in order, and never gives one up. Those that come during a write share the next. */
export class UpdateWriter {
  readonly #unwritten: Uint8Array[] = [];
  #written = 0;
  #waiters: Waiter[] = [];

  constructor(
    private readonly write: (update: Uint8Array) => Promise<void>,
    /** Called once for each run of failures. */
    private readonly report: (error: unknown) => void,
    /** For how many milliseconds to gather updates before a write. */
    private readonly pace: () => number,
  ) {}

  get isIdle(): boolean {
    return this.#unwritten.length === 0;
  }

  add(update: Uint8Array): void {
    if (this.#unwritten.push(update) === 1) void this.#drain();
  }

  /** Resolves once all that has been added so far is committed. `onFailure` hears of each attempt that fails. */
  committed(onFailure?: () => void): Promise<void> {
    if (this.isIdle) return Promise.resolve();
    const count = this.#written + this.#unwritten.length;
    return new Promise((resolve) => this.#waiters.push({ count, resolve, onFailure }));
  }

  async #drain(): Promise<void> {
    let failures = 0;
    while (!this.isIdle) {
      const pace = this.#unwritten.length < BATCH ? this.pace() : 0;
      if (pace > 0) await new Promise((resolve) => setTimeout(resolve, pace));
      const batch = this.#unwritten.slice(0, BATCH);
      try {
        await this.write(Y.mergeUpdates(batch));
      } catch (error) {
        if (failures === 0) this.report(error);
        for (const waiter of this.#waiters) waiter.onFailure?.();
        const pause = Math.min(FIRST_RETRY_MS * 2 ** failures++, LONGEST_RETRY_MS);
        await new Promise((resolve) => setTimeout(resolve, pause));
        continue;
      }
      failures = 0;
      this.#unwritten.splice(0, batch.length);
      this.#written += batch.length;
      for (const waiter of this.#waiters) if (waiter.count <= this.#written) waiter.resolve();
      this.#waiters = this.#waiters.filter((waiter) => waiter.count > this.#written);
    }
  }
}
