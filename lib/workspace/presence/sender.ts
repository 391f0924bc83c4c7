import type { Awareness } from "y-protocols/awareness";

const LEAST_PAUSE_MS = 50;
const BYTES_A_MS = 100;

export interface Crowd {
  /** Other people's tabs, each of which is sent every message. */
  readonly tabs: number;
  /** Those among them that are sending too. */
  readonly busy: number;
}

/** One presenter before 50 people sends ten times a second. If all 50 stir, each sends twice a second. */
const pauseAfter = (bytes: number, { tabs, busy }: Crowd) =>
  Math.max(LEAST_PAUSE_MS, 2 * tabs + 8 * busy, bytes / BYTES_A_MS);

/** Puts this tab's state into the awareness when it has changed, with a pause after each time. */
export class Sender {
  private isDue = false;
  private pause?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly awareness: Awareness,
    private readonly describe: () => object,
    private readonly crowd: () => Crowd,
  ) {}

  /** The state is read later, when all that one event changes has changed. */
  request(): void {
    if (this.isDue) return;
    this.isDue = true;
    if (this.pause === undefined) queueMicrotask(() => this.send());
  }

  stop(): void {
    this.isDue = false;
    clearTimeout(this.pause);
  }

  private send() {
    this.pause = undefined;
    if (!this.isDue) return;
    this.isDue = false;
    const state = this.describe();
    const json = JSON.stringify(state);
    if (json !== JSON.stringify(this.awareness.getLocalState())) this.awareness.setLocalState(state);
    this.pause = setTimeout(() => this.send(), pauseAfter(json.length, this.crowd()));
  }
}
