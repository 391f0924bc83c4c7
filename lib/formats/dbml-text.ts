/** DBML that is written as DBML stays the user's own text, comments and all. */
import { DbmlFile } from "@/lib/dbml/file";
import { interpret } from "@/lib/dbml/interpret/interpret";
import { readDbml } from "@/lib/dbml/read";
import type { Schema } from "@/lib/schema/model";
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
  let files = selected === whole ? source : undefined;
  if (files && oneFile && files.length > 1) files = joined(files);
  return files && { files: files.map(({ name, text }) => ({ name, content: text })), diagnostics: [] };
}

function joined(files: readonly SourceFile[]): SourceFile[] | undefined {
  if (files.some((file) => usedPaths(file).length > 0)) return undefined;
  const parts = files.map(({ text }) => text.replace(/^\n+/, "").trimEnd()).filter(Boolean);
  const one = [{ name: files[0]!.name, text: `${parts.join("\n\n")}\n` }];
  // Files may each have what one file can have only once, such as a Project.
  return readDbml(one).diagnostics.some(({ severity }) => severity === "error") ? undefined : one;
}
