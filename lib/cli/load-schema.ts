/** The schema that a SOURCE argument names, for the commands that work on one. */
import { join } from "node:path";
import { isConnectionString } from "@/lib/engines/connection/connection-string";
import { refuseErrors } from "@/lib/formats/convert";
import type { ReadResult, SourceFile } from "@/lib/formats/format";
import { prepareSource, readSource } from "@/lib/formats/input/source";
import { locatedIn } from "./located";
import { loadSourceFiles } from "./source-files";
import { sqlitePath } from "./sqlite-path";
import type { Terminal } from "./terminal";

export interface SourceFlags {
  readonly from?: string;
  readonly encoding?: string;
  /** Of a live database, only these are read. A file is read whole. */
  readonly schema?: readonly string[];
}

export interface LoadedSchema extends ReadResult {
  /** The format's id, or the engine of a live database. */
  readonly from?: string;
  /** The text that was read, named by its path from where the person stands. A live database has none. */
  readonly files: readonly SourceFile[];
}

/** Throws an `InputError` for DBML with an error, unless it is to be read `despiteErrors`. */
export async function loadSchema(
  source: string,
  { from, encoding, schema: schemas }: SourceFlags,
  terminal: Terminal,
  { despiteErrors = false } = {},
): Promise<LoadedSchema> {
  const path = isConnectionString(source) ? sqlitePath(source) : source;
  if (path === undefined) {
    const { introspect } = await import("@/lib/engines/introspect");
    const read = await introspect(source, { policy: { kind: "command-line" }, schemas });
    return { ...read, from: read.schema.engine, files: [] };
  }
  const { folder, ...loaded } = await loadSourceFiles(path, { from, encoding }, terminal);
  return locatedIn(folder, async () => {
    const prepared = await prepareSource({ ...loaded, from, encoding });
    const { format, ...read } = await readSource(prepared);
    if (format.id === "dbml" && !despiteErrors) refuseErrors(read.diagnostics);
    return {
      ...read,
      from: format.id,
      files: prepared.files.map(({ name, text }) => ({ name: join(folder, name), text })),
      diagnostics: [...prepared.diagnostics, ...read.diagnostics],
    };
  });
}
