import { quickRoute } from "@/lib/diagram/routing/quick-route";
import type { Box, EdgeEnd, Route, SceneEdge } from "@/lib/diagram/scene-types";
import type { Remote } from "../remote";
import type { Line } from "../state";
import { isUnchanged, keepIdentity, mapChanges } from "./map-changes";
import type { RoutingSession } from "./routing-session";

interface Geometry {
  readonly edges: ReadonlyMap<string, SceneEdge>;
  readonly boxes: ReadonlyMap<string, Box>;
}

const NOTHING: Geometry = { edges: new Map(), boxes: new Map() };

function sameEnd(a: EdgeEnd, inA: Geometry, b: EdgeEnd, inB: Geometry): boolean {
  const [boxA, boxB] = [inA.boxes.get(a.node), inB.boxes.get(b.node)];
  if (a === b && boxA === boxB) return true;
  return (
    boxA?.x === boxB?.x &&
    boxA?.y === boxB?.y &&
    boxA?.width === boxB?.width &&
    String(a.offsets) === String(b.offsets)
  );
}

/** Whether a route made for `then` still meets its rows in `now`. */
function stillFits(edge: SceneEdge, now: Geometry, then: Geometry): boolean {
  const old = then.edges.get(edge.id);
  return !!old && sameEnd(edge.from, now, old.from, then) && sameEnd(edge.to, now, old.to, then);
}

/** Gives every edge a line at once, and replaces it by one that goes round the tables when the worker has that. */
export class Routing {
  isBusy = false;
  private lines: ReadonlyMap<string, Line> = new Map();
  private hasNewRoutes = false;
  private wanted = NOTHING;
  private routed = NOTHING;
  private readonly routes = new Map<string, Route>();

  constructor(
    private readonly session: Remote<RoutingSession>,
    private readonly onRouted: () => void,
  ) {}

  linesFor(edges: Geometry["edges"], boxes: Geometry["boxes"]): ReadonlyMap<string, Line> {
    const before = this.wanted;
    // Most keystrokes move nothing.
    if (!this.hasNewRoutes && boxes === before.boxes && isUnchanged(mapChanges(before.edges, edges)))
      return this.lines;
    this.hasNewRoutes = false;
    const placed = new Map<string, SceneEdge>();
    const now = (this.wanted = { edges: placed, boxes });
    const lines = new Map<string, Line>();
    for (const [id, edge] of edges) {
      const [from, to] = [boxes.get(edge.from.node), boxes.get(edge.to.node)];
      if (!from || !to) continue;
      placed.set(id, edge);
      const route =
        (stillFits(edge, now, this.routed) && this.routes.get(id)) ||
        (stillFits(edge, now, before) && this.lines.get(id)?.route) ||
        quickRoute(edge, from, to);
      lines.set(id, { edge, route });
    }
    this.lines = keepIdentity(this.lines, lines, (a, b) => a.edge === b.edge && a.route === b.route);
    if (!this.isBusy) void this.route();
    return this.lines;
  }

  private async route() {
    const wanted = this.wanted;
    const edges = mapChanges(this.routed.edges, wanted.edges);
    const boxes = mapChanges(this.routed.boxes, wanted.boxes);
    if (isUnchanged(edges) && isUnchanged(boxes)) return;
    this.isBusy = true;
    const set = edges.set.map(([id, { reference, ...edge }]) => [id, edge] as const);
    const routes = await this.session.route({ set, deleted: edges.deleted }, boxes);
    for (const id of edges.deleted) this.routes.delete(id);
    for (const [id, route] of routes) this.routes.set(id, route);
    this.routed = wanted;
    this.isBusy = false;
    this.hasNewRoutes = true;
    this.onRouted();
  }
}
