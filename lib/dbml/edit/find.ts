/** Finds what an edit is about, and refuses one that cannot be made. */
import { counted } from "@/lib/schema/diagnostics";
import { freeName, nameKey, nameOfKey, type QualifiedName } from "@/lib/schema/names";
import type { Block } from "../block";
import { addTo } from "../compact";
import type { ColumnDraft, SymbolDraft, SymbolKind } from "../interpret/drafts";
import { interpret } from "../interpret/interpret";
import type { LinkedReference } from "../link/references";
import { NOUNS } from "../link/report";
import type { SymbolOf } from "../link/scope";
import type { LinkedTable } from "../link/table";
import { type Editor, refuse } from "./editor";

const gone = (what: string) => refuse("not-found", `${what} is not in the project any more.`);

export function requireSound(editor: Editor, block: Block, what: string): void {
  editor.work.blocks.add(block);
  if (block.stale || interpret(block).broken)
    refuse("broken-block", `${what} has an error in ${block.file}. Fix it in the text first.`);
}

const isQualified = (kind: SymbolKind) => kind === "table" || kind === "enum";

/** For an edit that only mentions it. */
export function symbolNamed<Kind extends SymbolKind>(
  editor: Editor,
  kind: Kind,
  key: string,
): SymbolOf<Kind> {
  const draft = editor.linked.scope.all(kind).get(isQualified(kind) ? key : nameKey({ name: key }));
  return draft ?? gone(`${NOUNS[kind]} "${key}"`);
}

export function symbolToEdit<Kind extends SymbolKind>(
  editor: Editor,
  kind: Kind,
  key: string,
): SymbolOf<Kind> {
  const draft = symbolNamed(editor, kind, key);
  requireSound(editor, draft.block, `${NOUNS[kind]} "${key}"`);
  return draft;
}

export function tableNamed(editor: Editor, key: string): LinkedTable {
  return editor.linked.tables.get(key) ?? gone(`Table "${key}"`);
}

export function tableToEdit(editor: Editor, key: string): LinkedTable {
  symbolToEdit(editor, "table", key);
  return tableNamed(editor, key);
}

export function columnNamed(table: LinkedTable, name: string): ColumnDraft {
  return table.columns.get(name) ?? gone(`Column "${name}" of "${table.key}"`);
}

/** A part of a partial is changed where it is written, if that changes no other table. */
export function requireOwn(editor: Editor, table: LinkedTable, block: Block, what: string): void {
  const partial = table.partials.find((candidate) => candidate.block === block);
  if (!partial) return;
  const holders = [...editor.linked.tables.values()].filter(({ partials }) => partials.includes(partial));
  if (holders.length > 1)
    refuse(
      "from-partial",
      `${what} comes from partial "${partial.name.name}", which ${counted(holders.length, "table")} share. Change it there, in ${block.file}.`,
    );
  requireSound(editor, block, `Partial "${partial.name.name}"`);
}

export function columnToEdit(editor: Editor, table: LinkedTable, name: string): ColumnDraft {
  const column = columnNamed(table, name);
  requireOwn(editor, table, column.block, `Column "${name}"`);
  return column;
}

export function referencesByKey({ revision, linked }: Editor): ReadonlyMap<string, LinkedReference> {
  return revision.memo(
    "references",
    () => new Map(linked.references.toReversed().map((item) => [item.key, item])),
  );
}

export function referenceToEdit(editor: Editor, key: string): LinkedReference {
  const linked = referencesByKey(editor).get(key) ?? gone("The reference");
  const ends = [linked.reference.from, linked.reference.to];
  for (const { block } of linked.origins) {
    requireSound(editor, block, "The text around this reference");
    for (const table of ends.flatMap((end) => editor.linked.tables.get(nameKey(end.table)) ?? []))
      requireOwn(editor, table, block, "This reference");
  }
  return linked;
}

/** The table's partitions and the tables that inherit from it, whose columns follow its own. */
export function heirsOf(editor: Editor, table: LinkedTable): LinkedTable[] {
  const children = editor.revision.memo("heirs", () => {
    const byParent = new Map<string, LinkedTable[]>();
    for (const child of editor.linked.tables.values()) {
      const { partitionOf, inherits = [] } = child.table;
      for (const parent of partitionOf ? [partitionOf.parent] : inherits)
        addTo(byParent, nameKey(parent), child);
    }
    return byParent;
  });
  const family = new Set([table]);
  for (const { key } of family) for (const child of children.get(key) ?? []) family.add(child);
  return [...family].slice(1).map(({ key }) => tableToEdit(editor, key));
}

/** A block that mentions one of the table's columns also holds one of these names. */
export function namesOfTable({ revision, linked }: Editor, { draft, partials }: LinkedTable): string[] {
  const imported = revision
    .drafts("use")
    .flatMap(({ imports }) => (imports === "all" ? [] : imports))
    .flatMap(({ node }) => (node.alias && linked.scope.importedBy(node) === draft ? [node.alias.text] : []));
  return [draft, ...partials].flatMap(({ name, alias }) => [name.name, alias ?? name.name]).concat(imported);
}

export function requireName(name: string, what: string): string {
  return name.trim() === "" ? refuse("empty-name", `${what} needs a name.`) : name;
}

/** `self` may keep a name of its own. */
export function isTaken(editor: Editor, kind: SymbolKind, name: QualifiedName, self?: SymbolDraft): boolean {
  const key = nameKey(name);
  const isHeldIn = (file: string) => (editor.linked.scope.find(kind, { name, key }, file) ?? self) !== self;
  return editor.reserved.has(`${kind} ${key}`) || [...editor.revision.files.keys()].some(isHeldIn);
}

/** Takes the name that a person gave, which has to be free. */
export function claimName(
  editor: Editor,
  kind: SymbolKind,
  typed: string,
  self?: SymbolDraft,
): QualifiedName {
  const noun = NOUNS[kind].toLowerCase();
  const one = `${kind === "enum" ? "an" : "a"} ${noun}`;
  const name = isQualified(kind) ? nameOfKey(typed) : { name: typed };
  for (const part of [name.name, name.schema ?? name.name]) requireName(part, `The ${noun}`);
  if (isTaken(editor, kind, name, self))
    refuse("name-taken", `There is already ${one} named "${typed}". Choose another name.`);
  editor.reserved.add(`${kind} ${nameKey(name)}`);
  return name;
}

/** Without a typed name, a free one like `fallback`. */
export function newName(editor: Editor, kind: SymbolKind, typed: string | undefined, fallback: string) {
  return claimName(editor, kind, typed ?? freeName(fallback, (name) => isTaken(editor, kind, { name })));
}

/** The file that takes new declarations. */
export function fileToAddTo({ revision }: Editor, wanted?: string): string {
  const file = wanted ?? [...revision.files.keys()][0];
  return file !== undefined && revision.files.has(file)
    ? file
    : gone(wanted ? `File "${wanted}"` : "The main file");
}
