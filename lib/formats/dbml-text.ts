/** DBML that is written as DBML stays the user's own text, comments and all. */
import { Analyzer } from "@/lib/dbml/analyzer";
import { planEdits } from "@/lib/dbml/edit/plan";
import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { DbmlFile } from "@/lib/dbml/file";
import { interpret } from "@/lib/dbml/interpret/interpret";
import { readDbml } from "@/lib/dbml/read";
import { applyEdits } from "@/lib/dbml/text-edit";
import { isInputError } from "@/lib/schema/diagnostics";
import type { ElementId } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import type { Reference, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { SourceFile, WriteResult } from "./format";

/** The paths after `from` in a file's `use` and `reuse` lines. */
export function usedPaths({ name, text }: SourceFile): string[] {
  if (!/use\s*[*{]/i.test(text)) return [];
  const file = new DbmlFile(name);
  file.update(text);
  return file.blocks
    .flatMap((block) => interpret(block).drafts)
    .flatMap((draft) => (draft.kind === "use" ? draft.path.text : []));
}

interface Changes {
  /** A part of the source's schema. */
  readonly selected?: Schema;
  /** Has the notes that are wanted. */
  readonly annotated?: Schema;
  readonly added: readonly Reference[];
}

/** Each note that is edited into the text costs an analysis of it. */
const MOST_NOTE_EDITS = 500;

/** Undefined where it takes a reprint. */
export function keepDbmlText(
  source: readonly SourceFile[],
  changes: Changes,
  { oneFile }: { oneFile?: boolean },
): WriteResult | undefined {
  let files =
    changes.selected || changes.annotated || changes.added.length > 0 ? edited(source, changes) : source;
  if (files && oneFile && files.length > 1) files = joined(files);
  return files && { files: files.map(({ name, text }) => ({ name, content: text })), diagnostics: [] };
}

function surplus(schema: Schema, selected: Schema): ElementId[] {
  const elementsOf = ({ tables, enums, groups, stickyNotes }: Schema) => [
    ...tables.map((it) => ({ kind: "table" as const, key: nameKey(it) })),
    ...enums.map((it) => ({ kind: "enum" as const, key: nameKey(it) })),
    ...groups.map(({ name }) => ({ kind: "group" as const, key: name })),
    ...stickyNotes.map(({ name }) => ({ kind: "note" as const, key: name })),
  ];
  const kept = new Set(elementsOf(selected).map(({ kind, key }) => `${kind} ${key}`));
  return elementsOf(schema).filter(({ kind, key }) => !kept.has(`${kind} ${key}`));
}

function noteEdits(schema: Schema, annotated: Schema): SchemaEdit[] {
  return annotated.tables.flatMap(({ note, columns, ...name }) => {
    const table = nameKey(name);
    const old = findTable(schema, table);
    const edits: SchemaEdit[] =
      note === old?.note ? [] : [{ kind: "update-table", table, changes: { note } }];
    for (const [at, { name: column, note }] of columns.entries())
      if (note !== old?.columns[at]?.note)
        edits.push({ kind: "update-column", table, column, changes: { note } });
    return edits;
  });
}

const notesOfViews = ({ views }: Schema) => JSON.stringify(views.map((it) => [it.note, it.columnNotes]));

function edited(source: readonly SourceFile[], { selected, annotated, added }: Changes) {
  const analyzer = new Analyzer();
  for (const { name, text } of source) analyzer.setFile(name, text);
  const before = analyzer.analyze().schema;
  const edits = annotated ? noteEdits(before, annotated) : [];
  if (edits.length > MOST_NOTE_EDITS) return undefined;
  const elements = selected ? surplus(before, selected) : [];
  if (elements.length > 0) edits.unshift({ kind: "delete", elements });
  if (added.length > 0) edits.push({ kind: "add-references", references: added });
  try {
    for (const step of planEdits(analyzer, edits).steps)
      for (const { name, text } of analyzer.files())
        analyzer.setFile(
          name,
          applyEdits(
            text,
            step.filter(({ file }) => file === name),
          ),
        );
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
  // A deletion can leave SQL that needs a deleted table, such as a function that selects from it.
  const { schema } = analyzer.analyze();
  const lists = ["tables", "views", "sequences", "sqlObjects"] as const;
  const isAsAsked =
    !selected ||
    (lists.every((list) => schema[list].length === selected[list].length) &&
      schema.references.length === selected.references.length + added.length);
  const hasNotes =
    !annotated ||
    (noteEdits(schema, annotated).length === 0 && notesOfViews(schema) === notesOfViews(annotated));
  return isAsAsked && hasNotes ? analyzer.files() : undefined;
}

function joined(files: readonly SourceFile[]): SourceFile[] | undefined {
  if (files.some((file) => usedPaths(file).length > 0)) return undefined;
  const parts = files.map(({ text }) => text.replace(/^\n+/, "").trimEnd()).filter(Boolean);
  const one = [{ name: files[0]!.name, text: `${parts.join("\n\n")}\n` }];
  // Files may each have what one file can have only once, such as a Project.
  return readDbml(one).diagnostics.some(({ severity }) => severity === "error") ? undefined : one;
}
