/** The part of the picture that changes with the pointer: what is lit up, and what is being dragged. */
import { frameBox, grown, overlaps } from "@/lib/diagram/geometry";
import { CORNER_RADIUS } from "@/lib/diagram/metrics";
import { quickRoute } from "@/lib/diagram/routing/quick-route";
import type { Box } from "@/lib/diagram/scene-types";
import type { Line, WorkspaceState } from "@/lib/workspace/state";
import { draggedBox, type CanvasState, type Drag } from "../canvas-store";
import { visibleBox } from "../viewport";
import { isFrameLifted, isLineLifted } from "./backdrop";
import type { Brush } from "./brush";
import { crosses, paintLines } from "./paint-lines";
import { paintFrame, paintNode } from "./paint-nodes";

/** More lines than this wait for the end of the drag. */
const MOST_DRAGGED_LINES = 300;

export function needsOverlay({ scene }: WorkspaceState, { drag, emphasis, cards }: CanvasState): boolean {
  if (drag || emphasis.lines.length) return true;
  return cards ? scene.frames.some(({ id }) => emphasis.selected.has(id)) : emphasis.selected.size > 0;
}

function draggedLine({ edge, route }: Line, boxes: WorkspaceState["boxes"], drag: Drag): Line {
  const [from, to] = [edge.from.node, edge.to.node];
  if (drag.nodes.has(from) && drag.nodes.has(to)) {
    return { edge, route: route.map(({ x, y }) => ({ x: x + drag.offset.x, y: y + drag.offset.y })) };
  }
  return {
    edge,
    route: quickRoute(edge, draggedBox(boxes.get(from)!, from, drag), draggedBox(boxes.get(to)!, to, drag)),
  };
}

function outline({ context, palette, scale }: Brush, box: Box, pixels: number, radius: number) {
  context.strokeStyle = palette.accentInk;
  context.lineWidth = (pixels * devicePixelRatio) / scale;
  context.beginPath();
  context.roundRect(box.x, box.y, box.width, box.height, radius * scale < 2 ? 0 : radius);
  context.stroke();
}

export function paintOverlay(
  brush: Brush,
  state: WorkspaceState,
  { viewport, drag, emphasis, cards }: CanvasState,
): void {
  const { scene, boxes } = state;
  const visible = grown(visibleBox(viewport), 16);
  const boxOf = (id: string) => boxes.has(id) && draggedBox(boxes.get(id)!, id, drag);

  for (const frame of scene.frames) {
    const [lifted, selected] = [isFrameLifted(frame, drag?.nodes), emphasis.selected.has(frame.id)];
    if (!lifted && !selected) continue;
    const members = frame.members.filter((id) => boxes.has(id)).map((id) => [id, boxOf(id) as Box] as const);
    const box = frameBox(frame, new Map(members));
    if (box && lifted) paintFrame(brush, frame, box);
    if (box && selected) outline(brush, box, 1.5, 1.5 * CORNER_RADIUS);
  }

  let lines = emphasis.lines;
  if (drag) {
    const lifted = [...state.lines.values()].filter((line) => isLineLifted(line, drag.nodes));
    lines = lifted.length > MOST_DRAGGED_LINES ? [] : lifted.map((line) => draggedLine(line, boxes, drag));
  }
  paintLines(
    brush,
    lines.filter((line) => crosses(line, visible)),
    { lit: true },
  );
  if (cards) return;

  const eachVisible = (ids: Iterable<string>, paint: (id: string, box: Box) => void) => {
    for (const id of ids) {
      const box = boxOf(id);
      if (box && overlaps(box, visible)) paint(id, box);
    }
  };
  eachVisible(drag?.nodes ?? [], (id, box) => paintNode(brush, scene.nodes.get(id)!, box));
  eachVisible(emphasis.related, (_id, box) => outline(brush, box, 0.99, CORNER_RADIUS));
  eachVisible(emphasis.selected, (_id, box) => outline(brush, box, 2, CORNER_RADIUS));
}
