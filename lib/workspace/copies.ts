import { boundsOf } from "@/lib/diagram/geometry";
import { freeSpotNear } from "@/lib/diagram/layout/place";
import type { Box, Point } from "@/lib/diagram/scene-types";
import type { EditOptions } from "./editing";
import { nodeIdOf } from "./selection";

/** Puts copies on free ground near a point, arranged as their originals are. */
export function placeCopies(
  originals: ReadonlyMap<string, Box>,
  near: Point | undefined,
  obstacles: ReadonlyMap<string, Box>,
): EditOptions["place"] {
  const bounds = boundsOf(originals.values());
  if (!bounds || !near) return undefined;
  const corner = freeSpotNear(near, bounds, obstacles.values());
  return ({ element, copyOf }) => {
    const original = originals.get(nodeIdOf(copyOf ?? element) ?? "");
    return original && { x: corner.x + original.x - bounds.x, y: corner.y + original.y - bounds.y };
  };
}
