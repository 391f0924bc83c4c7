import { LiveIndex } from "@/lib/schema/live-index";
import type { LocalContext } from "../context";

/**
 * For a rule that compares like with like across the schema, such as the columns of one name. It gives what `check`
 * finds in each group, in the order of their keys, and checks again only the groups that an edit touches.
 */
export function groupChecker<Source extends object, Entry, Found>(
  entriesOf: (source: Source) => Iterable<readonly [key: string, entry: Entry]>,
  check: (entries: readonly Entry[], context: LocalContext) => readonly Found[],
): (sources: readonly Source[], context: LocalContext) => Found[] {
  const index = new LiveIndex(entriesOf);
  const found = new Map<string, readonly Found[]>();
  let last: LocalContext | undefined;
  return (sources, context) => {
    const changed = index.update(sources);
    if (context !== last) found.clear();
    for (const key of context === last ? changed : index.keys()) {
      const entries = index.get(key);
      const results = entries.length > 0 ? check(entries, context) : [];
      if (results.length > 0) found.set(key, results);
      else found.delete(key);
    }
    last = context;
    return [...found.keys()].sort().flatMap((key) => found.get(key)!);
  };
}

/** An order that does not depend on which was edited last. */
export const sortedBy = <Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] =>
  items
    .map((item) => [keyOf(item), item] as const)
    .sort(([a], [b]) => Number(a > b) - Number(a < b))
    .map(([, item]) => item);
