import { isInputError } from "@/lib/schema/diagnostics";
import { nameOfKey } from "@/lib/schema/names";
import type { Analyzer } from "../analyzer";
import type { Block } from "../block";
import { addColumn, moveColumn, updateColumn } from "./columns";
import { connect } from "./connect";
import { setSetting } from "./custom-settings";
import { deleteElements } from "./delete";
import { addDiagramView, showInView } from "./diagram-views";
import { Editor } from "./editor";
import { addEnum, addEnumValue, deleteEnumValue, updateEnumValue } from "./enums";
import { addGroup, setGroup, updateGroup } from "./groups";
import { addUniqueKey, deleteUniqueKey, setPrimaryKey } from "./keys";
import { merge } from "./merge";
import { duplicateTables, paste } from "./paste";
import { addNote, updateNote, updateProject } from "./project";
import { addReferences, reverseReference, updateReference } from "./references";
import { rename } from "./rename";
import { Revision } from "./revision";
import type { EditOf, EditPlan, SchemaEdit } from "./schema-edit";
import { addCheck, addIndex, replaceCheck, replaceIndex } from "./sections";
import { addTable, updateTable } from "./tables";

interface Planner<Edit> {
  plan(editor: Editor, edit: Edit): void;
  /**
   * Neighbouring edits of one family share a step, so that a thousand of them do not link the schema a thousand
   * times. They affect each other only through the blocks that they claim and the names that they reserve.
   */
  readonly family?: string;
}

const PLANNERS: { readonly [Kind in SchemaEdit["kind"]]: Planner<EditOf<Kind>> } = {
  "add-table": { plan: addTable, family: "declarations" },
  "add-enum": { plan: addEnum, family: "declarations" },
  "add-note": { plan: addNote, family: "declarations" },
  "add-diagram-view": { plan: addDiagramView, family: "declarations" },
  "update-table": { plan: updateTable, family: "contents" },
  "add-column": { plan: addColumn, family: "contents" },
  "update-column": { plan: updateColumn, family: "contents" },
  "move-column": { plan: moveColumn, family: "contents" },
  "update-reference": { plan: updateReference, family: "contents" },
  "add-index": { plan: addIndex, family: "contents" },
  "replace-index": { plan: replaceIndex, family: "contents" },
  "add-unique-key": { plan: addUniqueKey, family: "contents" },
  "delete-unique-key": { plan: deleteUniqueKey, family: "contents" },
  "add-check": { plan: addCheck, family: "contents" },
  "replace-check": { plan: replaceCheck, family: "contents" },
  "add-enum-value": { plan: addEnumValue, family: "contents" },
  "update-group": { plan: updateGroup, family: "contents" },
  "update-note": { plan: updateNote, family: "contents" },
  connect: { plan: connect, family: "connections" },
  "add-references": { plan: addReferences },
  rename: { plan: rename },
  "reverse-reference": { plan: reverseReference },
  "update-enum-value": { plan: updateEnumValue },
  "delete-enum-value": { plan: deleteEnumValue },
  "add-group": { plan: addGroup },
  "set-group": { plan: setGroup },
  "show-in-view": { plan: showInView },
  "update-project": { plan: updateProject },
  "set-primary-key": { plan: setPrimaryKey },
  "set-setting": { plan: setSetting, family: "contents" },
  "duplicate-tables": { plan: duplicateTables },
  delete: { plan: deleteElements, family: "deletions" },
  paste: { plan: paste },
  merge: { plan: merge },
};

const plannerOf = (edit: SchemaEdit): Planner<SchemaEdit> => PLANNERS[edit.kind];

function familyOf(edit: SchemaEdit): string | undefined {
  // It may have to make the Project block, which the next one must find.
  if (edit.kind === "set-setting" && edit.element.kind === "project") return undefined;
  if (edit.kind !== "rename") return plannerOf(edit).family;
  const { element, to } = edit;
  // These do more than replace a name wherever it stands.
  if (element.kind === "project" || element.kind === "reference") return undefined;
  return nameOfKey(to).schema === nameOfKey(element.key).schema ? "names" : undefined;
}

/** The edits in runs that can share a step. Neighbouring deletions become one. */
function runsOf(edits: readonly SchemaEdit[]): SchemaEdit[][] {
  const runs: SchemaEdit[][] = [];
  for (const edit of edits) {
    const family = familyOf(edit);
    if (family && runs.length > 0 && family === familyOf(runs.at(-1)![0]!)) runs.at(-1)!.push(edit);
    else runs.push([edit]);
  }
  const elementsOf = (edit: SchemaEdit) => (edit.kind === "delete" ? edit.elements : []);
  return runs.map((run) =>
    run[0]!.kind === "delete" ? [{ kind: "delete", elements: run.flatMap(elementsOf) }] : run,
  );
}

/** Plans one step, and returns the edits that have to wait for its result. */
function planStep(editor: Editor, edits: readonly SchemaEdit[]): SchemaEdit[] {
  const claimed = new Set<Block>();
  const waiting: SchemaEdit[] = [];
  for (const [at, edit] of edits.entries()) {
    try {
      plannerOf(edit).plan(editor, edit);
    } catch (error) {
      // An earlier edit may be about to make what this one misses, or to free the name that it wants.
      if (at === 0 || !isInputError(error)) throw error;
      editor.finishWork(false);
      return waiting.concat(edits.slice(at));
    }
    const blocks = [...editor.work.blocks];
    const waits = blocks.some((block) => claimed.has(block));
    for (const block of blocks) claimed.add(block);
    if (waits) waiting.push(edit);
    editor.finishWork(!waits);
  }
  return waiting;
}

export function makeEdits(editor: Editor, edits: readonly SchemaEdit[]): void {
  for (let run of runsOf(edits))
    while (run.length > 0) {
      run = planStep(editor, run);
      editor.endStep();
    }
}

/** The least changes to the text that make the edits. It leaves the analyzer as it is, and refuses with an `InputError`. */
export function planEdits(analyzer: Analyzer, edits: readonly SchemaEdit[]): EditPlan {
  const editor = new Editor(Revision.of(analyzer));
  makeEdits(editor, edits);
  return editor.plan;
}
