import { nodeBoxes } from "@/lib/diagram/geometry";
import { quickRoute, STUB } from "@/lib/diagram/routing/quick-route";
import type { Point, Positions, Route, Scene } from "@/lib/diagram/scene-types";

/**
 * The lines between a table and the stacks at its sides. Nothing stands in their way, so the router's search is
 * not needed: they only have to turn at different places, and those from one of its rows share a lane.
 */
export function routesAround(centre: string, scene: Scene, positions: Positions): Map<string, Route> {
  const boxes = nodeBoxes(scene, positions);
  const routes = new Map<string, Route>();
  const bent: { id: string; near: Point; far: Point; isOutward: boolean }[] = [];
  for (const edge of scene.edges.values()) {
    const route = quickRoute(edge, boxes.get(edge.from.node)!, boxes.get(edge.to.node)!);
    routes.set(edge.id, route);
    if (route.length < 4 || edge.from.node === edge.to.node) continue;
    const isOutward = edge.from.node === centre;
    const [near, far] = isOutward ? [route[0]!, route[3]!] : [route[3]!, route[0]!];
    bent.push({ id: edge.id, near, far, isOutward });
  }
  const rise = ({ near, far }: (typeof bent)[number]) => Math.sign(near.y - far.y);
  for (const line of bent) {
    const { id, near, far, isOutward } = line;
    const alike = bent.filter((other) => other.near.x === near.x && rise(other) === rise(line));
    // Of lines that rise, the highest turns first, and of those that fall, the lowest.
    const rows = [...new Set(alike.map((other) => other.near.y))].sort((a, b) => (a - b) * rise(line));
    const room = Math.abs(far.x - near.x) - 2 * STUB;
    const reach = STUB + (room * (rows.indexOf(near.y) + 1)) / (rows.length + 1);
    const x = near.x + Math.sign(far.x - near.x) * Math.round(reach);
    const route = [near, { x, y: near.y }, { x, y: far.y }, far];
    routes.set(id, isOutward ? route : route.reverse());
  }
  return routes;
}
