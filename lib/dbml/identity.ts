import { referenceKey } from "@/lib/schema/elements";
import { EMPTY_SCHEMA, type Reference, type Schema } from "@/lib/schema/model";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import { sameItems } from "@/lib/schema/same-items";

type Element = QualifiedName | Reference;
type Lists = Record<string, readonly Element[]>;

const keyOf = (element: Element) => ("from" in element ? referenceKey(element) : nameKey(element));

function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => Object.hasOwn(b, key) && equal(value, b[key as keyof typeof b]))
  );
}

/** Swaps each element, list and schema that equals its last version for that version, so that `===` finds changes. */
export class Identities {
  private previous = EMPTY_SCHEMA;
  /** The version that was handed out for an element, which spares comparing the two again. */
  private readonly handedOut = new WeakMap<Element, Element>();

  keep(next: Schema): Schema {
    const lists = Object.keys(EMPTY_SCHEMA).map((key) => [
      key,
      this.keepList((this.previous as unknown as Lists)[key]!, (next as unknown as Lists)[key]!),
    ]);
    const schema: Schema = { ...next, ...Object.fromEntries(lists) };
    const changed = lists.some(([key, list]) => list !== this.previous[key as keyof Schema]);
    if (changed || !equal(schema, this.previous)) this.previous = schema;
    return this.previous;
  }

  private keepList(old: readonly Element[], next: readonly Element[]): readonly Element[] {
    if (old.length === 0) return next.length === 0 ? old : next;
    const kept = next.map((element, at) =>
      element === old[at] ? element : (this.handedOut.get(element) ?? element),
    );
    let start = 0;
    while (start < kept.length && kept[start] === old[start]) start++;
    let [end, oldEnd] = [kept.length, old.length];
    while (end > start && oldEnd > start && kept[end - 1] === old[oldEnd - 1])
      [end, oldEnd] = [end - 1, oldEnd - 1];

    const fresh = new Set(kept.slice(start, end));
    const gone = old.slice(start, oldEnd).filter((element) => !fresh.delete(element));
    const byKey = new Map(gone.map((element) => [keyOf(element), element]));
    for (let at = start; at < end; at++) {
      const before = fresh.has(kept[at]!) && byKey.get(keyOf(kept[at]!));
      if (before && equal(before, kept[at])) this.handedOut.set(next[at]!, (kept[at] = before));
    }
    return sameItems(kept, old) ? old : kept;
  }
}
