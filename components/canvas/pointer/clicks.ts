import { perform } from "@/components/workspace/report";
import { ROW_PADDING, textWidth, TYPE_FONT, TYPE_GAP } from "@/lib/diagram/metrics";
import type { Point } from "@/lib/diagram/scene-types";
import { sameElement } from "@/lib/schema/elements";
import { ADD_ACTIONS } from "@/lib/workspace/actions/add-actions";
import { toggled } from "@/lib/workspace/actions/explore-actions";
import { elementOfNode } from "@/lib/workspace/selection";
import { isEditable } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import { elementOfHit, type Hit } from "../hit-test";

export function click(workspace: Workspace, hit: Hit | undefined, { extend }: { extend: boolean }): void {
  const { selection, collapsed, unfolded } = workspace.state;
  if (!hit) return extend ? undefined : workspace.select([]);
  if (hit.part === "frame-toggle")
    return workspace.set({ collapsed: toggled(collapsed, [hit.frame.group.name]) });
  if (hit.part === "footer" && hit.node.partitions)
    return workspace.set({ unfolded: toggled(unfolded, [hit.node.key]) });
  if (!extend) {
    workspace.select([elementOfHit(hit)]);
    return void workspace.showInText(elementOfHit(hit), { focus: false });
  }
  const element = "node" in hit ? elementOfNode(hit.node) : elementOfHit(hit);
  const whole = selection.map((other) =>
    other.kind === "column" ? { kind: "table" as const, key: other.table } : other,
  );
  const others = whole.filter((other) => !sameElement(other, element));
  workspace.select(others.length < whole.length ? others : [...others, element]);
}

export function doubleClick(workspace: Workspace, hit: Hit | undefined, point: Point): void {
  const { state } = workspace;
  if (!hit) return perform(workspace, ADD_ACTIONS.table);
  if (hit.part === "frame-toggle" || hit.part === "footer") return;
  if (hit.part === "node" && hit.node.kind === "group")
    return workspace.set({ collapsed: toggled(state.collapsed, [hit.node.key]) });
  if (hit.part === "line" || !isEditable(state)) return workspace.set({ panel: "inspector" });
  if ("row" in hit) {
    const { column } = hit.node.rows[hit.row]!;
    const box = state.boxes.get(hit.node.id)!;
    const typeStart = box.x + box.width - ROW_PADDING - textWidth(column.type.spelling, TYPE_FONT) - TYPE_GAP;
    const field = point.x >= typeStart ? "type" : "name";
    return workspace.set({
      inPlaceEdit: { kind: "column", table: hit.node.key, column: column.name, field },
    });
  }
  const { kind, key } =
    hit.part === "node" ? hit.node : { kind: "group" as const, key: hit.frame.group.name };
  workspace.set({ inPlaceEdit: { kind, key } });
}

/** A menu acts on the selection, which comes to be what was clicked unless that is part of it already. */
export function selectForMenu(workspace: Workspace, hit: Hit | undefined): void {
  if (!hit) return workspace.select([]);
  const { selection } = workspace.state;
  const whole = "node" in hit ? elementOfNode(hit.node) : elementOfHit(hit);
  if (selection.length < 2 || !selection.some((other) => sameElement(other, whole)))
    workspace.select([elementOfHit(hit)]);
}
