import type { EditPlan, SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { Point } from "@/lib/diagram/scene-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { counted, InputError } from "@/lib/schema/diagnostics";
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

/** Text edits, with what they make and rename if that is known, and anything else that belongs to the same step. */
export type Plan = Pick<EditPlan, "steps"> & Partial<EditPlan> & { readonly alsoDo?: () => void };

/** Applies a plan with its positions as one undo step. The plan is made again if the text changes meanwhile. */
export async function applyPlan(
  parts: WorkspaceParts,
  makePlan: () => Promise<Plan>,
  options: EditOptions = {},
): Promise<EditPlan> {
  const { store, analysis, arrangement } = parts;
  let plan: EditPlan | undefined;
  for (let attempt = 0; !plan; attempt++) {
    if (attempt === ATTEMPTS)
      throw new InputError("busy", "The text kept changing meanwhile. Try that again.");
    const version = analysis.version;
    const made = { created: [], renamed: [], takenAlong: [], ...(await makePlan()) };
    if (version !== analysis.version) continue;
    commit(parts, made, options);
    plan = made;
  }
  const { renamed, takenAlong } = plan;
  if (takenAlong.length) store.setState({ notice: { text: tookAlong(takenAlong) } });
  if (renamed.length) {
    // In the same turn as the schema that has the new names, so that nothing is unselected in between.
    const unsubscribe = store.subscribe((state, before) => {
      if (state.schema === before.schema || !analysis.isCurrent) return;
      unsubscribe();
      store.setState(afterRenames(state, renamed));
    });
    await analysis.caughtUp();
    unsubscribe();
  } else await analysis.caughtUp();
  arrangement.refresh();
  return plan;
}

const MOST_NAMED = 4;

function tookAlong(names: readonly string[]): string {
  const rest = names.length > MOST_NAMED ? [counted(names.length - MOST_NAMED, "other")] : [];
  const list = new Intl.ListFormat("en").format([...names.slice(0, MOST_NAMED), ...rest]);
  return `That also deleted ${list}, which depended on it. Undo brings it all back.`;
}

const isPlaced = ({ kind }: ElementId) => kind === "table" || kind === "note";

function commit(
  { store, history, arrangement }: WorkspaceParts,
  plan: EditPlan & Plan,
  { place }: EditOptions,
) {
  const state = store.getState();
  if (!isEditable(state)) throw new InputError("read-only", "You can view this project, but not change it.");
  history.step(() => {
    for (const step of plan.steps) applyTextEdits(state.files, step);
    for (const { from, to } of plan.renamed) {
      if (from.kind === "diagram-view" && to.kind === "diagram-view") {
        arrangement.stored.write(to.key, arrangement.stored.of(from.key));
      } else if (isPlaced(from)) arrangement.stored.copy(nodeIdOf(from)!, nodeIdOf(to)!);
    }
    for (const created of plan.created) {
      const position = isPlaced(created.element) && place?.(created);
      if (position) arrangement.put(new Map([[nodeIdOf(created.element)!, position]]));
    }
    plan.alsoDo?.();
  });
}

/** What is new goes into the open file, and into the open view. */
export async function planSchemaEdits(
  { store, analysis }: WorkspaceParts,
  edits: readonly SchemaEdit[],
): Promise<EditPlan> {
  const state = store.getState();
  const own = edits.map((edit) => inActiveFile(edit, state));
  const plan = await analysis.query("planEdits", own);
  const elements = plan.created.map(({ element }) => element).filter(isPlaced);
  if (!elements.length || state.view === WHOLE_DIAGRAM) return plan;
  return analysis.query("planEdits", [
    ...own,
    { kind: "show-in-view", view: state.view, elements, shown: true },
  ]);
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
