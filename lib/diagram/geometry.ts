import { FRAME_HEADER, FRAME_PADDING } from "./metrics";
import type { Box, Frame, Point, Positions, Scene } from "./scene-types";

function topLeftOf(ids: readonly string[], positions: Positions): Point | undefined {
  return boundsOf(
    ids.flatMap((id) => positions.get(id) ?? []).map(({ x, y }) => ({ x, y, width: 0, height: 0 })),
  );
}

/** The box of each node that has a place. A collapsed group stands at the top left of its members. */
export function nodeBoxes(scene: Scene, positions: Positions): Map<string, Box> {
  const boxes = new Map<string, Box>();
  for (const node of scene.nodes.values()) {
    const at = node.kind === "group" ? topLeftOf(node.members, positions) : positions.get(node.id);
    if (at) boxes.set(node.id, { x: at.x, y: at.y, width: node.width, height: node.height });
  }
  return boxes;
}

export function boundsOf(boxes: Iterable<Box>): Box | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return left <= right ? { x: left, y: top, width: right - left, height: bottom - top } : undefined;
}

/** The frame that goes around these contents, with the strip for its title. */
export function framed({ x, y, width, height }: Box): Box {
  return {
    x: x - FRAME_PADDING,
    y: y - FRAME_HEADER,
    width: width + 2 * FRAME_PADDING,
    height: height + FRAME_HEADER + FRAME_PADDING,
  };
}

export function frameBox(frame: Frame, boxes: ReadonlyMap<string, Box>): Box | undefined {
  const contents = boundsOf(frame.members.flatMap((id) => boxes.get(id) ?? []));
  return contents && framed(contents);
}

export function grown({ x, y, width, height }: Box, sideways: number, upAndDown = sideways): Box {
  return { x: x - sideways, y: y - upAndDown, width: width + 2 * sideways, height: height + 2 * upAndDown };
}

/** The box between two points, which has no area where they are in line. */
export function spanOf(a: Point, b: Point): Box {
  return {
    x: Math.min(a.x, b.x),
    y: Math.min(a.y, b.y),
    width: Math.abs(a.x - b.x),
    height: Math.abs(a.y - b.y),
  };
}

export const centreOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

/** Boxes that only touch do not overlap. */
export function overlaps(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}
