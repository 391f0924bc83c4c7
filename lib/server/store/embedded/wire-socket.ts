import { Duplex } from "node:stream";
import type { DatabaseRequest } from "./worker";

const AUTHENTICATED_AND_READY = Buffer.from("R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I", "latin1");
const TERMINATE = "X".charCodeAt(0);
/** Query and Sync: a client waits for an answer only after one of these. */
const AWAITS_ANSWER = new Set([..."QS"].map((type) => type.charCodeAt(0)));

/** Stands in for the socket of a `pg` client, which writes one whole message at a time. */
export class WireSocket extends Duplex {
  #started = false;
  #batch: Buffer[] = [];

  constructor(private readonly ask: (request: DatabaseRequest) => Promise<Uint8Array>) {
    super();
  }

  connect(): void {
    process.nextTick(() => this.emit("connect"));
  }

  setNoDelay(): void {}
  ref(): void {}
  unref(): void {}
  override _read(): void {}

  override _write(message: Buffer, _encoding: string, done: (error?: Error) => void): void {
    this.#handle(message).then(() => done(), done);
  }

  override _final(done: () => void): void {
    this.push(null);
    done();
  }

  async #handle(message: Buffer): Promise<void> {
    if (!this.#started) {
      this.#started = true;
      await this.ask("reset");
      this.push(AUTHENTICATED_AND_READY);
    } else if (message[0] !== TERMINATE) {
      this.#batch.push(message);
      if (AWAITS_ANSWER.has(message[0]!)) this.push(await this.ask(Buffer.concat(this.#batch.splice(0))));
    }
  }
}
