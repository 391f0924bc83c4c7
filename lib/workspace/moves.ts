import { boundsOf } from "@/lib/diagram/geometry";
import type { Box, Point } from "@/lib/diagram/scene-types";
import { isEditable, type WorkspaceState } from "./state";

/** A focus is this tab's own arrangement, so a viewer may change it too. */
export const canMove = (state: WorkspaceState) => isEditable(state) || !!state.focus;

/** The positions after each node has moved by its offset. A collapsed group takes its members along. */
export function shifted({ scene, positions }: WorkspaceState, offsets: Iterable<readonly [string, Point]>) {
  const moved = new Map<string, Point>();
  for (const [nodeId, offset] of offsets) {
    const node = scene.nodes.get(nodeId);
    for (const id of node?.kind === "group" ? node.members : [nodeId]) {
      const position = positions.get(id);
      if (position) moved.set(id, { x: position.x + offset.x, y: position.y + offset.y });
    }
  }
  return moved;
}

export type Axis = "x" | "y";
type Boxes = readonly (readonly [string, Box])[];

const lengthOf = (box: Box, axis: Axis) => (axis === "x" ? box.width : box.height);
const along = (axis: Axis, distance: number): Point => ({ x: 0, y: 0, [axis]: distance });

/** `share` is 0 to line up the starts, 0.5 the middles and 1 the ends. */
export function alignment(boxes: Boxes, axis: Axis, share: number): [string, Point][] {
  const mark = (box: Box) => box[axis] + lengthOf(box, axis) * share;
  const target = mark(boundsOf(boxes.map(([, box]) => box))!);
  return boxes.map(([id, box]) => [id, along(axis, target - mark(box))]);
}

const LEAST_GAP = 24;

/** Equal gaps between the first and the last, which move apart only if there is no room. */
export function distribution(boxes: Boxes, axis: Axis): [string, Point][] {
  const bounds = boundsOf(boxes.map(([, box]) => box))!;
  const filled = boxes.reduce((sum, [, box]) => sum + lengthOf(box, axis), 0);
  const gap = Math.max(LEAST_GAP, (lengthOf(bounds, axis) - filled) / (boxes.length - 1));
  let next = bounds[axis];
  return boxes
    .toSorted(([, a], [, b]) => a[axis] - b[axis])
    .map(([id, box]) => {
      const offset = along(axis, next - box[axis]);
      next += lengthOf(box, axis) + gap;
      return [id, offset];
    });
}
