import pg from "pg";
import type { Prisma } from "./generated/client";

/** Locks that hold across instances. They have their own connections, so that waiting for one starves no query. */
export class Locks {
  readonly #pool: pg.Pool;

  constructor(like: pg.Pool) {
    this.#pool = new pg.Pool({ ...like.options, max: 4, connectionTimeoutMillis: 60_000 });
    // The other pool reports a server that has gone.
    this.#pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  }

  async hold<T>(name: string, work: () => Promise<T>): Promise<T> {
    const client = await this.#pool.connect();
    try {
      await client.query("BEGIN");
      await client.query("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", [name]);
      return await work();
    } finally {
      await client.query("ROLLBACK").then(() => client.release(), client.release);
    }
  }

  close(): Promise<void> {
    return this.#pool.end();
  }
}

/** For work that is one transaction: any other that asks under the same name, on any instance, waits for its end. */
export async function lockUntilCommit(tx: Prisma.TransactionClient, name: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`;
}
