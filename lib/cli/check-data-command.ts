import { join } from "node:path";
import { checkData } from "@/lib/data-check/check-data";
import { loadFiles } from "@/lib/data-check/load-files";
import { printReport, type ReportFormat } from "@/lib/data-check/report";
import type { CheckOptions } from "@/lib/data-check/request";
import { verdictOf } from "@/lib/data-check/verdict";
import { counted, InputError, type Diagnostic } from "@/lib/schema/diagnostics";
import { dataFiles, realPathIfThere } from "./data-files";
import { loadSchema } from "./load-schema";
import { writeWhole } from "./output";
import { EXIT, printDiagnostics, type Terminal } from "./terminal";

export interface CheckDataFlags extends Omit<CheckOptions, "isAnvil" | "onProgress"> {
  readonly from?: string;
  readonly outputFormat: ReportFormat;
  readonly output?: string;
  readonly loadFiles?: string;
  readonly strict?: true;
}

export async function runCheckData(
  model: string,
  paths: readonly string[],
  flags: CheckDataFlags,
  terminal: Terminal,
): Promise<number> {
  const say = (diagnostic: Diagnostic) => printDiagnostics(terminal, [diagnostic]);
  const byPath = await dataFiles(paths, model);
  const inputs = new Set([...byPath.keys(), await realPathIfThere(model)]);
  async function refuseInput(path: string): Promise<void> {
    if (inputs.has((await realPathIfThere(path)) ?? path))
      throw new InputError(
        "overwrites-input",
        `"${path}" is being checked, and would be overwritten. Choose another place.`,
      );
  }
  const output = flags.output === "-" || flags.output === "/dev/stdout" ? undefined : flags.output;
  if (output) await refuseInput(output);

  const { schema, from, diagnostics } = await loadSchema(model, flags, terminal);
  printDiagnostics(terminal, diagnostics);
  const files = [...byPath.values()];
  const options = { ...flags, isAnvil: from === "anvil" };
  const report = await checkData(schema, files, options);
  const content = printReport(report, flags.outputFormat);
  if (output) {
    await writeWhole([{ name: output, content }]);
    say({ severity: "info", code: "data-checked", message: verdictOf(report) });
  } else terminal.stdout.write(content);

  const passes = report.valid && !(flags.strict && report.warnings > 0);
  const folder = flags.loadFiles;
  if (folder !== undefined && !passes)
    say({
      severity: "error",
      code: "no-load-files",
      message: "No load file is written until the check passes.",
    });
  else if (folder !== undefined) {
    const made = (await loadFiles(schema, files, options, say)).map((it) => ({
      ...it,
      name: join(folder, it.name),
    }));
    for (const { name } of made) await refuseInput(name);
    await writeWhole(made);
    say({
      severity: "info",
      code: "load-files",
      message: `Wrote ${counted(made.length, "load file")} to "${folder}".`,
    });
  }

  const unreadable = report.findings.filter(({ kind }) => kind === "unreadable-file");
  for (const { file, row, kind, message } of unreadable)
    say({ severity: "error", code: kind, message, file, line: row });
  return unreadable.length > 0 ? EXIT.badInput : passes ? EXIT.done : EXIT.findings;
}
