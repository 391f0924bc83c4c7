import type { InferRequest } from "@/lib/infer/infer";
import type { SchemaSummary } from "@/lib/project/api-types";
import { counted, InputError, type Diagnostic } from "@/lib/schema/diagnostics";
import { activated } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import { joinKeysOnly } from "@/lib/schema/join-keys";
import type { Reference, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { OutputFile, ReadResult, SourceFile, WriteOptions, WriteResult } from "./format";
import { refuseUndecodedText, type DecodedFile } from "./input/decode";
import { prepareSource, readSource, type SourceRequest } from "./input/source";
import { INACTIVE_OPTION } from "./format";
import { narrow } from "./narrow";
import { resolveOptions } from "./options";
import { findFormat } from "./registry";
import type { Scope } from "./scope";
import { summarize } from "./summary";

export interface WriteRequest {
  /** A format's id. */
  readonly to: string;
  readonly options?: Readonly<Record<string, string>>;
  readonly positions?: WriteOptions["positions"];
  /** Asks for one file: the files of DBML that is written as DBML are joined, and a site is one page. */
  readonly oneFile?: boolean;
}

/** What is done to a schema between reading and writing. */
export interface Adjustments extends Scope {
  /** A dbdense.yaml, whose descriptions and lists of values become notes. */
  readonly sidecar?: DecodedFile;
  /** Adds the references that it seems to lack. */
  readonly infer?: InferRequest;
  /** Leaves out the columns that join nothing. */
  readonly joinKeysOnly?: boolean;
}

interface Adjusted extends ReadResult {
  /** With only the tables that are kept, unless that is all of them. */
  readonly selected?: Schema;
  /** With the notes of the sidecar, if there is one. */
  readonly annotated?: Schema;
  readonly added: readonly Reference[];
}

export interface ConvertRequest extends SourceRequest, WriteRequest, Adjustments {}

export interface Conversion {
  /** The source's format, as given or detected. */
  readonly from: string;
  readonly files: OutputFile[];
  readonly diagnostics: Diagnostic[];
  readonly summary: SchemaSummary;
  /** Where the source's own diagram has its nodes, if it has any. */
  readonly positions?: ReadResult["positions"];
}

export async function writeSchema(schema: Schema, request: WriteRequest): Promise<WriteResult> {
  const format = findFormat(request.to, "write");
  const options = resolveOptions(format, request.options);
  const write = await format.loadWriter!();
  const references =
    options[INACTIVE_OPTION.id] === "include" ? schema.references.map(activated) : schema.references;
  return write(
    { ...schema, references },
    { options, oneFile: request.oneFile, ...(request.positions && { positions: request.positions }) },
  );
}

/**
 * Checks the format and its options. The option `view` narrows the schema, except for a picture, which draws the view
 * itself unless neighbours are to be added to it.
 */
export function checkedRequest<Request extends WriteRequest & Scope>(request: Request): Request {
  const format = findFormat(request.to, "write");
  const { view = request.view, ...others } = request.options ?? {};
  const isDrawn = view && !request.neighbours && format.options?.some(({ id }) => id === "view");
  const options = isDrawn ? { ...others, view } : others;
  resolveOptions(format, options);
  return { ...request, options, view: isDrawn ? undefined : view || undefined };
}

/** Throws an `InputError` for a request or a source that cannot be used. */
export async function convert(given: ConvertRequest): Promise<Conversion> {
  const request = checkedRequest(given);
  const target = findFormat(request.to, "write");
  const source = await prepareSource(request);
  const isDbml = source.format.id === "dbml";
  const keepsText = isDbml && target.id === "dbml";
  if (keepsText) refuseUndecodedText(source.files, () => source.files.map(({ text }) => text).join("\n"));
  const read = await readSource(source);
  // A script's statements stand alone, but an error in DBML leaves the meaning of the rest in doubt.
  if (isDbml && !keepsText) refuseErrors(read.diagnostics);

  const adjusted = await adjust(read.schema, { ...request, sidecar: request.sidecar ?? source.sidecar });
  const written = keepsText
    ? await passOnDbml(source.files, read, adjusted, request)
    : await writeSchema(adjusted.schema, { ...request, positions: request.positions ?? read.positions });
  return {
    from: read.format.id,
    files: [...written.files],
    diagnostics: [
      ...source.diagnostics,
      ...read.diagnostics,
      ...adjusted.diagnostics,
      ...written.diagnostics,
    ],
    summary: summarize(adjusted.schema),
    ...(read.positions?.size ? { positions: read.positions } : {}),
  };
}

export async function adjust(source: Schema, adjustments: Adjustments): Promise<Adjusted> {
  const adjusted = await adjustTables(source, adjustments);
  if (!adjustments.joinKeysOnly) return adjusted;
  const { schema, diagnostics } = joinKeysOnly(adjusted.schema);
  return { ...adjusted, schema, diagnostics: [...adjusted.diagnostics, ...diagnostics] };
}

async function adjustTables(source: Schema, { sidecar, infer, ...scope }: Adjustments): Promise<Adjusted> {
  const laid = sidecar && (await import("./ctxexport/sidecar")).applySidecar(source, sidecar);
  const whole = laid?.schema ?? source;
  const kept = narrow(whole, scope);
  const schema = kept?.schema ?? whole;
  const diagnostics = [...(laid?.diagnostics ?? []), ...(kept?.diagnostics ?? [])];
  const changes = { selected: kept?.schema, annotated: laid && schema };
  if (!infer) return { schema, diagnostics, ...changes, added: [] };

  // From the whole schema, or a column whose table is left out might be taken to refer to another.
  const found = (await import("@/lib/infer/infer")).inferReferences(whole, infer);
  const added = found.suggestions
    .map(({ reference }) => reference)
    .filter(({ from, to }) => [from, to].every(({ table }) => findTable(schema, nameKey(table))));
  const message = `Inferred ${counted(added.length, "reference")}. Inferred references are inactive: DDL and ORM code have them only with --inactive include.`;
  return {
    schema: { ...schema, references: [...schema.references, ...added] },
    diagnostics: [
      ...diagnostics,
      ...found.diagnostics,
      {
        severity: "info",
        code: "inferred-references",
        message: added.length > 0 ? message : "No missing reference was found.",
      },
    ],
    ...changes,
    added,
  };
}

async function passOnDbml(
  files: readonly SourceFile[],
  read: ReadResult,
  adjusted: Adjusted,
  request: ConvertRequest,
): Promise<WriteResult> {
  const { keepDbmlText } = await import("./dbml-text");
  const kept = !request.joinKeysOnly && keepDbmlText(files, adjusted, request);
  if (kept) return kept;
  refuseErrors(read.diagnostics);
  const written = await writeSchema(adjusted.schema, request);
  const message = "The DBML is written anew, without the source's comments and formatting.";
  return {
    ...written,
    diagnostics: [{ severity: "loss", code: "dbml-reprinted", message }, ...written.diagnostics],
  };
}

export function refuseErrors(diagnostics: readonly Diagnostic[]): void {
  const first = diagnostics.find(({ severity }) => severity === "error");
  if (!first) return;
  const { severity, code, message, ...place } = first;
  throw new InputError(code, message, place, diagnostics);
}
