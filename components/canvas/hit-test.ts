import { frameBox, grown, spanOf } from "@/lib/diagram/geometry";
import { FRAME_HEADER, HEADER_HEIGHT, ROW_HEIGHT } from "@/lib/diagram/metrics";
import type { Box, Frame, Point, SceneNode, TableNode } from "@/lib/diagram/scene-types";
import type { ElementId } from "@/lib/schema/elements";
import { elementOfNode } from "@/lib/workspace/selection";
import type { Line, WorkspaceState } from "@/lib/workspace/state";

/** What lies under a point. It is worked out from the geometry, so it is the same for painted tables and cards. */
export type Hit =
  | { readonly part: "node"; readonly node: SceneNode }
  | { readonly part: "footer"; readonly node: TableNode }
  /** A `port` is the dot at either end of a row. */
  | { readonly part: "row" | "port"; readonly node: TableNode; readonly row: number }
  | { readonly part: "frame" | "frame-toggle"; readonly frame: Frame }
  | { readonly part: "line"; readonly line: Line };

/** Further out, rows are too thin to aim at, and a table is taken as a whole. */
export const ROWS_ZOOM = 0.4;
/** In pixels on the screen. */
const REACH = 6;
const TOGGLE_WIDTH = 36;

const contains = (box: Box, { x, y }: Point) =>
  x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;

export const rowTop = (row: number) => HEADER_HEIGHT + row * ROW_HEIGHT;
export const rowMiddle = (row: number) => rowTop(row) + ROW_HEIGHT / 2;

function hitNode(node: SceneNode, box: Box, point: Point, zoom: number): Hit | undefined {
  const row = Math.floor((point.y - box.y - HEADER_HEIGHT) / ROW_HEIGHT);
  if (node.kind === "table" && zoom >= ROWS_ZOOM && node.rows[row]) {
    const fromSide = Math.min(Math.abs(point.x - box.x), Math.abs(point.x - box.x - box.width));
    if (fromSide <= REACH) return { part: "port", node, row };
    if (contains(box, point)) return { part: "row", node, row };
  }
  if (!contains(box, point)) return undefined;
  const onFooter = node.kind === "table" && zoom >= ROWS_ZOOM && node.footer && row === node.rows.length;
  return onFooter ? { part: "footer", node } : { part: "node", node };
}

function hitLine(lines: WorkspaceState["lines"], point: Point, zoom: number): Line | undefined {
  let [nearest, least]: [Line | undefined, number] = [undefined, REACH / zoom];
  for (const line of lines.values()) {
    if (!line.edge.reference) continue;
    for (let at = 1; at < line.route.length; at++) {
      const { x, y, width, height } = spanOf(line.route[at - 1]!, line.route[at]!);
      const distance = Math.max(x - point.x, point.x - x - width, y - point.y, point.y - y - height);
      if (distance < least) [nearest, least] = [line, distance];
    }
  }
  return nearest;
}

export function hitTest(
  { scene, boxes, lines }: WorkspaceState,
  point: Point,
  zoom: number,
): Hit | undefined {
  let hit: Hit | undefined;
  // The last one is drawn on top.
  for (const [id, box] of boxes) {
    if (contains(grown(box, REACH, 0), point)) hit = hitNode(scene.nodes.get(id)!, box, point, zoom) ?? hit;
  }
  if (hit) return hit;
  for (const frame of scene.frames) {
    const box = frameBox(frame, boxes);
    if (!box || !contains({ ...box, height: FRAME_HEADER }, point)) continue;
    hit = { part: point.x - box.x < TOGGLE_WIDTH ? "frame-toggle" : "frame", frame };
  }
  const line = zoom >= ROWS_ZOOM / 2 && hit?.part !== "frame-toggle" && hitLine(lines, point, zoom);
  return line ? { part: "line", line } : hit;
}

export function elementOfHit(hit: Hit): ElementId {
  switch (hit.part) {
    case "node":
    case "footer":
      return elementOfNode(hit.node);
    case "row":
    case "port":
      return { kind: "column", table: hit.node.key, key: hit.node.rows[hit.row]!.column.name };
    case "frame":
    case "frame-toggle":
      return { kind: "group", key: hit.frame.group.name };
    case "line":
      return { kind: "reference", key: hit.line.edge.id };
  }
}

export function sameHit(a: Hit | undefined, b: Hit | undefined): boolean {
  if (!a || !b) return a === b;
  return Object.entries(a).every(([field, value]) => b[field as keyof Hit] === value);
}
