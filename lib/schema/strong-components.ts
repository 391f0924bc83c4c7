interface Visit<Item> {
  readonly item: Item;
  readonly order: number;
  readonly needs: readonly Item[];
  next: number;
  /** The earliest visit that it leads back to. */
  low: number;
  isPlaced: boolean;
}

/**
 * The groups whose items all lead to one another, each after those that it needs. An item in no cycle is a group by
 * itself. This is Tarjan's algorithm with a stack of its own, since a chain can be thousands of tables long.
 */
export function strongComponents<Item>(
  items: Iterable<Item>,
  needsOf: (item: Item) => readonly Item[],
): Item[][] {
  const components: Item[][] = [];
  const visits = new Map<Item, Visit<Item>>();
  const trail: Visit<Item>[] = [];
  const unplaced: Visit<Item>[] = [];
  const enter = (item: Item) => {
    const order = visits.size;
    const visit = { item, order, needs: needsOf(item), next: 0, low: order, isPlaced: false };
    visits.set(item, visit);
    trail.push(visit);
    unplaced.push(visit);
  };
  for (const root of items) {
    if (!visits.has(root)) enter(root);
    for (let here; (here = trail.at(-1));) {
      if (here.next < here.needs.length) {
        const item = here.needs[here.next++]!;
        const seen = visits.get(item);
        if (!seen) enter(item);
        else if (!seen.isPlaced) here.low = Math.min(here.low, seen.order);
        continue;
      }
      trail.pop();
      const before = trail.at(-1);
      if (before) before.low = Math.min(before.low, here.low);
      if (here.low < here.order) continue;
      const members = unplaced.splice(unplaced.lastIndexOf(here));
      for (const member of members) member.isPlaced = true;
      components.push(members.map(({ item }) => item));
    }
  }
  return components;
}
