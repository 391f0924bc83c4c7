/** What a drag does, by where it starts. Points are in the diagram's coordinates. */
import { report } from "@/components/workspace/report";
import { overlaps, spanOf } from "@/lib/diagram/geometry";
import { ROW_HEIGHT } from "@/lib/diagram/metrics";
import type { Point, TableNode } from "@/lib/diagram/scene-types";
import { sameElement } from "@/lib/schema/elements";
import { canMove, shifted } from "@/lib/workspace/moves";
import { elementOfNode, nodesOf } from "@/lib/workspace/selection";
import { isEditable } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import type { CanvasStore } from "../canvas-store";
import { elementOfHit, hitTest, rowMiddle, rowTop, type Hit } from "../hit-test";

export interface Gesture {
  move(to: Point): void;
  end(): void;
}

interface Start {
  readonly workspace: Workspace;
  readonly canvas: CanvasStore;
  readonly from: Point;
}

/** Tables land on this grid, which makes them easy to line up by hand. */
const SNAP = 4;

function moveNodes({ workspace, canvas, from }: Start, hit: Hit): Gesture {
  const element = "node" in hit ? elementOfNode(hit.node) : elementOfHit(hit);
  if (!workspace.state.selection.some((other) => sameElement(other, element))) workspace.select([element]);
  const nodes = new Set(nodesOf(workspace.state, workspace.state.selection));
  const corner = ("node" in hit && workspace.state.boxes.get(hit.node.id)) || { x: 0, y: 0 };
  const snapped = (start: number, distance: number) => Math.round((start + distance) / SNAP) * SNAP - start;
  let offset = { x: 0, y: 0 };
  return {
    move(to) {
      offset = { x: snapped(corner.x, to.x - from.x), y: snapped(corner.y, to.y - from.y) };
      canvas.setState({ drag: { nodes, offset }, hover: undefined });
    },
    end: () =>
      workspace.arrangement.move(
        shifted(
          workspace.state,
          [...nodes].map((id) => [id, offset]),
        ),
      ),
  };
}

function selectArea({ workspace, canvas, from }: Start): Gesture {
  const before = workspace.state.selection.filter(({ kind }) => kind !== "column" && kind !== "reference");
  const already = new Set(nodesOf(workspace.state, before));
  return {
    move(to) {
      const { boxes, scene, selection } = workspace.state;
      const marquee = spanOf(from, to);
      const inside = [...boxes].filter(([id, box]) => !already.has(id) && overlaps(box, marquee));
      const next = [...before, ...inside.map(([id]) => elementOfNode(scene.nodes.get(id)!))];
      canvas.setState({ marquee });
      if (
        next.length !== selection.length ||
        next.some((element, at) => !sameElement(element, selection[at]!))
      ) {
        workspace.select(next);
      }
    },
    end() {},
  };
}

/** From a row to another table makes a reference. Within its own table a row moves, and its port makes one. */
function dragColumn({ workspace, canvas }: Start, node: TableNode, row: number, isPort: boolean): Gesture {
  const start = { table: node.key, column: node.rows[row]!.column.name };
  const box = workspace.state.boxes.get(node.id)!;
  let finish: (() => Promise<unknown>) | undefined;
  return {
    move(to) {
      const hit = hitTest(workspace.state, to, canvas.getState().viewport.zoom);
      const target = hit && "node" in hit && hit.node.kind === "table" ? hit.node : undefined;
      if (target?.id === node.id && !isPort) {
        const slot = Math.min(
          node.rows.length,
          Math.max(0, Math.round((to.y - box.y - rowTop(0)) / ROW_HEIGHT)),
        );
        const before = node.rows[slot]?.column.name;
        finish =
          slot === row || slot === row + 1
            ? undefined
            : () => workspace.edit({ kind: "move-column", ...start, before });
        return canvas.setState({
          wire: undefined,
          hover: undefined,
          slot: finish && { ...box, y: box.y + rowTop(slot), height: 0 },
        });
      }
      const column = hit && "row" in hit ? hit.node.rows[hit.row]!.column.name : undefined;
      const isStart = target?.id === node.id && column === start.column;
      finish =
        target && !isStart
          ? () => workspace.edit({ kind: "connect", start, end: { table: target.key, column } })
          : undefined;
      const side = to.x < box.x + box.width / 2 ? box.x : box.x + box.width;
      canvas.setState({
        slot: undefined,
        hover: finish && hit,
        wire: { from: { x: side, y: box.y + rowMiddle(row) }, to },
      });
    },
    end: () => void (finish && report(finish)),
  };
}

/** How to begin the drag that starts on `hit`, or nothing where a drag pans the canvas. */
export function gestureAt(
  start: Start,
  hit: Hit | undefined,
  event: PointerEvent,
): (() => Gesture) | undefined {
  const { state } = start.workspace;
  if (!hit || hit.part === "line") return event.shiftKey ? () => selectArea(start) : undefined;
  const element = "node" in hit ? elementOfNode(hit.node) : elementOfHit(hit);
  const isSelected = state.selection.some((other) => sameElement(other, element));
  // A finger pans from anywhere, and moves only what it has tapped before.
  if (!canMove(state) || (event.pointerType === "touch" && !isSelected)) return undefined;
  const movesMany = isSelected && state.selection.length > 1 && hit.part === "row";
  if ("row" in hit && isEditable(state) && !movesMany)
    return () => dragColumn(start, hit.node, hit.row, hit.part === "port");
  return () => moveNodes(start, hit);
}
