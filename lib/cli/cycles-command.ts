import { findCycles } from "@/lib/cycles/find-cycles";
import type { CycleFix } from "@/lib/cycles/fixes";
import { jsonReport, sqlReport, textReport } from "@/lib/cycles/report";
import type { EngineId } from "@/lib/schema/model";
import { loadSchema, type SourceFlags } from "./load-schema";
import { writeOutput } from "./output";
import { EXIT, printDiagnostics, type Terminal } from "./terminal";

export interface CyclesFlags extends SourceFlags {
  readonly dialect?: EngineId;
  readonly outputFormat: "text" | "json" | "sql";
  readonly fix?: CycleFix["kind"];
}

const REPORTS = { text: textReport, json: jsonReport, sql: sqlReport };

export async function runCycles(source: string, flags: CyclesFlags, terminal: Terminal): Promise<number> {
  const { schema, diagnostics } = await loadSchema(source, flags, terminal);
  printDiagnostics(terminal, diagnostics);
  const found = findCycles(schema, { engine: flags.dialect });
  const content = await REPORTS[flags.outputFormat](found, flags.fix);
  await writeOutput([{ name: "-", content }], { kind: "stdout" }, terminal);
  return found.cycles.some(({ isImpossible }) => isImpossible) ? EXIT.findings : EXIT.done;
}
