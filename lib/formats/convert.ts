import { didYouMean } from "@/lib/dbml/suggest";
import type { SchemaSummary } from "@/lib/project/api-types";
import { InputError, type Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import { selectTables } from "@/lib/schema/select-tables";
import type { OutputFile, ReadResult, SourceFile, WriteOptions, WriteResult } from "./format";
import { refuseUndecodedText } from "./input/decode";
import { prepareSource, readSource, type SourceRequest } from "./input/source";
import { resolveOptions } from "./options";
import { findFormat } from "./registry";
import { summarize } from "./summary";

export interface WriteRequest {
  /** A format's id. */
  readonly to: string;
  readonly options?: Readonly<Record<string, string>>;
  readonly positions?: WriteOptions["positions"];
}

export interface ConvertRequest extends SourceRequest, WriteRequest {
  /** The keys of the tables to keep. Without it, all are kept. */
  readonly tables?: readonly string[];
  /** Joins the files of a DBML source that is written as DBML. */
  readonly oneFile?: boolean;
}

export interface Conversion {
  /** The source's format, as given or detected. */
  readonly from: string;
  readonly files: OutputFile[];
  readonly diagnostics: Diagnostic[];
  readonly summary: SchemaSummary;
}

export async function writeSchema(schema: Schema, request: WriteRequest): Promise<WriteResult> {
  const format = findFormat(request.to, "write");
  const options = resolveOptions(format, request.options);
  const write = await format.loadWriter!();
  return write(schema, { options, ...(request.positions && { positions: request.positions }) });
}

/** Throws an `InputError` for a request or a source that cannot be used. */
export async function convert(request: ConvertRequest): Promise<Conversion> {
  const target = findFormat(request.to, "write");
  resolveOptions(target, request.options);
  const source = await prepareSource(request);
  const isDbml = source.format.id === "dbml";
  const keepsText = isDbml && target.id === "dbml";
  if (keepsText) refuseUndecodedText(source.files, () => source.files.map(({ text }) => text).join("\n"));
  const read = await readSource(source);
  // A script's statements stand alone, but an error in DBML leaves the meaning of the rest in doubt.
  if (isDbml && !keepsText) refuseErrors(read.diagnostics);

  const selected = request.tables ? keepTables(read.schema, request.tables) : { ...read, diagnostics: [] };
  const written = keepsText
    ? await passOnDbml(source.files, read, selected.schema, request)
    : await writeSchema(selected.schema, request);
  return {
    from: source.format.id,
    files: [...written.files],
    diagnostics: [
      ...source.diagnostics,
      ...read.diagnostics,
      ...selected.diagnostics,
      ...written.diagnostics,
    ],
    summary: summarize(selected.schema),
  };
}

async function passOnDbml(
  files: readonly SourceFile[],
  read: ReadResult,
  selected: Schema,
  request: ConvertRequest,
): Promise<WriteResult> {
  const { keepDbmlText } = await import("./dbml-text");
  const kept = keepDbmlText(files, read.schema, selected, request);
  if (kept) return kept;
  refuseErrors(read.diagnostics);
  const written = await writeSchema(selected, request);
  const message = "The DBML is written anew, without the source's comments and formatting.";
  return {
    ...written,
    diagnostics: [{ severity: "loss", code: "dbml-reprinted", message }, ...written.diagnostics],
  };
}

function refuseErrors(diagnostics: readonly Diagnostic[]): void {
  const first = diagnostics.find(({ severity }) => severity === "error");
  if (!first) return;
  const { severity, code, message, ...place } = first;
  throw new InputError(code, message, place, diagnostics);
}

/** {@link selectTables}, for names as a person types them. */
export function keepTables(schema: Schema, tables: readonly string[]): ReadResult {
  const known = new Set(schema.tables.map(nameKey));
  const keys = tables.map((table) => (known.has(table) ? table : nameKey(nameOfKey(table))));
  const unknown = keys.find((key) => !known.has(key));
  if (unknown !== undefined)
    throw new InputError(
      "unknown-table",
      `The source has no table "${unknown}".${didYouMean(unknown, known)}`,
    );
  return selectTables(schema, new Set(keys));
}
