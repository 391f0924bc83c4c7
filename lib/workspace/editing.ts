import type { EditPlan, SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { Point } from "@/lib/diagram/scene-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { InputError } from "@/lib/schema/diagnostics";
import { sameElement, type ElementId } from "@/lib/schema/elements";
import { nodeIdOf } from "./selection";
import { isEditable, type WorkspaceState } from "./state";
import { applyTextEdits } from "./text-changes";
import type { WorkspaceParts } from "./workspace-parts";

export interface EditOptions {
  /** Where a new table or note goes. Without a place, it lands near its relations. */
  readonly place?: (created: EditPlan["created"][number]) => Point | undefined;
}

/** How often a plan is made again because someone typed while it was being made. */
const ATTEMPTS = 20;

/** Turns what a person means into text edits, and applies them with their positions as one undo step. */
export async function applySchemaEdits(
  parts: WorkspaceParts,
  edits: readonly SchemaEdit[],
  options: EditOptions,
): Promise<EditPlan> {
  const { store, analysis, history, arrangement } = parts;
  const plan = await currentPlan(parts, edits, (plan) => {
    const state = store.getState();
    if (!isEditable(state))
      throw new InputError("read-only", "You can view this project, but not change it.");
    history.step(() => {
      for (const step of plan.steps) applyTextEdits(state.files, step);
      for (const { from, to } of plan.renamed) {
        if (from.kind === "diagram-view" && to.kind === "diagram-view") {
          arrangement.stored.write(to.key, arrangement.stored.of(from.key));
        } else if (from.kind === "table" || from.kind === "note") {
          arrangement.stored.copy(nodeIdOf(from)!, nodeIdOf(to)!);
        }
      }
      for (const created of plan.created) {
        const position = isPlaced(created.element) && options.place?.(created);
        if (position) arrangement.put(new Map([[nodeIdOf(created.element)!, position]]));
      }
    });
  });
  if (plan.renamed.length) {
    // In the same turn as the schema that has the new names, so that nothing is unselected in between.
    const unsubscribe = store.subscribe((state, before) => {
      if (state.schema === before.schema || !analysis.isCurrent) return;
      unsubscribe();
      store.setState(afterRenames(state, plan.renamed));
    });
    await analysis.caughtUp();
    unsubscribe();
  } else await analysis.caughtUp();
  arrangement.refresh();
  return plan;
}

const isPlaced = ({ kind }: ElementId) => kind === "table" || kind === "note";

/** Calls `apply` in the very turn in which the plan is seen to fit the text. */
async function currentPlan(
  parts: WorkspaceParts,
  edits: readonly SchemaEdit[],
  apply: (plan: EditPlan) => void,
) {
  const { store, analysis } = parts;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const version = analysis.version;
    const state = store.getState();
    const own = edits.map((edit) => inActiveFile(edit, state));
    let plan = await analysis.query("planEdits", own);
    const elements = plan.created.map(({ element }) => element).filter(isPlaced);
    if (elements.length && state.view !== WHOLE_DIAGRAM && own.every(({ kind }) => kind !== "merge")) {
      plan = await analysis.query("planEdits", [
        ...own,
        { kind: "show-in-view", view: state.view, elements, shown: true },
      ]);
    }
    if (version !== analysis.version) continue;
    apply(plan);
    return plan;
  }
  throw new InputError("busy", "The text kept changing while this edit was being prepared. Try it again.");
}

function inActiveFile(edit: SchemaEdit, { files, activeFile }: WorkspaceState): SchemaEdit {
  switch (edit.kind) {
    case "add-table":
    case "add-enum":
    case "add-group":
    case "add-note":
    case "add-diagram-view":
    case "paste":
    case "merge":
      return { file: files.find(({ id }) => id === activeFile)?.name, ...edit };
    default:
      return edit;
  }
}

function afterRenames(state: WorkspaceState, renamed: EditPlan["renamed"]): Partial<WorkspaceState> {
  const follow = (element: ElementId): ElementId => {
    const own = renamed.find(({ from }) => sameElement(from, element))?.to;
    if (own || element.kind !== "column") return own ?? element;
    return { ...element, table: keyAfter("table", element.table) };
  };
  const keyAfter = (kind: "table" | "group", key: string) => {
    const element = follow({ kind, key });
    return element.kind === kind ? element.key : key;
  };
  return {
    selection: state.selection.map(follow),
    collapsed: new Set([...state.collapsed].map((name) => keyAfter("group", name))),
    unfolded: new Set([...state.unfolded].map((key) => keyAfter("table", key))),
  };
}
