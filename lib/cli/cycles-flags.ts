import { Option, type Command } from "commander";
import { ENGINE_IDS } from "@/lib/schema/model";
import type { CyclesFlags } from "./cycles-command";
import type { Terminal } from "./terminal";

const CYCLES_HELP = `
Examples:
  crowfoot cycles schema.dbml
  crowfoot cycles dump.sql --dialect mysql --output-format json
  crowfoot cycles postgres://localhost/shop --output-format sql --fix deferrable

Exit status: 0 no cycle, or only harmless ones; 1 a cycle makes inserts impossible; 2 bad input or usage.`;

export function addCyclesCommand(program: Command, terminal: Terminal, exit: (code: number) => void): void {
  program
    .command("cycles")
    .description("list the cycles of references, and fixes for those that make inserts impossible")
    .argument("<source>", "a file, a folder, a zip, - for standard input, or a connection string")
    .addOption(
      new Option("--dialect <engine>", "the engine (default: the schema's own, or postgres)").choices(
        ENGINE_IDS,
      ),
    )
    .addOption(
      new Option("--output-format <format>", "the list, or one script of fixes")
        .choices(["text", "json", "sql"])
        .default("text"),
    )
    .addOption(
      new Option("--fix <kind>", "the kind of fix in the script (default: the best for each cycle)")
        .choices(["nullable", "deferrable", "junction"])
        .implies({ outputFormat: "sql" }),
    )
    .option("--from <format>", "the source's format, if it is not detected")
    .option("--encoding <name>", "the encoding of files that are not Unicode, such as windows-1252")
    .addHelpText("after", CYCLES_HELP)
    .action(async (source: string, flags: CyclesFlags) => {
      const { runCycles } = await import("./cycles-command");
      exit(await runCycles(source, flags, terminal));
    });
}
