import type { Schema } from "@/lib/schema/model";
import type { SourceFile, WriteResult } from "./format";

/** The source's own text, comments and all. Undefined where only a reprint can give what was asked for. */
export function keepDbmlText(
  files: readonly SourceFile[],
  whole: Schema,
  selected: Schema,
  { oneFile }: { oneFile?: boolean },
): WriteResult | undefined {
  if (selected !== whole || (oneFile && files.length > 1)) return undefined;
  return { files: files.map(({ name, text }) => ({ name, content: text })), diagnostics: [] };
}
