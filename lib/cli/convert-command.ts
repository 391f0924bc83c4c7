import { readFile } from "node:fs/promises";
import { isConnectionString } from "@/lib/engines/connection/connection-string";
import {
  adjust,
  type Adjustments,
  checkedRequest,
  convert,
  writeSchema,
  type WriteRequest,
} from "@/lib/formats/convert";
import type { WriteResult } from "@/lib/formats/format";
import { decodeFile, refuseUndecodedText } from "@/lib/formats/input/decode";
import { findFormat } from "@/lib/formats/registry";
import { parseDepth } from "@/lib/formats/scope";
import { withFileErrors } from "./file-error";
import { locatedIn } from "./located";
import { chooseDestination, writeOutput } from "./output";
import { loadSourceFiles, readWhole } from "./source-files";
import { sqlitePath } from "./sqlite-path";
import { EXIT, printDiagnostics, type Terminal } from "./terminal";

export interface ConvertFlags {
  readonly from?: string;
  readonly to: string;
  readonly output?: string;
  readonly dialect?: string;
  readonly encoding?: string;
  readonly schema?: readonly string[];
  readonly table?: readonly string[];
  readonly group?: readonly string[];
  readonly view?: string;
  readonly neighbours?: string | true;
  readonly sidecar?: string;
  readonly joinKeysOnly?: true;
  readonly infer?: true;
  readonly relations?: string;
  readonly strict?: true;
  readonly option?: Readonly<Record<string, string>>;
}

export async function runConvert(source: string, flags: ConvertFlags, terminal: Terminal): Promise<number> {
  const { neighbours: depth } = flags;
  // A mistyped flag is reported before any wait for standard input or a database.
  const request = checkedRequest({
    to: flags.to,
    tables: flags.table,
    groups: flags.group,
    view: flags.view,
    neighbours: depth === undefined ? undefined : parseDepth(depth === true ? "" : depth),
    sidecar: await sidecarOf(flags),
    joinKeysOnly: flags.joinKeysOnly,
    infer: await inferenceOf(flags),
    options: await optionsOf(flags),
  });
  const destination = await chooseDestination(flags.output);

  const path = isConnectionString(source) ? sqlitePath(source) : source;
  const oneFile = ["stdout", "file"].includes(destination.kind);
  const ofFiles = { ...request, schemas: flags.schema, oneFile };
  const result: WriteResult & { from?: string } =
    path === undefined
      ? await convertDatabase(source, { ...request, oneFile }, flags)
      : await convertFiles(path, ofFiles, flags, terminal);
  printDiagnostics(terminal, result.diagnostics);
  await writeOutput(result.files, destination, terminal);

  const has = (severity: string) => result.diagnostics.some((diagnostic) => diagnostic.severity === severity);
  // DBML is passed on as DBML even with errors, but a script must not take it for sound.
  if (result.from === "dbml" && has("error")) return EXIT.badInput;
  return flags.strict && (has("error") || has("loss")) ? EXIT.findings : EXIT.done;
}

/** With the text of each file that an option names. */
async function optionsOf({ to, option, dialect, encoding }: ConvertFlags): Promise<Record<string, string>> {
  const options: Record<string, string> = { ...option, ...(dialect && { dialect }) };
  for (const { id, file } of findFormat(to, "write").options ?? []) {
    const name = options[id];
    if (!file || name === undefined) continue;
    const decoded = await decodeFile({ name, bytes: await readWhole(name, { bytes: 0 }) }, encoding);
    refuseUndecodedText([decoded], () => decoded.text);
    options[id] = decoded.text;
  }
  return options;
}

async function sidecarOf({ sidecar: name, encoding }: ConvertFlags): Promise<Adjustments["sidecar"]> {
  if (name === undefined) return undefined;
  return decodeFile({ name, bytes: await readWhole(name, { bytes: 0 }) }, encoding);
}

async function inferenceOf({
  infer,
  relations: name,
  encoding,
}: ConvertFlags): Promise<Adjustments["infer"]> {
  if (name === undefined) return infer && { byName: true };
  const bytes = await withFileErrors("read", name, () => readFile(name));
  const { decodeRelations } = await import("@/lib/formats/relations");
  return { byName: Boolean(infer), relations: await decodeRelations({ name, bytes }, encoding) };
}

async function convertDatabase(
  url: string,
  request: WriteRequest & Adjustments,
  flags: ConvertFlags,
): Promise<WriteResult> {
  if (flags.from) findFormat(flags.from, "read");
  const { introspect } = await import("@/lib/engines/introspect");
  const read = await introspect(url, { policy: { kind: "command-line" }, schemas: flags.schema });
  const adjusted = await adjust(read.schema, request);
  const { files, diagnostics } = await writeSchema(adjusted.schema, request);
  return { files, diagnostics: [...read.diagnostics, ...adjusted.diagnostics, ...diagnostics] };
}

async function convertFiles(
  source: string,
  request: WriteRequest & Adjustments & { oneFile: boolean },
  { from, encoding, relations, sidecar }: ConvertFlags,
  terminal: Terminal,
) {
  const { folder, ...loaded } = await loadSourceFiles(source, { from, encoding }, terminal);
  return locatedIn(folder, () => convert({ ...request, ...loaded, from, encoding }), [relations, sidecar]);
}
