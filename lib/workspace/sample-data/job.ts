import type { SourceFile } from "@/lib/formats/format";
import type { Choices } from "@/lib/sample-data/template/apply";
import type { Schema } from "@/lib/schema/model";

/** A download is held in the browser's memory whole. */
export const MAX_APP_ROWS = 500_000;
export const MAX_APP_BYTES = 500 * 2 ** 20;

export interface SampleJob {
  readonly schema: Schema;
  readonly choices: Choices;
  readonly template?: SourceFile;
}
