import { Option, type Command } from "commander";
import type { LintFlags } from "./lint-command";
import type { Terminal } from "./terminal";

const LINT_HELP = `
Examples:
  crowfoot lint schema.dbml
  crowfoot lint migrations/ --rules house-style.yaml
  crowfoot lint postgres://localhost/shop --schema sales --output-format json
  crowfoot lint prisma/schema.prisma --output-format sarif --output lint.sarif
  crowfoot lint --list-rules

Exit status: 0 no finding, or only warnings; 1 a rule that is enforced has a finding; 2 bad input or usage.`;

export function addLintCommand(program: Command, terminal: Terminal, exit: (code: number) => void): void {
  program
    .command("lint")
    .description("check a schema for faults of design")
    .argument("[source]", "a file, a folder, a zip, - for standard input, or a connection string")
    .option("--rules <file>", "the rules to run (default: .relspec-rules.yaml, if there is one)")
    .addOption(
      new Option("--output-format <format>", "the report's format")
        .choices(["markdown", "json", "sarif"])
        .default("markdown"),
    )
    .option("-o, --output <file>", "a file to write the report to, instead of standard output")
    .option("--schema <name>", "report only on this schema (repeatable)", (name, earlier: string[] = []) => [
      ...earlier,
      name,
    ])
    .option("--from <format>", "the source's format, if it is not detected")
    .option("--encoding <name>", "the encoding of files that are not Unicode, such as windows-1252")
    .option("--list-rules", "list the rules and their defaults, as a table or as JSON")
    .addHelpText("after", LINT_HELP)
    .action(async (source: string | undefined, flags: LintFlags, command: Command) => {
      if (source === undefined && !flags.listRules)
        command.error("error: missing required argument 'source'");
      const { listRules, runLint } = await import("./lint-command");
      exit(flags.listRules ? listRules(flags, terminal) : await runLint(source!, flags, terminal));
    });
}
