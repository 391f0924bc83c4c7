/** DBML that is written as DBML stays the user's own text, comments and all. */
import { Analyzer } from "@/lib/dbml/analyzer";
import { planEdits } from "@/lib/dbml/edit/plan";
import { DbmlFile } from "@/lib/dbml/file";
import { interpret } from "@/lib/dbml/interpret/interpret";
import { readDbml } from "@/lib/dbml/read";
import { applyEdits } from "@/lib/dbml/text-edit";
import { isInputError } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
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

/** Undefined where only a reprint can give what is asked for. */
export function keepDbmlText(
  source: readonly SourceFile[],
  whole: Schema,
  selected: Schema,
  { oneFile }: { oneFile?: boolean },
): WriteResult | undefined {
  let files = selected === whole ? source : withOnly(selected, source);
  if (files && oneFile && files.length > 1) files = joined(files);
  return files && { files: files.map(({ name, text }) => ({ name, content: text })), diagnostics: [] };
}

function withOnly(selected: Schema, source: readonly SourceFile[]): SourceFile[] | undefined {
  const analyzer = new Analyzer();
  for (const { name, text } of source) analyzer.setFile(name, text);
  const kept = new Set(selected.tables.map(nameKey));
  const others = analyzer
    .analyze()
    .schema.tables.map(nameKey)
    .filter((key) => !kept.has(key));
  try {
    const elements = others.map((key) => ({ kind: "table" as const, key }));
    for (const step of planEdits(analyzer, [{ kind: "delete", elements }]).steps)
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
  const lists = ["tables", "references", "views", "sequences", "sqlObjects"] as const;
  return lists.every((list) => schema[list].length === selected[list].length) ? analyzer.files() : undefined;
}

function joined(files: readonly SourceFile[]): SourceFile[] | undefined {
  if (files.some((file) => usedPaths(file).length > 0)) return undefined;
  const parts = files.map(({ text }) => text.replace(/^\n+/, "").trimEnd()).filter(Boolean);
  const one = [{ name: files[0]!.name, text: `${parts.join("\n\n")}\n` }];
  // Files may each have what one file can have only once, such as a Project.
  return readDbml(one).diagnostics.some(({ severity }) => severity === "error") ? undefined : one;
}
