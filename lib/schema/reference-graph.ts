/** Tables as a graph whose edges are references, followed either way. Tables go by their `nameKey`. */
import type { Reference, Schema } from "./model";
import { nameKey } from "./names";

interface Step {
  readonly reference: Reference;
  readonly to: string;
}

type Graph = ReadonlyMap<string, readonly Step[]>;

/** How many joins longer than the shortest a path may be, and how many steps the search may take in all. */
const LONGEST_DETOUR = 3;
const MOST_STEPS = 200_000;

export const isForeignKey = ({ inactive, cardinality }: Reference) =>
  !inactive && cardinality !== "many-to-many";

const graphs = new WeakMap<readonly Reference[], Graph>();

function graphOf({ references }: Schema): Graph {
  const known = graphs.get(references);
  if (known) return known;
  const graph = new Map<string, Step[]>();
  const stepsFrom = (key: string) => graph.get(key) ?? graph.set(key, []).get(key)!;
  for (const reference of references) {
    const [from, to] = [nameKey(reference.from.table), nameKey(reference.to.table)];
    if (from === to) continue;
    stepsFrom(from).push({ reference, to });
    stepsFrom(to).push({ reference, to: from });
  }
  graphs.set(references, graph);
  return graph;
}

function distancesFrom(graph: Graph, keys: Iterable<string>, depth: number): Map<string, number> {
  const distances = new Map([...keys].map((key) => [key, 0]));
  for (const [key, distance] of distances) {
    if (distance >= depth) break;
    for (const { to } of graph.get(key) ?? []) if (!distances.has(to)) distances.set(to, distance + 1);
  }
  return distances;
}

/** The tables themselves, and those at most `depth` references away. */
export function neighbours(schema: Schema, tableKeys: Iterable<string>, depth: number): Set<string> {
  return new Set(distancesFrom(graphOf(schema), tableKeys, depth).keys());
}

/** Up to `limit` ways to join two tables, shortest first. Each is in order from `fromKey`, and visits no table twice. */
export function joinPaths(schema: Schema, fromKey: string, toKey: string, limit: number): Reference[][] {
  const graph = graphOf(schema);
  const remaining = distancesFrom(graph, [toKey], Infinity);
  const shortest = remaining.get(fromKey);
  if (!shortest) return [];
  const paths: Reference[][] = [];
  let steps = 0;
  for (let length = shortest; length <= shortest + LONGEST_DETOUR; length++) {
    const trail: { table: string; next: number; via?: Reference }[] = [{ table: fromKey, next: 0 }];
    const visited = new Set([fromKey]);
    // A shortest path is found without a wrong turn, so the limit on steps applies only after the first.
    while (trail.length > 0 && paths.length < limit && (paths.length === 0 || steps++ < MOST_STEPS)) {
      const here = trail.at(-1)!;
      const step = graph.get(here.table)![here.next++];
      if (!step) visited.delete(trail.pop()!.table);
      else if (step.to === toKey) {
        if (trail.length === length) paths.push([...trail.flatMap(({ via }) => via ?? []), step.reference]);
      } else if (!visited.has(step.to) && trail.length + remaining.get(step.to)! <= length) {
        visited.add(step.to);
        trail.push({ table: step.to, next: 0, via: step.reference });
      }
    }
  }
  return paths;
}
