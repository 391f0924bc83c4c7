/**
 * Lends the embedded database to commands, over the data folder's lock socket. Each side sends frames: a length
 * and that many bytes of Postgres's wire protocol. The lender's first frame is a greeting.
 */
import type { Socket } from "node:net";
import type pg from "pg";
import { logProblem } from "../../log";
import { type Ask, poolOver } from "./wire";

const GREETING = Buffer.from("crowfoot database 1");
const GREETING_TIMEOUT_MS = 120_000;
/** Nothing is saved while a borrower is in a transaction, so one that falls silent there is cut off. */
const PATIENCE_MS = 10_000;
/** A reply's last byte, when no transaction is open. */
const IDLE = "I".charCodeAt(0);
const LENGTH_BYTES = 4;

function send(socket: Socket, bytes: Uint8Array): void {
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(bytes.length);
  socket.write(Buffer.concat([length, bytes]));
}

async function* framesOf(socket: Socket): AsyncGenerator<Buffer, undefined> {
  let chunks: Buffer[] = [];
  let size = 0;
  let length: number | undefined;
  for await (const chunk of socket) {
    chunks.push(chunk);
    size += chunk.length;
    for (let wanted; size >= (wanted = length ?? LENGTH_BYTES); size -= wanted) {
      const bytes = Buffer.concat(chunks);
      chunks = [bytes.subarray(wanted)];
      if (length !== undefined) yield bytes.subarray(0, wanted);
      length = length === undefined ? bytes.readUInt32BE() : undefined;
    }
  }
}

export class Lender {
  readonly #borrowers = new Set<Socket>();
  #database?: { pool: pg.Pool; ask: Ask };

  constructor(private readonly patienceMs = PATIENCE_MS) {}

  /** One who comes before the database is open waits for it. */
  welcome(socket: Socket): void {
    this.#borrowers.add(socket);
    socket.on("error", () => {}).on("close", () => this.#borrowers.delete(socket));
    this.#greet(socket);
  }

  open(pool: pg.Pool, ask: Ask): void {
    this.#database = { pool, ask };
    for (const socket of this.#borrowers) this.#greet(socket);
  }

  close(): void {
    this.#database = undefined;
    for (const socket of this.#borrowers) socket.destroy();
  }

  #greet(socket: Socket): void {
    if (!this.#database) return;
    send(socket, GREETING);
    this.#serve(socket, this.#database.pool, this.#database.ask).catch((error) =>
      logProblem("The database could not be tidied after a command", error),
    );
  }

  /** Holding the pool's only client keeps everyone else out, so it is held for one transaction at a time. */
  async #serve(socket: Socket, pool: pg.Pool, ask: Ask): Promise<void> {
    let turn: pg.PoolClient | undefined;
    let timer: NodeJS.Timeout | undefined;
    let hasAsked = false;
    try {
      for await (const request of framesOf(socket)) {
        clearTimeout(timer);
        hasAsked = true;
        turn ??= await pool.connect();
        const reply = await ask(request.length > 0 ? request : "reset");
        send(socket, reply);
        if (request.length === 0 || reply.at(-1) === IDLE) {
          turn.release();
          turn = undefined;
        } else timer = setTimeout(() => socket.destroy(), this.patienceMs);
      }
    } catch {
      // The borrower has gone or was cut off, and reports that itself.
    }
    clearTimeout(timer);
    socket.destroy();
    this.#borrowers.delete(socket);
    if (turn) await ask("reset").finally(turn.release);
    // The cursors of a backup that was cut short hold a copy of the data.
    if (hasAsked && this.#database && this.#borrowers.size === 0) await pool.query("CLOSE ALL");
  }
}

/** A pool on the database of the process at the other end, unless that one does not lend it. */
export async function borrow(socket: Socket): Promise<{ pool: pg.Pool; close(): Promise<void> } | undefined> {
  const frames = framesOf(socket.on("error", () => {}));
  const nextFrame = () =>
    frames.next().then(
      ({ value }) => value,
      () => undefined,
    );
  socket.setTimeout(GREETING_TIMEOUT_MS, () => socket.destroy());
  if (!(await nextFrame())?.equals(GREETING)) return void socket.destroy();
  socket.setTimeout(0);

  const pool = poolOver(async (request) => {
    send(socket, typeof request === "string" ? new Uint8Array() : request);
    const reply = await nextFrame();
    if (!reply) throw new Error("the Crowfoot that has it open has closed the connection");
    return reply;
  });
  return { pool, close: () => pool.end().finally(() => socket.destroy()) };
}
