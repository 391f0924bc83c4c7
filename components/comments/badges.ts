/** Where on the diagram the open threads show. */
import { draggedBox, draggedLine, dragOf, type Drags } from "@/components/canvas/canvas-store";
import { rowMiddle } from "@/components/canvas/hit-test";
import { groupNodeId, type Point, type Route, tableNodeId } from "@/lib/diagram/scene-types";
import type { Commentable } from "@/lib/project/threads";
import type { ElementId } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import { nameKey } from "@/lib/schema/names";
import { tablesOf } from "@/lib/workspace/comments/subjects";
import { elementOfNode } from "@/lib/workspace/selection";
import type { Line, WorkspaceState } from "@/lib/workspace/state";

export interface Badge {
  readonly id: string;
  /** The point of the diagram that its tail is on. */
  readonly at: Point;
  /** What it stands on. There are several where the badges of tables have run together. */
  readonly elements: ElementId[];
  readonly threads: string[];
}

type Diagram = Pick<WorkspaceState, "schema" | "scene" | "boxes" | "lines">;
type Spot = Pick<Badge, "id" | "at"> & { readonly element: ElementId };

/** Further out, badges on neighbouring rows would cover each other. */
const ROWS_ZOOM = 0.55;
/** Further out, so would those of neighbouring tables, and all in a square of so many pixels become one. */
const TABLES_ZOOM = 0.15;
const SQUARE = 56;

function middleOf(route: Route): Point {
  const lengths = route.slice(1).map(({ x, y }, at) => Math.hypot(x - route[at]!.x, y - route[at]!.y));
  let left = lengths.reduce((sum, length) => sum + length, 0) / 2;
  for (const [at, length] of lengths.entries()) {
    const [from, to, part] = [route[at]!, route[at + 1]!, left / length];
    if (part <= 1) return { x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part };
    left -= length;
  }
  return route[0]!;
}

function onLine(line: Line, { boxes }: Diagram, drags: Drags): Point {
  const isDragged = dragOf(line.edge.from.node, drags) ?? dragOf(line.edge.to.node, drags);
  return middleOf((isDragged ? draggedLine(line, boxes, drags) : line).route);
}

/** The table's own node, or that of the collapsed group or the partitioned table that it is folded into. */
export function nodeFor({ schema, scene }: Pick<Diagram, "schema" | "scene">, key: string) {
  const own = scene.nodes.get(tableNodeId(key));
  if (own) return own;
  const parent = findTable(schema, key)?.partitionOf?.parent;
  const groups = schema.groups.flatMap(({ name }) => scene.nodes.get(groupNodeId(name)) ?? []);
  return (
    groups.find((node) => node.kind === "group" && node.members.includes(tableNodeId(key))) ??
    (parent && scene.nodes.get(tableNodeId(nameKey(parent))))
  );
}

function spotOf(diagram: Diagram, element: Commentable, zoom: number, drags: Drags): Spot | undefined {
  const isClose = zoom >= ROWS_ZOOM;
  const line = element.kind === "reference" && isClose && diagram.lines.get(element.key);
  if (line) return { id: `line:${element.key}`, element, at: onLine(line, diagram, drags) };

  const [table] = tablesOf(diagram.schema, element);
  const node = table === undefined ? undefined : nodeFor(diagram, table);
  const stored = node && diagram.boxes.get(node.id);
  if (!stored) return undefined;
  const { x, y, width } = draggedBox(stored, node.id, dragOf(node.id, drags));
  const row =
    element.kind === "column" && isClose && node.kind === "table" && node.key === table
      ? node.rows.findIndex(({ column }) => column.name === element.key)
      : -1;
  if (row >= 0)
    return { id: `row:${row}:${node.id}`, element, at: { x: x + width - 5, y: y + rowMiddle(row) - 3 } };
  const at = { x: x + width - 8, y: y + 8 };
  const square = [at.x, at.y].map((value) => Math.floor((value * zoom) / SQUARE));
  return { id: zoom < TABLES_ZOOM ? `square:${square}` : node.id, element: elementOfNode(node), at };
}

export function badgesOf(
  diagram: Diagram,
  threads: readonly { readonly id: string; readonly element: Commentable }[],
  zoom: number,
  drags: Drags,
): Badge[] {
  const badges = new Map<string, Badge>();
  const seen = new Set<string>();
  for (const thread of threads) {
    const spot = spotOf(diagram, thread.element, zoom, drags);
    if (!spot) continue;
    const { id, at, element } = spot;
    if (!badges.has(id)) badges.set(id, { id, at, elements: [], threads: [] });
    badges.get(id)!.threads.push(thread.id);
    const name = JSON.stringify(element);
    if (!seen.has(name)) badges.get(id)!.elements.push(element);
    seen.add(name);
  }
  return [...badges.values()];
}
