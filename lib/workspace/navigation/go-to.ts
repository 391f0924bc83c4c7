import { WHOLE_DIAGRAM } from "@/lib/project/document";
import type { ElementId } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import { nameKey } from "@/lib/schema/names";
import { boxOf } from "../selection";
import type { WorkspaceState } from "../state";
import type { Workspace } from "../workspace";

/** What must open for a table to have a node of its own. */
function uncovering({ schema, collapsed, unfolded }: WorkspaceState, key: string) {
  const group = schema.groups.find(({ tables }) => tables.some((table) => nameKey(table) === key));
  const parents = new Set<string>();
  for (let parent = findTable(schema, key)?.partitionOf?.parent; parent && !parents.has(nameKey(parent));) {
    parents.add(nameKey(parent));
    parent = findTable(schema, nameKey(parent))?.partitionOf?.parent;
  }
  return {
    collapsed: new Set([...collapsed].filter((name) => name !== group?.name)),
    unfolded: new Set([...unfolded, ...parents]),
  };
}

/** Shows an element on the canvas and in the text, opening whatever hides it. */
export async function goTo(workspace: Workspace, element: ElementId): Promise<void> {
  if (element.kind === "diagram-view")
    return workspace.set({ view: element.key, focus: undefined, selection: [] });
  if (element.kind === "enum") workspace.set({ panel: "inspector" });
  else if (!boxOf(workspace.state, element)) {
    if (element.kind === "table" || element.kind === "column") {
      workspace.set(uncovering(workspace.state, element.kind === "table" ? element.key : element.table));
      await workspace.settled();
    }
    if (!boxOf(workspace.state, element)) workspace.set({ view: WHOLE_DIAGRAM, focus: undefined });
  }
  await Promise.all([workspace.reveal(element), workspace.showInText(element, { focus: false })]);
}
