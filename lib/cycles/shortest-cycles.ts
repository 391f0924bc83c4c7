import type { Table } from "@/lib/schema/model";
import type { Link } from "./links";

interface Vertex {
  readonly leaving: Edge[];
  readonly arriving: Edge[];
  /** How many of each have a vertex at their other end that is not gone. */
  exits: number;
  entries: number;
  isGone: boolean;
  isOnTrail: boolean;
  /** The fewest links from here to `start`. */
  distance: number;
  start?: Vertex;
}

interface Edge {
  readonly link: Link;
  readonly from: Vertex;
  readonly to: Vertex;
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
      arriving: [],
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
    const edge = { link, from: vertexOf(link.from), to: vertexOf(link.to) };
    edge.from.exits = edge.from.leaving.push(edge);
    edge.to.entries = edge.to.arriving.push(edge);
  }
  return [...vertices.values()];
}

/** Takes the vertex out, and all that this leaves with no way in or no way out. A ring goes at once. */
function remove(first: Vertex): void {
  const going = [first];
  for (const vertex of going) {
    if (vertex.isGone) continue;
    vertex.isGone = true;
    for (const { to } of vertex.leaving) if (--to.entries === 0) going.push(to);
    for (const { from } of vertex.arriving) if (--from.exits === 0) going.push(from);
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

  function measureTo(start: Vertex): void {
    Object.assign(start, { start, distance: 0 });
    const reached = [start];
    for (const { arriving, distance } of reached) {
      if (distance + 2 >= tooLong()) break;
      steps -= arriving.length;
      for (const { from } of arriving) {
        if (from.isGone || from.start === start) continue;
        from.start = start;
        from.distance = distance + 1;
        reached.push(from);
      }
    }
  }

  /** Keeps the cycles of just this length, and returns the next length that one could have. */
  function search(start: Vertex, length: number): number {
    let longer = Infinity;
    const trail: { vertex: Vertex; next: number; via?: Link }[] = [{ vertex: start, next: 0 }];
    for (let here; (here = trail.at(-1)); steps--) {
      const edge = length < tooLong() && !isSpent() ? here.vertex.leaving[here.next++] : undefined;
      if (!edge) trail.pop()!.vertex.isOnTrail = false;
      else if (edge.to === start) {
        if (trail.length < length) continue;
        const cycle = [...trail.slice(1).map(({ via }) => via!), edge.link];
        found.splice(found.findLastIndex((it) => it.length <= length) + 1, 0, cycle);
        found.length = Math.min(found.length, limit + 1);
      } else if (edge.to.start === start && !edge.to.isOnTrail) {
        const least = trail.length + edge.to.distance;
        if (least > length) longer = Math.min(longer, least);
        else {
          edge.to.isOnTrail = true;
          trail.push({ vertex: edge.to, next: 0, via: edge.link });
        }
      }
    }
    return longer;
  }

  for (const start of verticesOf(links)) {
    if (isSpent() || tooLong() === 2) break;
    if (start.isGone) continue;
    measureTo(start);
    for (let length = 2; length < tooLong() && !isSpent();) length = search(start, length);
    remove(start);
  }
  return { cycles: found.slice(0, limit), isCapped: found.length > limit || isSpent() };
}
