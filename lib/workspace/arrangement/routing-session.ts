import { Router } from "@/lib/diagram/routing/router";
import type { Box, Route, SceneEdge } from "@/lib/diagram/scene-types";
import { applyMapChanges, type MapChanges } from "./map-changes";

/** The worker's side of routing. It has a worker to itself, so that a long search never delays a keystroke. */
export class RoutingSession {
  private readonly router = new Router();
  private readonly edges = new Map<string, SceneEdge>();
  private readonly boxes = new Map<string, Box>();

  /** Gives the routes that changed. */
  route(edges: MapChanges<SceneEdge>, boxes: MapChanges<Box>): Map<string, Route> {
    applyMapChanges(this.edges, edges);
    applyMapChanges(this.boxes, boxes);
    return this.router.update([...this.edges.values()], new Map(this.boxes));
  }
}
