import { extname, join } from "node:path";
import { decodeFile } from "@/lib/formats/input/decode";
import { sampleFiles, type OutputKind, type SampleFile } from "@/lib/sample-data/output/files";
import type { SampleData } from "@/lib/sample-data/result";
import { deleteStatements, insertStatements } from "@/lib/sample-data/statements";
import { generateLocated, requestOf } from "@/lib/sample-data/template/apply";
import { newTemplate } from "@/lib/sample-data/template/new-template";
import { readTemplate } from "@/lib/sample-data/template/read";
import { counted, InputError, type Diagnostic } from "@/lib/schema/diagnostics";
import type { EngineId } from "@/lib/schema/model";
import { loadSchema, type SourceFlags } from "./load-schema";
import { databaseOf, loadStatements, type Database } from "./load-statements";
import { chooseDestination, writeOutput } from "./output";
import { readWhole } from "./source-files";
import { printStream, writeStreams } from "./streamed-output";
import { EXIT, printDiagnostics, type Terminal } from "./terminal";

export interface SampleDataFlags extends SourceFlags {
  readonly dialect?: EngineId;
  readonly rows?: number;
  readonly seed?: number;
  readonly table?: readonly string[];
  readonly template?: string;
  readonly newTemplate?: true;
  readonly outputFormat?: "sql" | "csv" | "json";
  readonly delete?: true;
  readonly output?: string;
  readonly load?: string;
  readonly strict?: true;
}

type Destination = Awaited<ReturnType<typeof chooseDestination>>;

export async function runSampleData(
  source: string,
  flags: SampleDataFlags,
  terminal: Terminal,
): Promise<number> {
  // A slip in the flags or the template is reported before any wait for standard input or a database.
  const database = flags.load === undefined ? undefined : databaseOf(flags.load, flags.dialect);
  const destination = await chooseDestination(flags.output);
  const extension = destination.kind === "file" ? extname(destination.path).slice(1).toLowerCase() : "";
  const kind = kindOf(flags, extension);
  const template = flags.template === undefined ? undefined : await loadTemplate(flags.template);

  const { schema, diagnostics: ofSource } = await loadSchema(source, flags, terminal);
  // What the source loses besides, such as a grant, is no concern of its rows.
  const unread = ofSource.filter(({ severity }) => severity === "error" || severity === "warning");
  printDiagnostics(terminal, unread);
  if (schema.tables.length === 0) throw new InputError("no-tables", "The source has no tables to fill.");
  const choices = { rows: flags.rows, seed: flags.seed, tables: flags.table };
  if (flags.newTemplate) {
    const file = newTemplate(schema, choices, extension === "json" ? "json" : "yaml");
    await writeOutput([file], destination, terminal);
    return EXIT.done;
  }

  const engine = database?.engine ?? flags.dialect ?? schema.engine ?? "postgres";
  const data = await generateLocated(schema, requestOf({ ...choices, engine }, template));
  printDiagnostics(terminal, data.diagnostics);
  const fails = flags.strict && [...unread, ...data.diagnostics].some(isShortfall);
  if (!database) await write(data, kind, destination, terminal);
  else if (fails) terminal.stderr.write("Nothing was changed, because of --strict.\n");
  else await load(data, kind, database, terminal);
  return fails ? EXIT.findings : EXIT.done;
}

const isShortfall = ({ severity }: Diagnostic) => severity === "loss" || severity === "error";

async function loadTemplate(name: string) {
  return readTemplate(await decodeFile({ name, bytes: await readWhole(name, { bytes: 0 }) }));
}

function kindOf(flags: SampleDataFlags, extension: string): OutputKind {
  const format = flags.outputFormat ?? extension;
  if (format !== "csv" && format !== "json") return flags.delete ? "delete" : "insert";
  if (!flags.delete) return format;
  throw new InputError("conflicting-flags", `--delete writes SQL, and cannot write ${format.toUpperCase()}.`);
}

function* withHeadings(files: readonly SampleFile[]): Generator<string> {
  for (const [at, file] of files.entries()) {
    if (files.length > 1) yield `${at > 0 ? "\n" : ""}==> ${file.name} <==\n`;
    yield* file.chunks();
  }
}

async function write(data: SampleData, kind: OutputKind, destination: Destination, terminal: Terminal) {
  const files = sampleFiles(data, kind, {
    oneFile: destination.kind === "stdout" || destination.kind === "file",
  });
  if (destination.kind === "folder")
    return writeStreams(files.map((file) => ({ ...file, name: join(destination.path, file.name) })));
  if (destination.kind === "zip") {
    const { zipChunks } = await import("@/lib/sample-data/output/zip");
    return writeStreams([{ name: destination.path, chunks: () => zipChunks(files) }]);
  }
  if (files.length > 1) {
    const message = `The result is ${counted(files.length, "file")}. Give a folder or a .zip for them with -o.`;
    if (destination.kind === "file") throw new InputError("several-files", message);
    printDiagnostics(terminal, [{ severity: "info", code: "several-files", message }]);
  }
  if (destination.kind === "stdout") return printStream(withHeadings(files), terminal);
  return writeStreams([{ name: destination.path, chunks: () => withHeadings(files) }]);
}

async function load(data: SampleData, kind: OutputKind, database: Database, { stderr }: Terminal) {
  const written = data.tables.filter(({ filledBy }) => filledBy === undefined).map(({ table }) => table);
  await loadStatements(database, written, (kind === "delete" ? deleteStatements : insertStatements)(data));
  const rows = counted(
    data.tables.reduce((sum, { count }) => sum + count, 0),
    "row",
  );
  const tables = counted(data.tables.length, "table");
  stderr.write(
    kind === "delete" ? `Deleted the sample rows from ${tables}.\n` : `Loaded ${rows} into ${tables}.\n`,
  );
}
