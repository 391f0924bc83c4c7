/** Both ends of the line between `pg` and PGlite, which speak Postgres's wire protocol without a network. */
import { Duplex } from "node:stream";
import type { PGlite } from "@electric-sql/pglite";
import pg from "pg";

/** Bytes are the client's messages, and `reset` starts a new connection's session. */
export type DatabaseRequest = Uint8Array | "reset" | "close";
export type Ask = (request: DatabaseRequest) => Promise<Uint8Array>;

const AUTHENTICATED_AND_READY = Buffer.from("R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I", "latin1");
const TERMINATE = "X".charCodeAt(0);
/** Query and Sync: a client waits for an answer only after one of these. */
const AWAITS_ANSWER = new Set([..."QS"].map((type) => type.charCodeAt(0)));

/** Stands in for the socket of a `pg` client, which writes one whole message at a time. */
class WireSocket extends Duplex {
  #started = false;
  #batch: Buffer[] = [];

  constructor(private readonly ask: Ask) {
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

/** One connection, because PGlite has one session. */
export function poolOver(ask: Ask): pg.Pool {
  return new pg.Pool({
    stream: () => new WireSocket(ask),
    max: 1,
    idleTimeoutMillis: 0,
    user: "postgres",
    ssl: false,
  });
}

export async function answer(database: PGlite, request: DatabaseRequest): Promise<Uint8Array> {
  const reply: Uint8Array[] = [];
  if (request === "close") await database.close();
  else if (request === "reset") await database.exec("ROLLBACK");
  // `execProtocolRaw` would also parse every reply, and keep it for ever.
  else await database.execProtocolRawStream(request, { onRawData: (bytes) => reply.push(bytes.slice()) });
  return Buffer.concat(reply);
}
