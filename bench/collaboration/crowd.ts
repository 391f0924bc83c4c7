import assert from "node:assert/strict";
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { seeded } from "@/test/random";
import { Client, type Place } from "./client";

export const EDITORS = 50;
export const OTHER_PROJECTS = 200;
export const BUSY_TABLES = 1000;
export const OTHER_TABLES = 30;
/** The mean time between one person's edits. */
const PAUSE_MS = { busy: 500, other: 5000 };

/** Fifty people in one project, and one in each of many others. */
export class Crowd {
  readonly #random = seeded(1);
  readonly #sentAt: number[] = [];
  #delays: number[] = [];
  #saves: number[] = [];

  private constructor(
    private readonly editors: readonly Client[],
    private readonly others: readonly Client[],
  ) {
    for (const editor of editors) {
      editor.onUpdate = (update) => {
        const now = performance.now();
        const marks = Buffer.from(update.buffer, update.byteOffset, update.length).toString("latin1");
        for (const [, edit] of marks.matchAll(/<~(\d+)~>/g))
          this.#delays.push(now - this.#sentAt[Number(edit)]!);
      };
    }
  }

  static async gather(busy: Place, others: readonly Place[]): Promise<Crowd> {
    const clients = [];
    for (const place of [...Array<Place>(EDITORS).fill(busy), ...others])
      clients.push(await Client.open(place));
    return new Crowd(clients.slice(0, EDITORS), clients.slice(EDITORS));
  }

  /** Gives, in milliseconds, the time from each edit in the busy project to each editor, and to its being saved. */
  async type(until: AbortSignal): Promise<{ delays: number[]; saves: number[] }> {
    const first = this.#sentAt.length;
    setMaxListeners(0, until);
    [this.#delays, this.#saves] = [[], []];
    const keepTyping = async (client: Client, pause: number, edit: () => string) => {
      while (await sleep(this.#random(2 * pause), true, { signal: until }).catch(() => false)) {
        const at = this.#random(client.text.length);
        const start = performance.now();
        client.text.insert(at, edit());
        client.showCursor(at);
        void client.saved().then(() => this.#saves.push(performance.now() - start));
      }
    };
    await Promise.all([
      ...this.editors.map((client) =>
        keepTyping(client, PAUSE_MS.busy, () => `<~${this.#sentAt.push(performance.now()) - 1}~>`),
      ),
      ...this.others.map((client) => keepTyping(client, PAUSE_MS.other, () => "x")),
    ]);
    const expected = (this.#sentAt.length - first) * EDITORS;
    for (let tries = 0; tries < 600 && this.#delays.length < expected; tries++) await sleep(50);
    assert.equal(this.#delays.length, expected, "Every edit reaches every editor.");
    return { delays: this.#delays, saves: this.#saves };
  }

  async leave(): Promise<void> {
    await Promise.all([...this.editors, ...this.others].map((client) => client.close()));
  }
}
