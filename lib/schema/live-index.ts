const NONE: readonly never[] = [];

/**
 * What a list of tables, or of other immutable things, holds, by key. It follows the list through its edits at the
 * cost of what changed. The entries under a key are in no particular order.
 */
export class LiveIndex<Source extends object, Entry> {
  #sources: readonly Source[] = [];
  readonly #entries = new Map<Source, readonly (readonly [string, Entry])[]>();
  readonly #lists = new Map<string, readonly Entry[]>();

  /** Each entry is an object of its own. */
  constructor(private readonly entriesOf: (source: Source) => Iterable<readonly [string, Entry]>) {}

  /** The same array for as long as its entries stay. */
  get(key: string): readonly Entry[] {
    return this.#lists.get(key) ?? NONE;
  }

  keys(): Iterable<string> {
    return this.#lists.keys();
  }

  /** Returns the keys whose entries have changed. */
  update(sources: readonly Source[]): Iterable<string> {
    const [before, after] = differingMiddles(this.#sources, sources);
    this.#sources = sources;
    const changes = new Map<string, { added: Entry[]; gone?: Set<Entry> }>();
    const changeOf = (key: string) => changes.get(key) ?? changes.set(key, { added: [] }).get(key)!;
    for (const source of before) {
      if (after.has(source)) continue;
      for (const [key, entry] of this.#entries.get(source)!) (changeOf(key).gone ??= new Set()).add(entry);
      this.#entries.delete(source);
    }
    for (const source of after) {
      if (before.has(source)) continue;
      const entries = [...this.entriesOf(source)];
      this.#entries.set(source, entries);
      for (const [key, entry] of entries) changeOf(key).added.push(entry);
    }
    for (const [key, { added, gone }] of changes) {
      const list = (gone ? this.get(key).filter((entry) => !gone.has(entry)) : this.get(key)).concat(added);
      if (list.length > 0) this.#lists.set(key, list);
      else this.#lists.delete(key);
    }
    return changes.keys();
  }
}

/** What is left of two lists without the start and the end that they share. */
function differingMiddles<Item>(a: readonly Item[], b: readonly Item[]): [Set<Item>, Set<Item>] {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return [new Set(a.slice(head, a.length - tail)), new Set(b.slice(head, b.length - tail))];
}
