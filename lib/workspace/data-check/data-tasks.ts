/** What the worker does with the files that a person chose. */
import { Zip, ZipDeflate } from "fflate";
import { checkData } from "@/lib/data-check/check-data";
import { tableMatcher } from "@/lib/data-check/files/match";
import { loadFiles } from "@/lib/data-check/load-files";
import { printReport } from "@/lib/data-check/report";
import { blobFile, type ReadingOptions } from "@/lib/data-check/request";
import { formatDiagnostic, isInputError, type Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";

export interface MatchedFile {
  readonly name: string;
  readonly content: Blob;
  /** Its table's key, or `null` for none. */
  readonly table: string | null;
}

export interface DataJob {
  readonly schema: Schema;
  readonly files: readonly MatchedFile[];
  readonly options: ReadingOptions;
}

const filesOf = (job: DataJob) => job.files.map(({ name, content, table }) => blobFile(name, content, table));

/** Only an error's message reaches the page. */
function explain(error: unknown): never {
  if (isInputError(error)) throw new Error(formatDiagnostic({ ...error.place, message: error.message }));
  if (!(error instanceof DOMException)) throw error;
  throw new Error("A file has changed or moved since it was chosen. Add it again.");
}

async function match(schema: Schema, files: readonly Omit<MatchedFile, "table">[]) {
  const tableOf = tableMatcher(schema);
  const keys: (string | null)[] = [];
  for (const { name, content } of files) {
    const table = await tableOf(blobFile(name, content));
    keys.push(table ? nameKey(table) : null);
  }
  return keys;
}

async function check(job: DataJob, onProgress: (file: string, share: number) => void) {
  let percent = -1;
  const report = await checkData(job.schema, filesOf(job), {
    ...job.options,
    onProgress(file, share) {
      if (Math.floor(share * 100) > percent) onProgress(file, share);
      percent = Math.floor(share * 100);
    },
  });
  return { report, markdown: printReport(report, "markdown"), json: printReport(report, "json") };
}

async function zipLoadFiles(job: DataJob) {
  const diagnostics: Diagnostic[] = [];
  const parts: Blob[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    parts.push(new Blob([new Uint8Array(bytes)]));
  });
  const encoder = new TextEncoder();
  for (const { name, content } of await loadFiles(job.schema, filesOf(job), job.options, (it) =>
    diagnostics.push(it),
  )) {
    const entry = new ZipDeflate(name, { level: 1 });
    zip.add(entry);
    for await (const text of content) entry.push(encoder.encode(text));
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  return { zip: new Blob(parts, { type: "application/zip" }), diagnostics };
}

export const dataTasks = {
  match: (...given: Parameters<typeof match>) => match(...given).catch(explain),
  check: (...given: Parameters<typeof check>) => check(...given).catch(explain),
  zipLoadFiles: (job: DataJob) => zipLoadFiles(job).catch(explain),
};
