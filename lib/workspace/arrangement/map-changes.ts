export interface MapChanges<Value> {
  readonly set: readonly (readonly [string, Value])[];
  readonly deleted: readonly string[];
}

/** What differs between two maps whose unchanged values are the same objects. */
export function mapChanges<Value>(
  before: ReadonlyMap<string, Value>,
  after: ReadonlyMap<string, Value>,
): MapChanges<Value> {
  const set: [string, Value][] = [];
  const deleted: string[] = [];
  if (before === after) return { set, deleted };
  for (const [key, value] of after) if (before.get(key) !== value) set.push([key, value]);
  for (const key of before.keys()) if (!after.has(key)) deleted.push(key);
  return { set, deleted };
}

export const isUnchanged = ({ set, deleted }: MapChanges<unknown>) => !set.length && !deleted.length;

export function applyMapChanges<Value>(map: Map<string, Value>, { set, deleted }: MapChanges<Value>): void {
  for (const key of deleted) map.delete(key);
  for (const [key, value] of set) map.set(key, value);
}

/** Puts `before`'s values back into `after` where they are equal, and gives `before` itself if all are. */
export function keepIdentity<Value>(
  before: ReadonlyMap<string, Value>,
  after: Map<string, Value>,
  equal: (a: Value, b: Value) => boolean,
): ReadonlyMap<string, Value> {
  let kept = 0;
  for (const [key, value] of after) {
    const old = before.get(key);
    if (old === undefined || !equal(old, value)) continue;
    after.set(key, old);
    kept++;
  }
  return kept === before.size && kept === after.size ? before : after;
}
