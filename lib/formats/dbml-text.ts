/** DBML that is written as DBML stays the user's own text, comments and all. */
import { Analyzer } from "@/lib/dbml/analyzer";
import { planEdits } from "@/lib/dbml/edit/plan";
import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { DbmlFile } from "@/lib/dbml/file";
import { interpret } from "@/lib/dbml/interpret/interpret";
import { readDbml } from "@/lib/dbml/read";
import { applyEdits } from "@/lib/dbml/text-edit";
import { isInputError } from "@/lib/schema/diagnostics";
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

/** `selected` has some of the source's tables, and `added` are new references. Undefined where it takes a reprint. */
export function keepDbmlText(
  source: readonly SourceFile[],
  { selected, added }: { selected?: Schema; added: readonly Reference[] },
  { oneFile }: { oneFile?: boolean },
): WriteResult | undefined {
  let files = selected || added.length > 0 ? edited(source, selected, added) : source;
  if (files && oneFile && files.length > 1) files = joined(files);
  return files && { files: files.map(({ name, text }) => ({ name, content: text })), diagnostics: [] };
}

function edited(source: readonly SourceFile[], selected: Schema | undefined, added: readonly Reference[]) {
  const analyzer = new Analyzer();
  for (const { name, text } of source) analyzer.setFile(name, text);
  const edits: SchemaEdit[] = [];
  if (selected) {
    const kept = new Set(selected.tables.map(nameKey));
    const others = analyzer
      .analyze()
      .schema.tables.map(nameKey)
      .filter((key) => !kept.has(key));
    edits.push({ kind: "delete", elements: others.map((key) => ({ kind: "table", key })) });
  }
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
  return isAsAsked ? analyzer.files() : undefined;
}

function joined(files: readonly SourceFile[]): SourceFile[] | undefined {
  if (files.some((file) => usedPaths(file).length > 0)) return undefined;
  const parts = files.map(({ text }) => text.replace(/^\n+/, "").trimEnd()).filter(Boolean);
  const one = [{ name: files[0]!.name, text: `${parts.join("\n\n")}\n` }];
  // Files may each have what one file can have only once, such as a Project.
  return readDbml(one).diagnostics.some(({ severity }) => severity === "error") ? undefined : one;
}
