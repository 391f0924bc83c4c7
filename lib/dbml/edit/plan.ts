import type { Analyzer } from "../analyzer";
import { Editor, refuse } from "./editor";
import { addNote, updateNote, updateProject } from "./project";
import { Revision } from "./revision";
import type { EditPlan, SchemaEdit } from "./schema-edit";

export function planEdits(analyzer: Analyzer, edits: readonly SchemaEdit[]): EditPlan {
  const editor = new Editor(Revision.of(analyzer));
  for (const edit of edits) {
    if (edit.kind === "update-project") updateProject(editor, edit);
    else if (edit.kind === "add-note") addNote(editor, edit);
    else if (edit.kind === "update-note") updateNote(editor, edit);
    else refuse("unsupported", "Make this change in the text.");
    editor.endStep();
  }
  return { steps: editor.steps, created: editor.created, renamed: editor.renamed };
}
