import { basename, isAbsolute, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { isConnectionString } from "@/lib/engines/connection/connection-string";
import { refuseErrors } from "@/lib/formats/convert";
import { tablesInSchemas } from "@/lib/formats/tables-in-schemas";
import { describeRules } from "@/lib/lint/catalogue";
import type { Finding } from "@/lib/lint/finding";
import { orphansOf } from "@/lib/lint/orphans";
import { DbmlSource } from "@/lib/lint/report/dbml-source";
import { GuessedPlaces } from "@/lib/lint/report/guessed-places";
import { jsonReport } from "@/lib/lint/report/json";
import { markdownReport } from "@/lib/lint/report/markdown";
import { makeReport, namesOf, type Report } from "@/lib/lint/report/report";
import { sarifReport } from "@/lib/lint/report/sarif";
import type { Place } from "@/lib/schema/diagnostics";
import manifest from "@/package.json" with { type: "json" };
import { alignColumns } from "./columns";
import { configFor, loadRulesFile } from "./lint-rules-file";
import { loadSchema, type LoadedSchema, type SourceFlags } from "./load-schema";
import { writeOutput } from "./output";
import { sqlitePath } from "./sqlite-path";
import { EXIT, printDiagnostics, type Terminal } from "./terminal";

export interface LintFlags extends SourceFlags {
  readonly rules?: string;
  readonly outputFormat: "markdown" | "json" | "sarif";
  readonly output?: string;
  readonly listRules?: true;
}

export function listRules({ outputFormat }: LintFlags, { stdout }: Terminal): number {
  const rules = describeRules();
  const rows = rules.map(({ id, level, title, parameters = {} }) => [
    id,
    level,
    title,
    Object.keys(parameters).join(", "),
  ]);
  const table = alignColumns([["RULE", "DEFAULT", "FINDS", "PARAMETERS"], ...rows]);
  stdout.write(`${outputFormat === "json" ? JSON.stringify(rules, null, 2) : table}\n`);
  return EXIT.done;
}

export async function runLint(source: string, flags: LintFlags, terminal: Terminal): Promise<number> {
  // A fault in the rules is reported before any wait for standard input or a database.
  const rulesFile = await loadRulesFile(flags.rules, terminal);
  const path = isConnectionString(source) ? sqlitePath(source) : source;
  const read = await loadSchema(source, flags, terminal, { despiteErrors: true });
  const loaded = path === undefined ? withoutOtherSchemas(read) : read;
  const { schema, files, from = "" } = loaded;

  const dbml = from === "dbml" ? new DbmlSource(files) : undefined;
  const orphans = new Map(loaded.diagnostics.map((it) => [it, dbml?.orphansOf(it) ?? orphansOf(schema, it)]));
  const others = loaded.diagnostics.filter((it) => orphans.get(it)!.length === 0);
  if (dbml && others.some(({ severity }) => severity === "error")) refuseErrors(loaded.diagnostics);

  const wholeSource: Place = { file: files[0]?.name ?? path };
  const config = await configFor(
    schema,
    rulesFile,
    () => dbml?.placeOf({ kind: "project" }) ?? wholeSource,
    terminal,
  );
  const areOrphansFindings = config.rules.some(({ rule }) => rule.id === "orphaned_foreign_key");
  printDiagnostics(terminal, areOrphansFindings ? others : loaded.diagnostics);

  let guesses: GuessedPlaces | undefined;
  const placeOf = ({ element }: Finding): Place => {
    if (dbml) return dbml.placeOf(element) ?? wholeSource;
    const { table, column } = namesOf(schema, element);
    if (table === undefined) return wholeSource;
    return (guesses ??= new GuessedPlaces(files)).placeOf(table, column) ?? wholeSource;
  };
  // A live import brings the tables that a schema refers to. In other engines it names a database, read as the default.
  const hasSchemas = path !== undefined || from === "postgres" || from === "mssql";
  const report = makeReport({
    schema,
    config,
    orphans: [...orphans.values()].flat(),
    tables: flags.schema && hasSchemas ? new Set(tablesInSchemas(schema, flags.schema)) : undefined,
    placeOf,
    database:
      schema.name ?? (path && path !== "-" ? basename(resolve(path)).replace(/(?<=.)\..*/, "") : "database"),
    sourceFormat: from,
  });

  const { output = "-" } = flags;
  const isStdout = output === "-" || output === "/dev/stdout";
  const inColor = isStdout && !!terminal.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const content = print(report, flags, inColor);
  await writeOutput(
    [{ name: output, content }],
    isStdout ? { kind: "stdout" } : { kind: "file", path: output },
    terminal,
  );
  return report.errorCount > 0 ? EXIT.findings : EXIT.done;
}

/** A live database's foreign key into a schema that was not read is no orphan. */
function withoutOtherSchemas({ schema, diagnostics, ...loaded }: LoadedSchema): LoadedSchema {
  const read = new Set(schema.tables.map((table) => table.schema));
  return {
    ...loaded,
    schema: { ...schema, references: schema.references.filter(({ to }) => read.has(to.table.schema)) },
    diagnostics: diagnostics.filter(({ code }) => code !== "outside-table"),
  };
}

function print(report: Report, { outputFormat }: LintFlags, inColor: boolean): string {
  if (outputFormat === "json") return jsonReport(report);
  if (outputFormat === "sarif") return sarifReport(report, { version: manifest.version, uriOf });
  return markdownReport(report, { inColor });
}

/** From the working folder, which in CI is the root of the repository. */
function uriOf(file = "database"): string {
  const path = relative("", file);
  const steps = path.split(sep);
  if (steps[0] === ".." || isAbsolute(path)) return pathToFileURL(file).href;
  return steps.map(encodeURIComponent).join("/") || ".";
}
