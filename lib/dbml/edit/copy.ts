import type { ElementId } from "@/lib/schema/elements";
import { nameKey } from "@/lib/schema/names";
import type { Analyzer } from "../analyzer";
import type { Block, Origin } from "../block";
import type { SymbolDraft } from "../interpret/drafts";
import type { Occurrence } from "../link/mentions";
import { quoteQualified } from "../print/quote";
import type { Declaration } from "../syntax/tree";
import { applyEdits } from "../text-edit";
import { Editor } from "./editor";
import { columnsOfType } from "./enums";
import { symbolToEdit } from "./find";
import { withComments } from "./lines";
import { removeMention } from "./mentions";
import { settlePatches } from "./patches";
import { Removal } from "./removal";
import { Revision } from "./revision";

/** A selected column or reference stands for its tables, and a group for itself and its members. */
function selectedDrafts(editor: Editor, elements: readonly ElementId[]): Set<SymbolDraft> {
  const { scope, references } = editor.linked;
  const table = (key: string) => symbolToEdit(editor, "table", key);
  const drafts = elements.flatMap((element): SymbolDraft[] => {
    if (element.kind === "project" || element.kind === "diagram-view") return [];
    if (element.kind === "column") return [table(element.table)];
    if (element.kind === "reference") {
      const reference = references.find(({ key }) => key === element.key)?.reference;
      return reference ? [table(nameKey(reference.from.table)), table(nameKey(reference.to.table))] : [];
    }
    const draft: SymbolDraft = symbolToEdit(editor, element.kind, element.key);
    const members =
      draft.kind === "group"
        ? draft.tables.flatMap((mention) => scope.find("table", mention, draft.block.file) ?? [])
        : [];
    return [draft, ...members.map((member) => table(scope.keyOf(member)))];
  });
  return new Set(drafts);
}

/** The declaration that an occurrence of a table, a partial, an enum, a group or a note stands for. */
export function draftOf(
  { linked: { scope } }: Editor,
  { kind, element, name, file }: Occurrence,
): SymbolDraft | undefined {
  if (kind === "partial")
    return scope.find(kind, { name: { name: name.text }, key: nameKey({ name: name.text }) }, file);
  if (
    kind === "enum-value" ||
    !element ||
    !("key" in element) ||
    element.kind === "column" ||
    element.kind === "reference"
  )
    return undefined;
  return scope
    .all(element.kind)
    .get(element.kind === "table" || element.kind === "enum" ? element.key : nameKey({ name: element.key }));
}

/** Spells a mention as the model names the element, which holds in text that has neither its alias nor its `use`. */
export function spellOut(
  editor: Editor,
  { block, name, start, qualified }: Occurrence,
  draft: SymbolDraft,
): void {
  const span = { start: name.start - (start - qualified.start), end: name.end };
  editor.replace(block, span, quoteQualified(editor.linked.scope.nameOf(draft)));
}

function addWhatTheyNeed(editor: Editor, drafts: Set<SymbolDraft>): void {
  const { scope, tables } = editor.linked;
  const blocks = new Set<Block>();
  for (const draft of drafts) {
    blocks.add(draft.block);
    if (draft.kind === "table")
      for (const partial of tables.get(scope.keyOf(draft))!.partials) drafts.add(partial);
  }
  const types = new Set(
    [...drafts]
      .flatMap((draft) => ("members" in draft ? draft.members : []))
      .flatMap((member) =>
        member.kind === "column" ? [member.column.type.name, member.node.type!.path.parts.at(-1)!.text] : [],
      ),
  );
  for (const draft of scope.all("enum").values())
    if (
      (types.has(draft.name.name) || scope.hasSecondNames) &&
      columnsOfType(editor, draft).some(({ block }) => blocks.has(block))
    )
      drafts.add(draft);
}

/** With `outward`, the copy keeps its tables' references to tables that are not in it. */
export function copyFrom(revision: Revision, elements: readonly ElementId[], outward: boolean): string {
  const editor = new Editor(revision);
  const { scope, references, tables } = revision.linked;
  const drafts = selectedDrafts(editor, elements);
  addWhatTheyNeed(editor, drafts);
  const isCopied = (key: string) => drafts.has(tables.get(key)?.draft as SymbolDraft);
  const origins = new Map<Declaration, Origin<Declaration>>([...drafts].map((draft) => [draft.node, draft]));
  for (const draft of [...revision.drafts("records"), ...revision.drafts("metadata")]) {
    const [kind, mention] =
      draft.kind === "records" ? (["table", draft.table!] as const) : [draft.targetKind, draft.target];
    const target =
      kind !== "reference" && scope.find(kind === "column" ? "table" : kind, mention, draft.block.file);
    if (target && drafts.has(target)) origins.set(draft.node, draft);
  }
  const removal = new Removal(editor);
  const wanted = new Set<unknown>();
  for (const {
    reference: { from, to },
    origins: written,
  } of references)
    if (isCopied(nameKey(from.table)) && (outward || isCopied(nameKey(to.table))))
      for (const { block, node, parent } of written) {
        wanted.add(node);
        if (parent.kind === "declaration") origins.set(parent, { block, node: parent });
        // It is written on a column of the table that it refers to, which is not in the copy.
        else if (![...drafts].some((draft) => draft.block === block)) wanted.delete(node);
      }
  for (const block of new Set([...origins.values()].map((origin) => origin.block)))
    for (const occurrence of revision.occurrencesIn(block)) {
      const draft = draftOf(editor, occurrence);
      const { kind, role, name, nodes } = occurrence;
      if (!draft || !origins.has(nodes[0])) continue;
      if (!drafts.has(draft) && !wanted.has(nodes.at(-1))) removeMention(editor, removal, occurrence);
      const isOwnAlias = name.text === draft.alias && drafts.has(draft);
      if (kind === "alias" ? role === "mention" && !isOwnAlias : scope.nameOf(draft) !== draft.name)
        spellOut(editor, occurrence, draft);
    }
  removal.apply();
  return textOf(editor, [...origins.values()]);
}

/** The declarations with their comments, in the order of the files, as the editor's patches leave them. */
function textOf({ revision, work }: Editor, origins: readonly Origin<Declaration>[]): string {
  const files = [...revision.files.keys()];
  const placed = origins
    .filter(({ block }) => !block.stale)
    .map(({ block, node }) => {
      const { start, end } = withComments(block, node);
      const offset = revision.startOf(block);
      return { file: block.file, start: offset + start, end: offset + end, isShort: !node.body };
    })
    .sort((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.start - b.start);
  const texts = placed.map(({ file, start, end, isShort }, at) => {
    const source = revision.files.get(file)!.text.slice(start, end);
    const own = work.patches
      .filter((patch) => patch.file === file && start <= patch.start && patch.end <= end)
      .map((patch) => ({ ...patch, start: patch.start - start, end: patch.end - start }));
    const gap = at === 0 || (isShort && placed[at - 1]!.isShort) ? "" : "\n";
    return `${gap}${applyEdits(source, settlePatches(source, own))}\n`;
  });
  return texts.join("");
}

/** The elements' own text, with the enums and partials that they need and the references among them. */
export function copyAsDbml(analyzer: Analyzer, elements: readonly ElementId[]): string {
  return copyFrom(Revision.of(analyzer), elements, false);
}
