import type { SourceFile } from "@/lib/formats/format";
import { MAX_NESTING, MAX_TABLES } from "@/lib/schema/limits";

/** A quick look that takes strings and comments for code, so it only tells whether a real one is called for. */
function mayBePastLimits(files: readonly SourceFile[]): boolean {
  let tables = 0;
  for (const { text } of files) {
    let depth = 0;
    for (const [token] of text.matchAll(/\btable\b|[()[\]{}]/gi)) {
      if (token.length > 1) tables++;
      else depth = "([{".includes(token) ? depth + 1 : Math.max(0, depth - 1);
      if (tables > MAX_TABLES || depth > MAX_NESTING) return true;
    }
  }
  return false;
}

/** A project may hold DBML with errors, but not more than its pages can open. */
export async function checkLimits(files: readonly SourceFile[]): Promise<void> {
  if (mayBePastLimits(files)) (await import("@/lib/dbml/read")).analyzeFiles(files);
}
