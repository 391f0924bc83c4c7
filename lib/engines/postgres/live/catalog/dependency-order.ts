/**
 * Keeps the given order, except that what an item needs moves ahead of it, as pg_dump does.
 * `needs[i]` lists the positions of the items that item `i` needs. A cycle is cut where it closes.
 */
export function inDependencyOrder<Item>(
  items: readonly Item[],
  needs: readonly (readonly number[])[],
): Item[] {
  const edges = withoutCycles(needs);
  const waitingOn = items.map(() => 0);
  for (const needed of edges.flat()) waitingOn[needed]!++;

  // From the end backwards, always the last item that nothing unplaced needs.
  const reversed: Item[] = [];
  for (let last = items.length - 1; last >= 0; last--) {
    const ready = waitingOn[last] === 0 ? [last] : [];
    for (let next = ready.pop(); next !== undefined; next = ready.pop()) {
      reversed.push(items[next]!);
      for (const needed of edges[next]!) if (--waitingOn[needed]! === 0 && needed > last) ready.push(needed);
      ready.sort((a, b) => a - b);
    }
  }
  return reversed.reverse();
}

function withoutCycles(needs: readonly (readonly number[])[]): number[][] {
  const kept: number[][] = [];
  const onPath = new Set<number>();
  const stack = needs.map((_, item) => ({ item, leaving: false })).reverse();
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { item, leaving } = step;
    if (leaving) onPath.delete(item);
    if (kept[item]) continue;
    onPath.add(item);
    kept[item] = needs[item]!.filter((needed) => !onPath.has(needed));
    stack.push({ item, leaving: true });
    for (const needed of kept[item]) if (!kept[needed]) stack.push({ item: needed, leaving: false });
  }
  return kept;
}
