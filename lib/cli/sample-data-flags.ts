import { InvalidArgumentError, Option, type Command } from "commander";
import { engineOfName } from "@/lib/formats/input/dialects/engine-names";
import { DEFAULT_ROWS, MAX_SEED } from "@/lib/sample-data/template/template";
import { MAX_ROWS } from "@/lib/sample-data/request";
import { ENGINE_IDS, type EngineId } from "@/lib/schema/model";
import type { SampleDataFlags } from "./sample-data-command";
import type { Terminal } from "./terminal";

const SAMPLE_DATA_HELP = `
Examples:
  crowfoot sample-data schema.dbml --dialect postgres --rows 50 --seed 7
  crowfoot sample-data schema.dbml --dialect postgres --rows 50 --seed 7 --delete
  crowfoot sample-data schema.dbml --table orders --output-format json
  crowfoot sample-data schema.dbml --output-format csv -o rows/
  crowfoot sample-data schema.dbml --new-template -o rows.yaml
  crowfoot sample-data schema.dbml --template rows.yaml --load postgres://localhost/shop_test

Exit status: 0 done; 1 a table is short of rows, under --strict; 2 bad input or usage, or the database refused.`;

const wholeNumber = (most: number) => (text: string) => {
  if (/^\d+(?:[,_]\d{3})*$/.test(text) && Number(text.replace(/[,_]/g, "")) <= most)
    return Number(text.replace(/[,_]/g, ""));
  throw new InvalidArgumentError(`Give a whole number from 0 to ${most.toLocaleString("en")}.`);
};

function parseDialect(name: string): EngineId {
  const engine = engineOfName(name);
  if (engine) return engine;
  throw new InvalidArgumentError(`The dialects are ${ENGINE_IDS.join(", ")}.`);
}

const collect = (name: string, earlier: string[] = []) => [...earlier, name];

export function addSampleDataCommand(
  program: Command,
  terminal: Terminal,
  exit: (code: number) => void,
): void {
  program
    .command("sample-data")
    .description("make rows that fit a schema, as SQL, CSV or JSON, or load them into a database")
    .argument("<source>", "a file, a folder, a zip, - for standard input, or a connection string")
    .option(
      "--dialect <engine>",
      `${ENGINE_IDS.join(", ")} (default: the schema's own, or postgres)`,
      parseDialect,
    )
    .option("--rows <number>", `rows for each table (default: ${DEFAULT_ROWS})`, wholeNumber(MAX_ROWS))
    .option("--seed <number>", "the same seed gives the same rows (default: 1)", wholeNumber(MAX_SEED))
    .option("--table <name>", "only this table, and those that it refers to (repeatable)", collect)
    .option("--template <file>", "row counts and generators for tables and columns, in YAML or JSON")
    .addOption(
      new Option("--new-template", "write a template to start from, instead of rows").conflicts([
        "template",
        "load",
        "delete",
        "outputFormat",
      ]),
    )
    .addOption(
      new Option(
        "--output-format <format>",
        "what to write (default: sql, or by the extension of -o)",
      ).choices(["sql", "csv", "json"]),
    )
    .option("--delete", "the DELETE statements that remove the same rows again")
    .option("-o, --output <path>", "a file, folder or .zip to write to, instead of standard output")
    .addOption(
      new Option("--load <url>", "run the statements on this database, in one transaction").conflicts([
        "output",
        "outputFormat",
      ]),
    )
    .option(
      "--strict",
      "exit with 1, and load nothing, if a table is short of rows or the source is not read whole",
    )
    .option("--from <format>", "the source's format, if it is not detected")
    .option("--encoding <name>", "the encoding of files that are not Unicode, such as windows-1252")
    .addHelpText("after", SAMPLE_DATA_HELP)
    .action(async (source: string, flags: SampleDataFlags) => {
      const { runSampleData } = await import("./sample-data-command");
      exit(await runSampleData(source, flags, terminal));
    });
}
