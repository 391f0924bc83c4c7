/** The part of the picture that changes with a pointer: what is lit up, selected or being dragged, here or by others. */
import { colorOf } from "@/components/ui/avatar";
import { frameBox, grown, overlaps } from "@/lib/diagram/geometry";
import { CORNER_RADIUS, ROW_HEIGHT } from "@/lib/diagram/metrics";
import type { Box, SceneNode } from "@/lib/diagram/scene-types";
import type { Line, WorkspaceState } from "@/lib/workspace/state";
import { draggedBox, draggedLine, dragOf, type CanvasState } from "../canvas-store";
import { ROWS_ZOOM, rowTop } from "../hit-test";
import { RING_WIDTH, ringsOf, WHOLE_NODE, type Outline } from "../outlines";
import { visibleBox } from "../viewport";
import { isFrameLifted, isLineLifted, type Backdrop } from "./backdrop";
import type { Brush } from "./brush";
import { crosses, paintLines } from "./paint-lines";
import { paintFrame, paintNode } from "./paint-nodes";

/** More lines than this wait for the end of the drag. */
const MOST_DRAGGED_LINES = 300;
const FRAME_RADIUS = 1.5 * CORNER_RADIUS;

export function needsOverlay({ scene }: WorkspaceState, canvas: CanvasState): boolean {
  const { drag, othersDrags, emphasis, outlines, cards } = canvas;
  if (drag || othersDrags.length || emphasis.lines.length || outlines.lines.size) return true;
  return cards
    ? scene.frames.some(({ id }) => emphasis.selected.has(id) || outlines.nodes.has(id))
    : emphasis.selected.size + outlines.nodes.size > 0;
}

function outline(brush: Brush, box: Box, pixels: number, radius: number, color = brush.palette.accentInk) {
  const { context, scale } = brush;
  context.strokeStyle = color;
  context.lineWidth = (pixels * devicePixelRatio) / scale;
  if (radius * scale < 2) return context.strokeRect(box.x, box.y, box.width, box.height);
  context.beginPath();
  context.roundRect(box.x, box.y, box.width, box.height, radius);
  context.stroke();
}

/** Without `node`, a selected column is shown as its whole table. */
function paintRings(brush: Brush, outlines: readonly Outline[], box: Box, node?: SceneNode) {
  const width = (RING_WIDTH * devicePixelRatio) / brush.scale;
  for (const [row, colors] of ringsOf(outlines, node)) {
    const inner =
      row === WHOLE_NODE ? grown(box, width / 2) : { ...box, y: box.y + rowTop(row), height: ROW_HEIGHT };
    colors.forEach((color, at) =>
      outline(brush, grown(inner, (at + 0.5) * width), RING_WIDTH, CORNER_RADIUS + at * width, color),
    );
  }
}

/** What is this tab's own comes last, and so is on top. */
function paintLitLines(
  brush: Brush,
  { lines, boxes }: WorkspaceState,
  canvas: CanvasState,
  lifted: Backdrop["lifted"],
  visible: Box,
) {
  const { drag, othersDrags, outlines, emphasis } = canvas;
  const moving = lifted ? [...lines.values()].filter((line) => isLineLifted(line, lifted)) : [];
  const paint = (some: readonly Line[], lit: string) => {
    const shown = some.flatMap((line) => {
      if (!isLineLifted(line, lifted)) return line;
      return moving.length > MOST_DRAGGED_LINES ? [] : draggedLine(line, boxes, canvas);
    });
    paintLines(
      brush,
      shown.filter((line) => crosses(line, visible)),
      { lit },
    );
  };
  for (const { nodes, person } of othersDrags)
    paint(
      moving.filter((line) => isLineLifted(line, nodes)),
      colorOf(person),
    );
  for (const [id, color] of outlines.lines) if (lines.has(id)) paint([lines.get(id)!], color);
  paint(
    drag ? moving.filter((line) => isLineLifted(line, drag.nodes)) : emphasis.lines,
    brush.palette.accentInk,
  );
}

export function paintOverlay(
  brush: Brush,
  state: WorkspaceState,
  canvas: CanvasState,
  lifted: Backdrop["lifted"],
): void {
  const { scene, boxes } = state;
  const { viewport, emphasis, outlines, cards } = canvas;
  const visible = grown(visibleBox(viewport), 16);
  const boxOf = (id: string) => boxes.has(id) && draggedBox(boxes.get(id)!, id, dragOf(id, canvas));

  for (const frame of scene.frames) {
    const [isLifted, selected] = [isFrameLifted(frame, lifted), emphasis.selected.has(frame.id)];
    if (!isLifted && !selected && !outlines.nodes.has(frame.id)) continue;
    const members = frame.members.filter((id) => boxes.has(id)).map((id) => [id, boxOf(id) as Box] as const);
    const box = frameBox(frame, new Map(members));
    if (!box) continue;
    if (isLifted) paintFrame(brush, frame, box);
    paintRings(brush, outlines.nodes.get(frame.id) ?? [], box);
    if (selected) outline(brush, box, 1.5, FRAME_RADIUS);
  }

  paintLitLines(brush, state, canvas, lifted, visible);
  if (cards) return;

  const eachVisible = (ids: Iterable<string>, paint: (id: string, box: Box) => void) => {
    for (const id of ids) {
      const box = boxOf(id);
      if (box && overlaps(box, visible)) paint(id, box);
    }
  };
  eachVisible(lifted ?? [], (id, box) => paintNode(brush, scene.nodes.get(id)!, box));
  eachVisible(outlines.nodes.keys(), (id, box) =>
    paintRings(
      brush,
      outlines.nodes.get(id)!,
      box,
      viewport.zoom < ROWS_ZOOM ? undefined : scene.nodes.get(id),
    ),
  );
  eachVisible(emphasis.related, (_id, box) => outline(brush, box, 0.99, CORNER_RADIUS));
  eachVisible(emphasis.selected, (_id, box) => outline(brush, box, 2, CORNER_RADIUS));
}
