import { BoxIndex } from "../box-index";
import { grown, overlaps, spanOf } from "../geometry";
import { sameEnd } from "../scene-edges";
import type { Box, EdgeEnd, Route, SceneEdge } from "../scene-types";
import { Lanes, type Segment, segmentsOf } from "./lanes";
import { CLEARANCE, type Obstacle, PathSearch, type Port } from "./path-search";
import { portOffsets, quickRoute } from "./quick-route";

export type RoutedEdge = Pick<SceneEdge, "id" | "from" | "to">;

/** In runs looked along. Past its budget an update draws the remaining lines, which are the longest, directly. */
const WORK_PER_UPDATE = 600_000;
const WORK_PER_LINE = 4000;
/** A line that is longer than this is never searched for. */
const LONGEST_SEARCHED = 100_000;
/** The cost, in pixels of line, of a side at which a different mark is already drawn. */
const SHARED_PORT = 320;

interface Line {
  readonly edge: RoutedEdge;
  readonly from: Box;
  readonly to: Box;
  readonly route: Route;
  readonly segments: readonly Segment[];
}

const sameSides = (a: Box, b: Box) => a.x === b.x && a.y === b.y && a.width === b.width;
const sameRoute = (a: Route, b: Route) =>
  a.length === b.length && a.every(({ x, y }, index) => x === b[index]!.x && y === b[index]!.y);
const lengthBetween = (a: Box, b: Box) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
const columnOf = ({ node, offsets }: EdgeEnd) => `${offsets.join()} ${node}`;

/** Finds lines that go around tables, and keeps them from one update to the next. */
export class Router {
  readonly #boxes = new Map<string, Obstacle>();
  readonly #obstacles = new BoxIndex<Obstacle>();
  readonly #lanes = new Lanes(this.#obstacles);
  readonly #lines = new Map<string, Line>();
  #workLeft = 0;

  /** Takes the whole diagram, and returns the routes that are new or changed. An edge with no box has none. */
  update(edges: Iterable<RoutedEdge>, boxes: ReadonlyMap<string, Box>): Map<string, Route> {
    const disturbed = this.#moveBoxes(boxes);
    const gone = new Set(this.#lines.keys());
    const pending: { edge: RoutedEdge; from: Box; to: Box; length: number }[] = [];
    for (const edge of edges) {
      const [from, to] = [this.#boxes.get(edge.from.node), this.#boxes.get(edge.to.node)];
      if (!from || !to) continue;
      gone.delete(edge.id);
      const line = this.#lines.get(edge.id);
      const isSame = line && sameEnd(line.edge.from, edge.from) && sameEnd(line.edge.to, edge.to);
      if (isSame && sameSides(line.from, from) && sameSides(line.to, to) && !disturbed.has(edge.id)) continue;
      this.#clearLanes(edge.id);
      pending.push({ edge, from, to, length: lengthBetween(from, to) });
    }
    for (const id of gone) {
      this.#clearLanes(id);
      this.#lines.delete(id);
    }

    this.#workLeft = WORK_PER_UPDATE;
    const haste = pending.length < 300 ? 1.1 : pending.length < 3000 ? 1.5 : 2.5;
    const changed = new Map<string, Route>();
    // Short lines have the least choice, so they choose first.
    for (const { edge, from, to } of pending.sort((a, b) => a.length - b.length)) {
      const before = this.#lines.get(edge.id);
      const line = this.#draw(edge, from, to, haste);
      this.#lines.set(edge.id, line);
      for (const segment of line.segments) this.#lanes.segments.add(segment);
      if (!before || !sameRoute(before.route, line.route)) changed.set(edge.id, line.route);
    }
    return changed;
  }

  /** Returns the edges that a box now stands on, or no longer does. */
  #moveBoxes(boxes: ReadonlyMap<string, Box>): Set<string> {
    const disturbed = new Set<string>();
    const disturb = (area: Box) => {
      for (const segment of this.#lanes.segments.touching(area))
        if (overlaps(segment, area)) disturbed.add(segment.edge);
    };
    // A table's own lines end on its sides, and stay if it only grows downwards.
    const underside = (box: Box) => grown(box, -1, CLEARANCE - 1);
    for (const [id, old] of this.#boxes) {
      const box = boxes.get(id);
      if (box && sameSides(old, box) && old.height === box.height) continue;
      this.#obstacles.remove(old);
      this.#boxes.delete(id);
      disturb(underside(old));
    }
    for (const [id, { x, y, width, height }] of boxes) {
      if (this.#boxes.has(id)) continue;
      const obstacle: Obstacle = { x, y, width, height, crowding: [0, 0, 0, 0] };
      this.#boxes.set(id, obstacle);
      this.#obstacles.add(obstacle);
      if (this.#lines.size > 0) disturb(underside(obstacle));
    }
    return disturbed;
  }

  #clearLanes(id: string): void {
    for (const segment of this.#lines.get(id)?.segments ?? []) this.#lanes.segments.remove(segment);
  }

  #draw(edge: RoutedEdge, from: Box, to: Box, haste: number): Line {
    const direct = quickRoute(edge, from, to);
    if (this.#workLeft <= 0 || !(lengthBetween(from, to) < LONGEST_SEARCHED))
      return { edge, from, to, route: direct, segments: [] };
    const target = columnOf(edge.to);
    const [fromOffset, toOffset] = portOffsets(edge);
    const start = this.#portAt(
      from,
      from.y + fromOffset,
      ({ edge: id }) => this.#lines.get(id)!.edge.to.node === edge.from.node,
    );
    const end = this.#portAt(to, to.y + toOffset, (segment) => segment.target !== target);
    const isFree = [...start.tolls, ...end.tolls].every((toll) => toll === 0);
    const first = isFree && this.#isClear(direct, from, to) ? direct : this.#search(start, end, haste);
    let { route, jams } = this.#lanes.spread(first ?? direct, target);
    if (first && jams.length > 0) {
      for (const [obstacle, side] of jams) obstacle.crowding[side]!++;
      const second = this.#search(start, end, haste);
      const detour = second && this.#lanes.spread(second, target);
      if (detour && detour.jams.length < jams.length) ({ route, jams } = detour);
    }
    return { edge, from, to, route, segments: segmentsOf(edge.id, target, route) };
  }

  /** Marks of lines that arrive and lines that leave would be drawn over each other, so they take opposite sides. */
  #portAt(box: Box, y: number, clashes: (segment: Segment) => boolean): Port {
    const tollAt = (x: number) => (this.#lanes.segments.within(x, y, x, y).some(clashes) ? SHARED_PORT : 0);
    return { box, y, tolls: [tollAt(box.x), tollAt(box.x + box.width)] };
  }

  #search(start: Port, end: Port, haste: number): Route | undefined {
    const search = new PathSearch(this.#obstacles, start, end, haste);
    const path = search.find(WORK_PER_LINE);
    this.#workLeft -= search.work;
    return path;
  }

  #isClear(route: Route, from: Box, to: Box): boolean {
    return route.slice(1).every((end, index) => {
      const span = spanOf(route[index]!, end);
      const area = grown(span, CLEARANCE - 1);
      return this.#obstacles
        .touching(area)
        .every((box) => (box === from || box === to) && !overlaps(box, span));
    });
  }
}
