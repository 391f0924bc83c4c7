import { evaluate, type Row } from "../checks/evaluate";
import type { Link, Plan } from "../plan/plan";
import { KNOT_ROWS, type SampleValue } from "../result";
import type { Field } from "../values/field";
import type { Random } from "../values/random";
import type { Store } from "./store";

function countBelow(sorted: readonly number[], end: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < end) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Chooses the row that a link leads to. */
export class Parents {
  /** The position chosen for the row in hand, or -1. */
  chosen = -1;
  /** Where a key is made of links alone: the product of the sizes of those before this one. */
  stride?: number;
  /** The link's fields whose values are settled before it chooses. */
  readonly bound: readonly Field[];
  readonly #candidates = new Map<string, number[]>();
  readonly #isShared: boolean;
  #indexed = 0;
  #turn = 0;

  constructor(
    readonly link: Link,
    private readonly plan: Plan,
    readonly store: Store | undefined,
    readonly owned: readonly Field[],
  ) {
    this.bound = link.fields.filter((field) => !owned.includes(field));
    // A tenant's key is part of the keys of others, whose rows must often agree on it.
    this.#isShared =
      owned.length === 1 && plan.referenced.has(owned[0]!) && !owned[0]!.isUnique && plan.referenced.size > 1;
  }

  get isSelf(): boolean {
    return this.link.parent === this.plan;
  }

  targetOf(field: Field): Field {
    return this.link.targets[this.link.fields.indexOf(field)]!;
  }

  valueAt(position: number, field: Field): SampleValue | undefined {
    return this.store!.columns[this.targetOf(field).at]![position];
  }

  /** The positions that agree with the row so far, in order. Without a list, all do. */
  #matching(row: Row): readonly number[] | undefined {
    const { link, bound } = this;
    const store = this.store!;
    if (bound.length === 0 && !link.filter && link.targets.every(({ isRequired }) => isRequired))
      return undefined;
    for (; this.#indexed < store.count; this.#indexed++) {
      const position = this.#indexed;
      if (link.fields.some((field) => this.valueAt(position, field) === null)) continue;
      if (link.filter && evaluate(link.filter, store.read(position)) !== true) continue;
      const key = bound.map((field) => this.valueAt(position, field)).join("\0");
      if (!this.#candidates.get(key)?.push(position)) this.#candidates.set(key, [position]);
    }
    return this.#candidates.get(bound.map(({ at }) => row[at]).join("\0")) ?? [];
  }

  choose(row: Row, position: number, attempt: number, random: Random): number {
    if (!this.store) return -1;
    const list = this.#matching(row);
    const isKnotted =
      this.plan.knot !== undefined &&
      this.plan.knot === this.link.parent!.knot &&
      this.link.timing !== "late";
    const end = isKnotted ? (Math.floor(position / KNOT_ROWS) + 1) * KNOT_ROWS : Infinity;
    const count = list ? countBelow(list, end) : Math.min(this.store.count, end);
    if (count === 0) return -1;
    const index = this.#index(count, position, attempt, random, isKnotted);
    return list ? list[index]! : index;
  }

  #index(count: number, position: number, attempt: number, random: Random, isKnotted: boolean): number {
    const { stride } = this;
    if (attempt === 0 && (isKnotted || position === 0) && !this.isSelf) return position % count;
    if (this.isSelf && stride && attempt === 0) return count - 1;
    if (stride === 1 && attempt === 0) return Math.max(position, this.#turn) % count;
    if (stride === 1 && attempt % 2 === 1) return (this.#turn = Math.max(position, this.#turn) + 1) % count;
    if (stride && attempt === 0) return (Math.floor(position / stride) + (position % stride)) % count;
    return random.below(this.#isShared && attempt < 3 ? Math.ceil(Math.sqrt(count)) : count);
  }
}
