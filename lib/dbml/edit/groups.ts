import type { SymbolDraft } from "../interpret/drafts";
import { directive } from "../print/layout";
import { quoteQualified } from "../print/quote";
import { membersOf } from "../syntax/tree";
import { annotate } from "./annotations";
import { addDeclaration, headOf, withBody } from "./declarations";
import type { Editor } from "./editor";
import { fileToAddTo, newName, requireSound, symbolNamed, symbolToEdit } from "./find";
import { insertLines } from "./lines";
import { Removal } from "./removal";
import type { EditOf } from "./schema-edit";
import { mentionIn } from "./uses";

/** A line that lists an element. Other tools do not see one that is declared in a directive. */
export function entryFor(editor: Editor, file: string, draft: SymbolDraft): string {
  const mention = mentionIn(editor, file, draft);
  return draft.node.hidden ? directive(mention) : mention;
}

/** Other tools let a group list only the tables of its own file. */
function memberFor(editor: Editor, file: string, table: SymbolDraft): string {
  return table.block.file === file
    ? entryFor(editor, file, table)
    : directive(quoteQualified(editor.linked.scope.nameOf(table)));
}

/** Takes the tables out of every group but `spared`, and returns those that are not in that one. */
function leaveGroups(editor: Editor, keys: readonly string[], spared?: SymbolDraft): SymbolDraft[] {
  const { scope } = editor.linked;
  const tables = new Set<SymbolDraft | undefined>(keys.map((key) => symbolNamed(editor, "table", key)));
  const joining = new Set(tables);
  const removal = new Removal(editor);
  for (const group of scope.all("group").values())
    group.tables.forEach((mention, at) => {
      const table = scope.find("table", mention, group.block.file);
      if (!tables.has(table)) return;
      if (group === spared) return void joining.delete(table);
      requireSound(editor, group.block, `Group "${group.name.name}"`);
      removal.addPart(group.block, membersOf(group.node, "entry")[at]!);
    });
  removal.apply();
  return [...joining] as SymbolDraft[];
}

export function addGroup(editor: Editor, edit: EditOf<"add-group">): void {
  const homes = edit.tables.map((key) => symbolNamed(editor, "table", key).block.file);
  const file = fileToAddTo(editor, homes.includes(edit.file!) ? edit.file : (homes[0] ?? edit.file));
  const name = newName(editor, "group", edit.name, "new_group");
  const lines = leaveGroups(editor, edit.tables).map((table) => memberFor(editor, file, table));
  addDeclaration(
    editor,
    file,
    withBody(editor, file, headOf(editor, file, "TableGroup", name), lines),
    "tablegroup",
  );
  editor.announce({ kind: "group", key: name.name });
}

export function updateGroup(editor: Editor, { group, changes }: EditOf<"update-group">): void {
  annotate(editor, symbolToEdit(editor, "group", group), changes);
}

export function setGroup(editor: Editor, edit: EditOf<"set-group">): void {
  const group = edit.group === undefined ? undefined : symbolToEdit(editor, "group", edit.group);
  const joining = leaveGroups(editor, edit.tables, group);
  if (!group) return;
  const after = membersOf(group.node, "entry").at(-1);
  const lines = joining.map((table) => memberFor(editor, group.block.file, table));
  insertLines(editor, group, lines, after ? { after } : { before: group.node.members[0] });
}
