import type { ElementId } from "@/lib/schema/elements";
import { DEFAULT_SCHEMA, nameKey } from "@/lib/schema/names";
import type { DiagramViewDraft, SymbolDraft } from "../interpret/drafts";
import { mentionOf } from "../interpret/names";
import { type EntryNode, membersOf, sectionsOf } from "../syntax/tree";
import { addDeclaration, headOf, withBody } from "./declarations";
import type { Editor } from "./editor";
import { fileToAddTo, newName, symbolNamed, symbolToEdit } from "./find";
import { entryFor } from "./groups";
import { addToSection, sectionLines } from "./lines";
import { Removal } from "./removal";
import type { EditOf } from "./schema-edit";

const HEADINGS = { table: "Tables", group: "TableGroups", note: "Notes" } as const;
const LISTS = ["tables", "tablegroups", "schemas", "notes"] as const;

export function addDiagramView(editor: Editor, edit: EditOf<"add-diagram-view">): void {
  const file = fileToAddTo(editor, edit.file);
  const name = newName(editor, "diagram-view", edit.name, "new_view");
  const entries = [...new Set(edit.tables)].map((key) =>
    entryFor(editor, file, symbolNamed(editor, "table", key)),
  );
  const lines = sectionLines(editor, file, "Tables", entries);
  addDeclaration(
    editor,
    file,
    withBody(editor, file, headOf(editor, file, "DiagramView", name), lines),
    "diagramview",
  );
  editor.announce({ kind: "diagram-view", key: name.name });
}

function withMembers({ linked: { scope } }: Editor, draft: SymbolDraft): SymbolDraft[] {
  if (draft.kind !== "group") return [draft];
  return [draft, ...draft.tables.flatMap((mention) => scope.find("table", mention, draft.block.file) ?? [])];
}

/** Each line of the view, with all that it shows. */
function entriesOf(editor: Editor, { block, node }: DiagramViewDraft): Map<EntryNode, SymbolDraft[]> {
  const { scope } = editor.linked;
  const shownBy = (list: (typeof LISTS)[number], { path }: EntryNode): SymbolDraft[] => {
    const kind = list === "notes" ? "note" : list === "tablegroups" ? "group" : "table";
    const all = () => [...scope.all(kind).values()];
    if (!path) return all().flatMap((draft) => withMembers(editor, draft));
    if (list === "schemas")
      return all().filter((draft) => (scope.nameOf(draft).schema ?? DEFAULT_SCHEMA) === path.parts[0]!.text);
    const draft = scope.find(kind, mentionOf(path.parts), block.file);
    return draft ? withMembers(editor, draft) : [];
  };
  const entries = new Map(
    membersOf(node, "entry").map((entry) => [entry, LISTS.flatMap((list) => shownBy(list, entry))]),
  );
  for (const list of LISTS)
    for (const entry of sectionsOf(node, list).flatMap((section) => membersOf(section, "entry")))
      entries.set(entry, shownBy(list, entry));
  return entries;
}

function draftsOf(editor: Editor, elements: readonly ElementId[]): SymbolDraft[] {
  return elements.flatMap((element) =>
    element.kind === "table" || element.kind === "group" || element.kind === "note"
      ? [symbolNamed(editor, element.kind, element.key)]
      : [],
  );
}

/** A line that shows a hidden table among others, such as `*` or a group, gives way to a list of the others. */
export function showInView(editor: Editor, { view: key, elements, shown }: EditOf<"show-in-view">): void {
  let view = symbolToEdit(editor, "diagram-view", key);
  const chosen = draftsOf(editor, elements);
  const hidden = new Set(shown ? [] : chosen.flatMap((draft) => withMembers(editor, draft)));
  const entries = [...entriesOf(editor, view)];
  const isCut = ([, drafts]: (typeof entries)[number]) => drafts.some((draft) => hidden.has(draft));
  const stillShown = new Set(entries.filter((entry) => !isCut(entry)).flatMap(([, drafts]) => drafts));
  const others = entries
    .filter(isCut)
    .flatMap(([, drafts]) =>
      drafts.filter((draft) => !withMembers(editor, draft).some((part) => hidden.has(part))),
    );
  const missing = [...new Set(shown ? chosen : others)].filter((draft) => !stillShown.has(draft));
  const wanted = missing.map((draft) => ({ kind: draft.kind, key: editor.linked.scope.keyOf(draft) }));

  const removal = new Removal(editor);
  for (const [entry] of entries.filter(isCut)) removal.addPart(view.block, entry);
  removal.apply();
  for (const [kind, heading] of Object.entries(HEADINGS)) {
    const own = wanted.filter((item) => item.kind === kind);
    if (own.length === 0) continue;
    // Each change may open up the view's braces, so the next starts from the text that it leaves.
    editor.endStep();
    view = editor.linked.scope.all("diagram-view").get(nameKey({ name: key }))!;
    const lines = own.map((item) =>
      entryFor(editor, view.block.file, editor.linked.scope.all(item.kind).get(item.key)!),
    );
    addToSection(editor, view, heading, lines);
  }
}
