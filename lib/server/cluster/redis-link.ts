import { Redis } from "ioredis";
import { log, logProblem } from "../log";

/** The connections to Redis. Nothing waits for it: while it is down, a command fails at once. */
export class RedisLink {
  readonly commands: Redis;
  readonly #clients: Redis[] = [];
  readonly #whenUp: (() => void)[] = [];
  #wasDown = false;

  constructor(
    private readonly url: string,
    /** Keeps apart the installations that share a Redis. */
    readonly prefix: string,
  ) {
    this.commands = this.connect();
  }

  get isUp(): boolean {
    return this.#clients.every((client) => client.status === "ready");
  }

  connect(): Redis {
    const client = new Redis(this.url, {
      enableOfflineQueue: false,
      autoResubscribe: false,
      maxRetriesPerRequest: 0,
      commandTimeout: 5000,
      keepAlive: 10_000,
      retryStrategy: (attempt) => Math.min(attempt * 100, 2000),
    });
    this.#clients.push(client);
    client.on("error", (error) => {
      if (!this.#wasDown)
        logProblem("Redis cannot be reached, so instances hear of each other's edits late", error);
      this.#wasDown = true;
    });
    client.on("ready", () => {
      if (!this.isUp) return;
      log(this.#wasDown ? "warn" : "info", "Redis is connected");
      this.#wasDown = false;
      for (const listener of this.#whenUp) listener();
    });
    return client;
  }

  /** Called each time that all connections have come up. Subscriptions are then to be made again. */
  onUp(listener: () => void): void {
    this.#whenUp.push(listener);
  }

  close(): void {
    for (const client of this.#clients) client.disconnect();
  }
}
