import { boundsOf, frameBox } from "@/lib/diagram/geometry";
import { groupNodeId, noteNodeId, tableNodeId, type Box, type SceneNode } from "@/lib/diagram/scene-types";
import type { ElementId } from "@/lib/schema/elements";
import { findReference, hasElement } from "@/lib/schema/lookup";
import { nameKey } from "@/lib/schema/names";
import type { WorkspaceState } from "./state";

type Selecting = Pick<WorkspaceState, "selection" | "schema">;

/** The selection, without what is no longer in the schema. */
export const selected = ({ selection, schema }: Selecting) =>
  selection.filter((element) => hasElement(schema, element));

export function onlySelected(state: Selecting): ElementId | undefined {
  return state.selection.length === 1 ? selected(state)[0] : undefined;
}

/** Keys of the selected tables, and of the table of a selected column. */
export function selectedTables(state: Selecting): string[] {
  const keys = selected(state).flatMap((element) => {
    if (element.kind === "column") return [element.table];
    return element.kind === "table" ? [element.key] : [];
  });
  return [...new Set(keys)];
}

export const elementOfNode = ({ kind, key }: SceneNode): ElementId => ({ kind, key });

/** The node or frame that stands for an element, whether or not it is shown. */
export function nodeIdOf(element: ElementId): string | undefined {
  switch (element.kind) {
    case "table":
      return tableNodeId(element.key);
    case "column":
      return tableNodeId(element.table);
    case "note":
      return noteNodeId(element.key);
    case "group":
      return groupNodeId(element.key);
  }
}

/** Ids of the shown nodes that the elements stand for. An open group stands for its members. */
export function nodesOf({ scene, boxes }: WorkspaceState, elements: readonly ElementId[]): string[] {
  const ids = elements.flatMap((element) => {
    const id = nodeIdOf(element);
    if (!id) return [];
    return (element.kind === "group" && scene.frames.find((frame) => frame.id === id)?.members) || [id];
  });
  return [...new Set(ids)].filter((id) => boxes.has(id));
}

/** What an element takes up on the canvas. A reference takes up both its tables. */
export function boxOf(state: WorkspaceState, element: ElementId): Box | undefined {
  if (element.kind === "reference") {
    const reference = findReference(state.schema, element.key);
    const ends = reference ? [reference.from, reference.to] : [];
    return boundsOf(ends.flatMap(({ table }) => state.boxes.get(tableNodeId(nameKey(table))) ?? []));
  }
  const id = nodeIdOf(element);
  const frame = state.scene.frames.find((candidate) => candidate.id === id);
  return frame ? frameBox(frame, state.boxes) : state.boxes.get(id ?? "");
}
