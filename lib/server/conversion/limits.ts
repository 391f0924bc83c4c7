import type { SourceFile } from "@/lib/formats/format";
import { mayBePastLimits } from "./past-limits";
import type { ConversionPool } from "./pool";

/** A project may hold DBML with errors, but not more than its pages can open. */
export async function refusePastLimits(
  pool: ConversionPool,
  files: readonly SourceFile[],
  signal: AbortSignal,
): Promise<void> {
  if (mayBePastLimits(files)) await pool.run("checkLimits", files, signal);
}
