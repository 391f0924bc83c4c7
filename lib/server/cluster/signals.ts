import { randomUUID } from "node:crypto";
import type { ServerMessage } from "@/lib/project/protocol";
import { logProblem } from "../log";
import type { RedisLink } from "./redis-link";

export type Signal =
  | { readonly kind: "announce"; readonly projectId: string; readonly message: ServerMessage }
  | { readonly kind: "review"; readonly projectId?: string; readonly userId?: string };

const MOST_UNSENT = 1000;

/** What one instance tells the others apart from edits. What cannot be sent is sent once Redis is back. */
export class Signals {
  readonly #sender = randomUUID();
  readonly #channel: string;
  #unsent: Signal[] = [];

  constructor(
    private readonly redis: RedisLink,
    receive: (signal: Signal) => void,
  ) {
    this.#channel = `${redis.prefix}:signals`;
    const subscriber = redis.connect();
    subscriber.on("message", (_channel, text) => {
      const { sender, signal } = JSON.parse(text);
      if (sender !== this.#sender) receive(signal);
    });
    redis.onUp(() => {
      subscriber.subscribe(this.#channel).then(
        // Whatever was said before this moment has been missed.
        () => receive({ kind: "review" }),
        (error) => logProblem("Cannot listen to other instances", error),
      );
      for (const signal of this.#unsent.splice(0)) void this.send(signal);
    });
  }

  async send(signal: Signal): Promise<void> {
    try {
      await this.redis.commands.publish(this.#channel, JSON.stringify({ sender: this.#sender, signal }));
    } catch {
      if (this.#unsent.push(signal) > MOST_UNSENT) this.#unsent = [{ kind: "review" }];
    }
  }
}
