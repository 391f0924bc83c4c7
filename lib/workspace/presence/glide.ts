import { equalityFlat } from "lib0/function";

/** For the first step after a rest, when there is no pace to go by. */
const FIRST_STEP_MS = 100;
const [SHORTEST_STEP_MS, LONGEST_STEP_MS] = [50, 600];

const reducedMotion = globalThis.matchMedia?.("(prefers-reduced-motion: reduce)");

/** Makes a steady movement of values that arrive in steps: each step takes as long as it took to come. */
export class Glide<Value extends { readonly [Part in keyof Value]: number }> {
  private start: Value;
  private startedAt = -Infinity;
  private duration = 0;

  constructor(private target: Value) {
    this.start = target;
  }

  to(target: Value, now: number, duration?: number): void {
    if (equalityFlat(target, this.target)) return;
    const gap = now - this.startedAt;
    const paced = gap > LONGEST_STEP_MS ? FIRST_STEP_MS : Math.max(SHORTEST_STEP_MS, gap);
    this.start = this.at(now);
    this.target = target;
    this.startedAt = now;
    this.duration = reducedMotion?.matches ? 0 : (duration ?? paced);
  }

  isMoving(now: number): boolean {
    return now < this.startedAt + this.duration;
  }

  at(now: number): Value {
    if (!this.isMoving(now)) return this.target;
    const share = (now - this.startedAt) / this.duration;
    const value: { -readonly [Part in keyof Value]: number } = { ...this.target };
    for (const part in value) value[part] = this.start[part] + (value[part] - this.start[part]) * share;
    return value as Value;
  }
}
