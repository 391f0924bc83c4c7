import { sameItems } from "@/lib/schema/same-items";
import { BoxIndex } from "../box-index";
import { grown, overlaps, spanOf } from "../geometry";
import { sameEnd } from "../scene-edges";
import type { Box, EdgeEnd, Point, Route, SceneEdge } from "../scene-types";
import { Lanes, type Segment, segmentsOf } from "./lanes";
import { type Obstacle, PathSearch, type Port, ROOMY, TIGHT } from "./path-search";
import { directRoutes, portOffsets, quickRoute } from "./quick-route";

export type RoutedEdge = Pick<SceneEdge, "id" | "from" | "to">;

/** In runs looked along. Past its budget an update draws the remaining lines, which are the longest, directly. */
const WORK_PER_UPDATE = 700_000;
/** Looking at this many other segments takes as long as looking along one run. */
const SEGMENTS_PER_RUN = 25;
const WORK_PER_LINE = 4000;
/** How greedy the search is, by how many lines are drawn at once. */
const HASTE = { few: 1.15, many: 1.9, thousands: 3 };
/** A line this long is always searched for in haste: nobody can tell whether it is the shortest. */
const LONG_LINE = 2500;
/** Up to this many lines are drawn a second time, when each can see those that came after it. */
const MOST_REDRAWN = 400;
/** A line that is longer than this is never searched for. */
const LONGEST_SEARCHED = 100_000;
/** The cost, in pixels of line, of a side at which a different mark is already drawn. */
const SHARED_PORT = 450;
const CORNER = 50;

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
const lengthBetween = (a: Point, b: Point) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
const lengthOf = (route: Route) =>
  route.slice(1).reduce((sum, point, index) => sum + lengthBetween(route[index]!, point), 0);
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
    const haste =
      HASTE[pending.length <= MOST_REDRAWN ? "few" : pending.length < 3000 ? "many" : "thousands"];
    const before = pending.map(({ edge }) => [edge.id, this.#lines.get(edge.id)?.route] as const);
    // Short lines have the least choice, so they choose first.
    pending.sort((a, b) => a.length - b.length);
    for (const { edge, from, to } of pending) this.#keep(this.#draw(edge, from, to, haste));
    const isCheap = WORK_PER_UPDATE - this.#workLeft < WORK_PER_UPDATE / 100;
    if (isCheap && pending.length <= MOST_REDRAWN)
      for (const { edge, from, to } of pending) {
        this.#clearLanes(edge.id);
        this.#keep(this.#draw(edge, from, to, haste));
      }

    const changed = new Map<string, Route>();
    for (const [id, old] of before) {
      const { route } = this.#lines.get(id)!;
      if (!old || !sameRoute(old, route)) changed.set(id, route);
    }
    return changed;
  }

  /** Returns the edges that a box now stands in the way of, or no longer does. */
  #moveBoxes(boxes: ReadonlyMap<string, Box>): Set<string> {
    const disturbed = new Set<string>();
    const disturb = (id: string, box: Box) => {
      const area = grown(box, ROOMY.clearance - 1);
      for (const segment of this.#lanes.segments.touching(area)) {
        // A table's own lines end on its sides, and stay if it only grows downwards.
        const { from, to } = this.#lines.get(segment.edge)!.edge;
        const isOwn = from.node === id || to.node === id;
        if (!isOwn || overlaps(segment, grown(area, -ROOMY.clearance, 0))) disturbed.add(segment.edge);
      }
    };
    for (const [id, old] of this.#boxes) {
      const box = boxes.get(id);
      if (box && sameSides(old, box) && old.height === box.height) continue;
      this.#obstacles.remove(old);
      this.#boxes.delete(id);
      disturb(id, old);
    }
    for (const [id, { x, y, width, height }] of boxes) {
      if (this.#boxes.has(id)) continue;
      const obstacle: Obstacle = { x, y, width, height, crowding: [0, 0, 0, 0] };
      this.#boxes.set(id, obstacle);
      this.#obstacles.add(obstacle);
      if (this.#lines.size > 0) disturb(id, obstacle);
    }
    return disturbed;
  }

  #keep(line: Line): void {
    this.#lines.set(line.edge.id, line);
    for (const segment of line.segments) this.#lanes.segments.add(segment);
  }

  #clearLanes(id: string): void {
    for (const segment of this.#lines.get(id)?.segments ?? []) this.#lanes.segments.remove(segment);
  }

  #draw(edge: RoutedEdge, from: Box, to: Box, haste: number): Line {
    if (this.#workLeft <= 0 || !(lengthBetween(from, to) < LONGEST_SEARCHED))
      return { edge, from, to, route: quickRoute(edge, from, to), segments: [] };
    const target = columnOf(edge.to);
    const [fromOffset, toOffset] = portOffsets(edge);
    const start = this.#portAt(edge, "from", from, fromOffset);
    const end = this.#portAt(edge, "to", to, toOffset);
    const tollOf = (route: Route) =>
      start.tolls[route[0]!.x === from.x ? 0 : 1] + end.tolls[route.at(-1)!.x === to.x ? 0 : 1];
    const spreadOut = (path: Route) => {
      const workBefore = this.#lanes.work;
      const { route, jams, cost } = this.#lanes.spread(path, target);
      this.#workLeft -= (this.#lanes.work - workBefore) / SEGMENTS_PER_RUN;
      return { route, jams, cost: cost + tollOf(route) + lengthOf(route) + route.length * CORNER };
    };

    const direct = directRoutes(edge, from, to).filter((route) => this.#isClear(route, from, to));
    const options = direct.map(spreadOut);
    const search = () => {
      const path = this.#search(
        start,
        end,
        lengthBetween(from, to) > LONG_LINE ? Math.max(haste, HASTE.many) : haste,
      );
      if (path) options.push(spreadOut(path));
    };
    const best = () => options.reduce((a, b) => (b.cost < a.cost ? b : a));
    if (direct.every((route) => tollOf(route) > 0)) search();
    if (options.length > 0 && best().jams.length > 0) {
      for (const [obstacle, side] of best().jams) obstacle.crowding[side]!++;
      if (haste < HASTE.thousands) search();
    }
    const route = options.length > 0 ? best().route : quickRoute(edge, from, to);
    return { edge, from, to, route, segments: segmentsOf(edge.id, target, route) };
  }

  /** Different marks at one row would be drawn over each other, so they prefer opposite sides. */
  #portAt(edge: RoutedEdge, role: "from" | "to", box: Box, offset: number): Port {
    const end = edge[role];
    const isMany = ({ mark }: EdgeEnd) => mark.endsWith("many");
    const clashes = (segment: Segment) => {
      const other = this.#lines.get(segment.edge)!.edge[role];
      return (
        other.node !== end.node || !sameItems(other.offsets, end.offsets) || isMany(other) !== isMany(end)
      );
    };
    const [top, bottom] = [
      box.y + Math.min(offset, end.offsets[0]!),
      box.y + Math.max(offset, end.offsets.at(-1)!),
    ];
    const tollAt = (x: number) => {
      const others = this.#lanes.segments.within(x, top, x, bottom);
      this.#workLeft -= others.length / SEGMENTS_PER_RUN;
      return others.some(clashes) ? SHARED_PORT : 0;
    };
    return { box, y: box.y + offset, tolls: [tollAt(box.x), tollAt(box.x + box.width)] };
  }

  #search(start: Port, end: Port, haste: number): Route | undefined {
    for (const spacing of [ROOMY, TIGHT]) {
      const search = new PathSearch(
        this.#obstacles,
        start,
        end,
        spacing,
        spacing === TIGHT ? 2 * haste : haste,
      );
      const path = search.find(WORK_PER_LINE);
      this.#workLeft -= search.work;
      if (path) return path;
    }
    return undefined;
  }

  #isClear(route: Route, from: Box, to: Box): boolean {
    return route.slice(1).every((end, index) => {
      const span = spanOf(route[index]!, end);
      const area = grown(span, ROOMY.clearance - 1);
      return this.#obstacles
        .touching(area)
        .every((box) => (box === from || box === to) && !overlaps(box, span));
    });
  }
}
