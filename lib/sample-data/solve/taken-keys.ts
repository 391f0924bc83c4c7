import { evaluate, type Row } from "../checks/evaluate";
import { fieldsOf } from "../checks/formula";
import type { UniqueRule } from "../plan/plan";
import { hashOf } from "../values/random";

/** The keys that a unique rule has seen, as hashes of 52 bits. Two keys with one hash only cost another draw. */
export class TakenKeys {
  #slots = new Float64Array(64);
  #size = 0;
  /** That of the row last asked about, or 0 if the rule does not apply to it. */
  #pending = 0;

  constructor(readonly rule: UniqueRule) {}

  #hash(row: Row): number {
    const { parts, where, nullsAreEqual } = this.rule;
    const applies = where ? evaluate(where, row) : true;
    if (applies !== undefined && !applies) return 0;
    let [high, low] = [1, 2];
    for (const { formula, prefix, ignoresCase } of parts) {
      const outcome = evaluate(formula, row);
      if (outcome === null && !nullsAreEqual && formula.kind === "field") return 0;
      let text = String(outcome === undefined ? fieldsOf(formula).map(({ at }) => row[at]) : outcome).slice(
        0,
        prefix,
      );
      if (ignoresCase) text = text.toLowerCase().trimEnd();
      [high, low] = [hashOf(high + text.length, text), hashOf(low ^ high, text)];
    }
    return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
  }

  #slotOf(hash: number): number {
    const mask = this.#slots.length - 1;
    let slot = hash & mask;
    while (this.#slots[slot] !== 0 && this.#slots[slot] !== hash) slot = (slot + 1) & mask;
    return slot;
  }

  isFree(row: Row): boolean {
    this.#pending = this.#hash(row);
    return this.#pending === 0 || this.#slots[this.#slotOf(this.#pending)] === 0;
  }

  /** Takes the key that was last found free. */
  take(): void {
    if (this.#pending === 0) return;
    this.#slots[this.#slotOf(this.#pending)] = this.#pending;
    if (++this.#size * 2 < this.#slots.length) return;
    const old = this.#slots;
    this.#slots = new Float64Array(old.length * 2);
    for (const hash of old) if (hash !== 0) this.#slots[this.#slotOf(hash)] = hash;
  }
}
