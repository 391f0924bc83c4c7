import { InvalidArgumentError, Option, type Command } from "commander";
import { DEFAULT_MAX_FINDINGS } from "@/lib/data-check/request";
import type { CheckDataFlags } from "./check-data-command";
import type { Terminal } from "./terminal";

const CHECK_DATA_HELP = `
Examples:
  crowfoot check-data data_model.json tables/
  crowfoot check-data schema.dbml users.csv orders=export-2024.csv
  crowfoot check-data dump.sql data/ --encoding windows-1252 --decimal comma --date-order dmy
  crowfoot check-data data_model.json tables/ --output-format json --output report.json
  crowfoot check-data data_model.json tables/ --load-files upload/

Exit status: 0 no error; 1 errors, or warnings under --strict; 2 bad input or usage, or a file that cannot be read.`;

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number of 1 or more.");
  return Number(text);
}

export function addCheckDataCommand(
  program: Command,
  terminal: Terminal,
  exit: (code: number) => void,
): void {
  program
    .command("check-data")
    .description("check CSV or TSV files against a model")
    .argument("<model>", "a file, a folder, a zip, - for standard input, or a connection string")
    .argument("<files...>", "CSV or TSV files, folders of them, or table=file")
    .addOption(
      new Option("--output-format <format>", "the report's format")
        .choices(["markdown", "json"])
        .default("markdown"),
    )
    .option("-o, --output <file>", "a file to write the report to, instead of standard output")
    .option("--load-files <folder>", "if the check passes, write the tables there as AnVIL load files")
    .option("--from <format>", "the model's format, if it is not detected")
    .option("--encoding <name>", "the encoding of files that are not Unicode, such as windows-1252")
    .addOption(
      new Option("--date-order <order>", "how to read a date such as 01/02/2024").choices(["dmy", "mdy"]),
    )
    .addOption(
      new Option("--decimal <mark>", "the mark before a number's decimals").choices(["point", "comma"]),
    )
    .option(
      "--missing <text>",
      "what stands for no value, beside an empty cell (repeatable)",
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option(
      "--max-findings <number>",
      "how many findings of one kind to list for each column of a file",
      parseCount,
      DEFAULT_MAX_FINDINGS,
    )
    .option("--strict", "fail on warnings too")
    .addHelpText("after", CHECK_DATA_HELP)
    .action(async (model: string, files: string[], flags: CheckDataFlags) => {
      const { runCheckData } = await import("./check-data-command");
      exit(await runCheckData(model, files, flags, terminal));
    });
}
