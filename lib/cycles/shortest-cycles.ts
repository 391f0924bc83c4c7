import type { Table } from "@/lib/schema/model";
import type { Link } from "./links";

interface Vertex {
  readonly leaving: Link[];
  /** Where each of `leaving` leads. */
  readonly targets: Vertex[];
  readonly sources: Vertex[];
  /** How many of the targets, and of the sources, are not gone. */
  exits: number;
  entries: number;
  isGone: boolean;
  isOnTrail: boolean;
  /** The fewest links from here to `start`. */
  distance: number;
  start?: Vertex;
}

/** The number of cycles can grow as the factorial of the number of tables, so a search has this many steps. */
const stepsFor = (links: readonly Link[]) => 200_000 + 4 * links.length;

function verticesOf(links: readonly Link[]): Vertex[] {
  const vertices = new Map<Table, Vertex>();
  const vertexOf = (table: Table) => {
    let vertex = vertices.get(table);
    if (vertex) return vertex;
    vertex = {
      leaving: [],
      targets: [],
      sources: [],
      exits: 0,
      entries: 0,
      isGone: false,
      isOnTrail: false,
      distance: 0,
    };
    vertices.set(table, vertex);
    return vertex;
  };
  for (const link of links) {
    const from = vertexOf(link.from);
    const to = vertexOf(link.to);
    from.leaving.push(link);
    from.exits = from.targets.push(to);
    to.entries = to.sources.push(from);
  }
  return [...vertices.values()];
}

/** Takes the vertex out, and all that this leaves with no way in or no way out. A ring goes at once. */
function remove(first: Vertex): void {
  const going = [first];
  for (const vertex of going) {
    if (vertex.isGone) continue;
    vertex.isGone = true;
    for (const to of vertex.targets) if (--to.entries === 0) going.push(to);
    for (const from of vertex.sources) if (--from.exits === 0) going.push(from);
  }
}

/**
 * The `limit` shortest cycles among the links of one strongly connected component, which has no link from a table to
 * itself. There is always one. Unless `isCapped`, they are all that there are.
 */
export function shortestCycles(
  links: readonly Link[],
  limit: number,
): { cycles: Link[][]; isCapped: boolean } {
  /** In order of length, and one more than is asked for, to know that there are more. */
  const found: Link[][] = [];
  const tooLong = () => found[limit]?.length ?? Infinity;
  let steps = stepsFor(links);
  const isSpent = () => steps < 0 && found.length > 0;

  /** Returns the length of the shortest cycle through `start`. Unless `fully`, it measures no further than that needs. */
  function measureTo(start: Vertex, fully: boolean): number {
    Object.assign(start, { start, distance: 0 });
    let shortest = Infinity;
    const reached = [start];
    for (const { sources, distance } of reached) {
      if (distance + 1 >= tooLong()) break;
      steps -= sources.length;
      for (const from of sources) {
        if (from === start) shortest = Math.min(shortest, distance + 1);
        if (from.isGone || from.start === start) continue;
        from.start = start;
        from.distance = distance + 1;
        reached.push(from);
      }
      if (!fully && shortest < Infinity) break;
    }
    return shortest;
  }

  /** Keeps the cycles of just this length, and returns the next length that one could have. */
  function search(start: Vertex, length: number): number {
    let longer = Infinity;
    const trail: { vertex: Vertex; next: number; via?: Link }[] = [{ vertex: start, next: 0 }];
    for (let here; (here = trail.at(-1)); steps--) {
      const link = length < tooLong() && !isSpent() ? here.vertex.leaving[here.next] : undefined;
      const to = here.vertex.targets[here.next++];
      if (!link || !to) trail.pop()!.vertex.isOnTrail = false;
      else if (to === start) {
        if (trail.length < length) continue;
        const cycle = [...trail.slice(1).map(({ via }) => via!), link];
        found.splice(found.findLastIndex((it) => it.length <= length) + 1, 0, cycle);
        found.length = Math.min(found.length, limit + 1);
      } else if (to.start === start && !to.isOnTrail) {
        const least = trail.length + to.distance;
        if (least > length) longer = Math.min(longer, least);
        else {
          to.isOnTrail = true;
          trail.push({ vertex: to, next: 0, via: link });
        }
      }
    }
    return longer;
  }

  function* starts(leastLength: number) {
    const isDone = () => isSpent() || tooLong() <= leastLength;
    for (const start of isDone() ? [] : verticesOf(links)) {
      if (isDone()) return;
      if (start.isGone) continue;
      yield start;
      remove(start);
    }
  }

  // A table's shortest cycles are found without a wrong turn, so all have theirs before longer ones use up the steps.
  for (const start of starts(2)) search(start, measureTo(start, false));
  for (const start of starts(3))
    for (let length = measureTo(start, true) + 1; length < tooLong() && !isSpent();)
      length = search(start, length);
  return { cycles: found.slice(0, limit), isCapped: found.length > limit || isSpent() };
}
