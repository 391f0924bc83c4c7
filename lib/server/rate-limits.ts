import { createHash } from "node:crypto";
import {
  type RateLimiterAbstract,
  RateLimiterMemory,
  RateLimiterRedis,
  RateLimiterRes,
} from "rate-limiter-flexible";
import { counted } from "@/lib/schema/diagnostics";
import type { RedisLink } from "./cluster/redis-link";
import type { RateName, Rates } from "./rates";
import { Refusal } from "./refusal";

const USES: Record<RateName, string> = {
  "sign-in": "attempts to sign in",
  create: "new projects",
  convert: "conversions",
  introspect: "imports from a database",
  write: "comments, versions and links",
};

/** With Redis, all instances count together. Without it, or while it is down, each counts for itself. */
export class RateLimits {
  readonly #limiters = new Map<RateName, RateLimiterAbstract>();

  constructor(rates: Rates, redis?: RedisLink) {
    for (const [name, points] of Object.entries(rates) as [RateName, number][]) {
      if (points === 0) continue;
      const options = { points, duration: 60, keyPrefix: `${redis?.prefix}:rate:${name}` };
      const own = new RateLimiterMemory(options);
      this.#limiters.set(
        name,
        redis
          ? new RateLimiterRedis({ ...options, storeClient: redis.commands, insuranceLimiter: own })
          : own,
      );
    }
  }

  has(name: RateName): boolean {
    return this.#limiters.has(name);
  }

  /** Counts a use by `who`, and throws a `Refusal` if it is one too many. */
  async spend(name: RateName, who: string): Promise<void> {
    const limiter = this.#limiters.get(name);
    try {
      await limiter?.consume(keyOf(who));
    } catch (outcome) {
      if (!(outcome instanceof RateLimiterRes)) throw outcome;
      const seconds = Math.max(1, Math.ceil(outcome.msBeforeNext / 1000));
      const message = `Too many ${USES[name]}: the limit is ${limiter!.points} a minute. Try again in ${counted(seconds, "second")}.`;
      throw new Refusal(429, "rate-limited", message, { "Retry-After": String(seconds) });
    }
  }

  /** Takes back a use, such as a sign-in that turned out to have the right password. */
  async refund(name: RateName, who: string): Promise<void> {
    await this.#limiters.get(name)?.reward(keyOf(who));
  }
}

/** `who` may be an email address of any length, which has no place in Redis. */
const keyOf = (who: string) => createHash("sha256").update(who).digest("base64url").slice(0, 22);
