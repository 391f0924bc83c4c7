/** The part of the picture that stands still: the grid, frames, lines and, from far away, the nodes. */
import { frameBox, grown, overlaps, spanOf } from "@/lib/diagram/geometry";
import type { Box, Frame } from "@/lib/diagram/scene-types";
import { mapChanges } from "@/lib/workspace/arrangement/map-changes";
import type { Line, WorkspaceState } from "@/lib/workspace/state";
import type { Brush } from "./brush";
import { crosses, paintLines } from "./paint-lines";
import { paintFrame, paintNode } from "./paint-nodes";

export interface Backdrop extends Pick<WorkspaceState, "scene" | "boxes" | "lines"> {
  /** Nodes that are being dragged. They, their lines and their frames are on the overlay. */
  readonly lifted?: ReadonlySet<string>;
  /** The nodes are cards, and so are not painted. */
  readonly hasCards: boolean;
}

const GRID = 24;
const GRID_SCALE = 0.55;
/** A mark reaches this far from its line. */
const MARK_REACH = 8;
/** With more changes than this, finding what they touch costs more than painting afresh. */
const MOST_CHANGES = 400;

export const isLineLifted = ({ edge }: Line, lifted: Backdrop["lifted"]) =>
  !!lifted && (lifted.has(edge.from.node) || lifted.has(edge.to.node));
export const isFrameLifted = ({ members }: Frame, lifted: Backdrop["lifted"]) =>
  !!lifted && members.some((id) => lifted.has(id));

function paintGrid({ context, palette, scale }: Brush, area: Box) {
  const dot = Math.max(1, Math.round(scale * 1.2)) / scale;
  const snap = (value: number) => Math.round(value * scale) / scale;
  context.fillStyle = palette.lineStrong;
  for (let x = Math.floor(area.x / GRID) * GRID; x < area.x + area.width; x += GRID) {
    for (let y = Math.floor(area.y / GRID) * GRID; y < area.y + area.height; y += GRID) {
      context.fillRect(snap(x), snap(y), dot, dot);
    }
  }
}

/** The bracket of a composite key spans its rows, so a line that ends at one reaches along the table's side. */
function bracketsOf({ edge }: Line, boxes: Backdrop["boxes"]): Box[] {
  return [edge.from, edge.to].flatMap(({ node, offsets }) => (offsets.length > 1 && boxes.get(node)) || []);
}

export function paintBackdrop(
  brush: Brush,
  { scene, boxes, lines, lifted, hasCards }: Backdrop,
  area: Box,
): void {
  const { context, palette, scale } = brush;
  const near = grown(area, MARK_REACH + 2 / scale);
  context.fillStyle = palette.canvas;
  context.fillRect(near.x, near.y, near.width, near.height);
  if (scale >= GRID_SCALE * devicePixelRatio) paintGrid(brush, area);
  for (const frame of scene.frames) {
    const box = !isFrameLifted(frame, lifted) && frameBox(frame, boxes);
    if (box && overlaps(box, near)) paintFrame(brush, frame, box);
  }
  const isNear = (line: Line) =>
    crosses(line, near) || bracketsOf(line, boxes).some((box) => overlaps(box, near));
  paintLines(
    brush,
    [...lines.values()].filter((line) => isNear(line) && !isLineLifted(line, lifted)),
  );
  if (hasCards) return;
  for (const [id, box] of boxes)
    if (overlaps(box, near) && !lifted?.has(id)) paintNode(brush, scene.nodes.get(id)!, box);
}

function changedKeys<Value>(before: ReadonlyMap<string, Value>, after: ReadonlyMap<string, Value>): string[] {
  const { set, deleted } = mapChanges(before, after);
  return [...set.map(([key]) => key), ...deleted];
}

/** The areas in which two backdrops differ, or nothing if that is too much to list. */
export function differences(before: Backdrop, after: Backdrop): Box[] | undefined {
  if (before.hasCards !== after.hasCards) return undefined;
  const everLifted =
    before.lifted === after.lifted ? [] : [...(before.lifted ?? []), ...(after.lifted ?? [])];
  const toggled = new Set(everLifted.filter((id) => !before.lifted?.has(id) || !after.lifted?.has(id)));
  const moved = new Set([...changedKeys(before.boxes, after.boxes), ...toggled]);
  const nodes = after.hasCards ? [] : [...moved, ...changedKeys(before.scene.nodes, after.scene.nodes)];
  const lines = changedKeys(before.lines, after.lines);
  if (toggled.size) for (const [id, line] of after.lines) if (isLineLifted(line, toggled)) lines.push(id);
  if (nodes.length + lines.length > MOST_CHANGES) return undefined;

  const areas: Box[] = [];
  for (const [side, other] of [
    [before, after],
    [after, before],
  ] as const) {
    for (const id of nodes) if (side.boxes.has(id)) areas.push(side.boxes.get(id)!);
    for (const line of lines.flatMap((id) => side.lines.get(id) ?? [])) {
      areas.push(
        ...line.route.slice(1).map((point, at) => spanOf(line.route[at]!, point)),
        ...bracketsOf(line, side.boxes),
      );
    }
    const unchanged = new Set(other.scene.frames);
    for (const frame of side.scene.frames) {
      const box = (!unchanged.has(frame) || isFrameLifted(frame, moved)) && frameBox(frame, side.boxes);
      if (box) areas.push(box);
    }
  }
  return areas.map((area) => grown(area, MARK_REACH));
}
