/** Notes and colours, each of which can be written in several places. */
import type { Block, Origin } from "../block";
import type { MetadataDraft, SymbolDraft } from "../interpret/drafts";
import { COLOR } from "../interpret/values";
import { quoteNote } from "../print/quote";
import { type Declaration, membersOf, type Setting, settingsOf } from "../syntax/tree";
import { type Editor, refuse } from "./editor";
import { requireSound } from "./find";
import { indentAt, insertLines, memberIndent, removeLine } from "./lines";
import { Removal } from "./removal";
import { changeSettings, type NewSetting, type SettingChanges } from "./settings";

export function checkedColor<Color extends string | null | undefined>(color: Color): Color {
  if (typeof color !== "string" || COLOR.read({ kind: "color", text: color, start: 0, end: 0 })) return color;
  return refuse("invalid-color", `"${color}" is not a colour. Write one such as #3498db.`);
}

/** A note as DBML. An empty one is no note. */
export function noteValue(
  note: string | null | undefined,
  block: Block,
  at: number,
): string | null | undefined {
  return note ? quoteNote(note, indentAt(block.text, at)) : note === undefined ? note : null;
}

/** Values by key: DBML to set, `true` for a flag, `null` or `false` to remove, and nothing to leave alone. */
export function toChanges(values: Readonly<Record<string, string | boolean | null | undefined>>) {
  const set: NewSetting[] = [];
  const remove: (string | Setting)[] = [];
  for (const [key, value] of Object.entries(values))
    if (value) set.push({ key, value: value === true ? undefined : value });
    else if (value !== undefined) remove.push(key);
  return { set, remove } satisfies SettingChanges;
}

export const fieldOf = (node: Declaration, key: string) =>
  membersOf(node, "setting").find((item) => item.key === key);

/** The `Metadata` blocks about an element, or about one of its columns. */
export function metadataOf(
  { revision, linked }: Editor,
  draft: SymbolDraft,
  column?: string,
): MetadataDraft[] {
  return revision
    .drafts("metadata")
    .filter((item) => item.targetKind === (column === undefined ? draft.kind : "column"))
    .filter(
      (item) =>
        item.column?.text === column && linked.scope.find(draft.kind, item.target, item.block.file) === draft,
    );
}

/** Metadata wins over the element, so a value is changed there. Returns what is left to change in the element. */
export function throughMetadata<Value extends string | null | undefined>(
  editor: Editor,
  blocks: readonly MetadataDraft[],
  key: string,
  value: Value,
): Value | undefined {
  const holders = value === undefined ? [] : blocks.filter(({ node }) => fieldOf(node, key));
  for (const { block } of holders) requireSound(editor, block, "Its Metadata");
  const last = holders.at(-1);
  if (last && value) return void editor.rewrite(last.block, fieldOf(last.node, key)!.value!, value);
  const removal = new Removal(editor);
  for (const { block, node } of holders) removal.add(block, [node, fieldOf(node, key)!]);
  removal.apply();
  return value;
}

/** Changes the note and the colour of a table or a group. */
export function annotate(
  editor: Editor,
  draft: SymbolDraft,
  changes: { note?: string | null; color?: string | null },
) {
  const { block, node } = draft;
  const metadata = metadataOf(editor, draft);
  const colorKey = draft.kind === "table" ? "headercolor" : "color";
  const color = throughMetadata(editor, metadata, colorKey, checkedColor(changes.color));
  const printed = changes.note ? quoteNote(changes.note, memberIndent(editor, draft)) : changes.note;
  const note = throughMetadata(editor, metadata, "note", printed === "" ? null : printed);
  const inHead = !fieldOf(node, "note") && settingsOf(node).some(({ key }) => key === "note");
  changeSettings(
    editor,
    { block, node },
    toChanges({ [colorKey]: color, note: inHead || !note ? note : undefined }),
  );
  if (!inHead) setField(editor, draft, "Note", note);
}

/** Changes a line such as `Note: '…'` in a body. */
export function setField(
  editor: Editor,
  parent: Origin<Declaration>,
  name: string,
  value: string | null | undefined,
) {
  const field = fieldOf(parent.node, name.toLowerCase());
  if (field && value) editor.rewrite(parent.block, field.value!, value);
  else if (field && value === null) removeLine(editor, parent.block, field);
  else if (value)
    insertLines(editor, parent, [`${name}: ${value}`], { apart: parent.node.type !== "project" });
}
