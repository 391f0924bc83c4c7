/** The settings that DBML leaves to whoever wants them, such as `lint_ignore`. */
import type { Reference } from "@/lib/schema/model";
import { compact } from "../compact";
import { quoteBlock, quoteString } from "../print/quote";
import { fieldOf, metadataOf, setField, throughMetadata, toChanges } from "./annotations";
import { atTop, withBody } from "./declarations";
import { type Editor, refuse } from "./editor";
import { columnToEdit, fileToAddTo, referenceToEdit, requireSound, tableToEdit } from "./find";
import { insertLines } from "./lines";
import { asWritten, metadataOfReference, replaceReference } from "./references";
import type { EditOf } from "./schema-edit";
import { changeSettings } from "./settings";

function setOnProject(editor: Editor, key: string, value: string | null): void {
  const { project } = editor.linked;
  const text = value === null ? null : value.trim().includes("\n") ? quoteBlock(value) : quoteString(value);
  if (!project) {
    const file = fileToAddTo(editor);
    if (text)
      editor.work.patches.push(atTop(editor, file, withBody(editor, file, "Project", [`${key}: ${text}`])));
    return;
  }
  requireSound(editor, project.block, "The Project block");
  if (text === null || fieldOf(project.node, key)) setField(editor, project, key, text);
  else insertLines(editor, project, [`${key}: ${text}`], { before: fieldOf(project.node, "note") });
}

/** An inline reference has no room for a setting, and so becomes a `Ref` of its own. */
function setOnReference(editor: Editor, reference: string, key: string, value: string | null): void {
  const linked = referenceToEdit(editor, reference);
  const old = asWritten(linked);
  const text = value === null ? null : quoteString(value);
  if (throughMetadata(editor, metadataOfReference(editor, old), key, text) === undefined) return;
  const entries = new Map(Object.entries(old.settings ?? {}));
  if (value === null) entries.delete(key);
  else entries.set(key, value);
  const settings = entries.size > 0 ? Object.fromEntries(entries) : undefined;
  replaceReference(editor, linked, compact<Reference>({ ...old, settings }), false);
}

export function setSetting(editor: Editor, { element, key, value }: EditOf<"set-setting">): void {
  if (element.kind === "project") return setOnProject(editor, key, value);
  if (element.kind === "reference") return setOnReference(editor, element.key, key, value);
  if (element.kind !== "table" && element.kind !== "column")
    refuse("no-settings", `Only the project, a table, a column or a reference can be given "${key}" here.`);
  const column = element.kind === "column" ? element.key : undefined;
  const table = tableToEdit(editor, element.kind === "column" ? element.table : element.key);
  const text = value === null ? null : quoteString(value);
  const left = throughMetadata(editor, metadataOf(editor, table.draft, column), key, text);
  if (left === undefined) return;
  const holder = column === undefined ? table.draft : columnToEdit(editor, table, column);
  changeSettings(editor, holder, toChanges({ [key]: left }));
}
