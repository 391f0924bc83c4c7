import type * as Y from "yjs";
import { addTo } from "@/lib/dbml/compact";
import type { TextEdit } from "@/lib/dbml/text-edit";
import type { ProjectFile } from "@/lib/project/document";

/** What a change to a `Y.Text` did, in the offsets of the text before it. */
export function editsOfDelta(delta: Y.YTextEvent["delta"]): Omit<TextEdit, "file">[] {
  const edits: { start: number; end: number; text: string }[] = [];
  let at = 0;
  for (const { retain, insert, delete: removed = 0 } of delta) {
    if (retain) {
      at += retain;
      continue;
    }
    if (edits.at(-1)?.end !== at) edits.push({ start: at, end: at, text: "" });
    const edit = edits.at(-1)!;
    if (typeof insert === "string") edit.text += insert;
    edit.end = at += removed;
  }
  return edits;
}

/** Applies edits whose offsets are all those of the texts as they are now. Call it inside a transaction. */
export function applyTextEdits(files: readonly ProjectFile[], edits: readonly TextEdit[]): void {
  const byFile = new Map<string, TextEdit[]>();
  for (const edit of edits) addTo(byFile, edit.file, edit);
  for (const [name, own] of byFile) {
    const text = files.find((file) => file.name === name)?.text;
    if (!text) throw new Error(`The file "${name}" is no longer in the project.`);
    const delta: Y.YTextEvent["delta"] = [];
    let at = 0;
    for (const { start, end, text: insert } of own.sort((a, b) => a.start - b.start)) {
      if (start > at) delta.push({ retain: start - at });
      if (end > start) delta.push({ delete: end - start });
      if (insert) delta.push({ insert });
      at = end;
    }
    text.applyDelta(delta);
  }
}
