/** The commands and their help. What a command needs is loaded when it runs, to keep start-up light. */
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { describeFormats, FORMATS } from "@/lib/formats/registry";
import { isInputError } from "@/lib/schema/diagnostics";
import manifest from "@/package.json" with { type: "json" };
import { addBackupCommands } from "./backup-commands";
import { addCheckDataCommand } from "./check-data-flags";
import { alignColumns } from "./columns";
import type { ConvertFlags } from "./convert-command";
import { addCyclesCommand } from "./cycles-flags";
import { addLintCommand } from "./lint-flags";
import { addSampleDataCommand } from "./sample-data-flags";
import { EXIT, printDiagnostics, withoutSecretArguments, type Terminal } from "./terminal";
import { addUserCommands } from "./user-commands";

const CONVERT_HELP = `
Examples:
  crowfoot convert dump.sql --to dbml -o schema.dbml
  crowfoot convert migrations/ --to prisma
  crowfoot convert my-app/ --from drizzle --to dbml
  crowfoot convert schema.dbml --to laravel -o my-app/
  crowfoot convert postgres://localhost/shop --to svg -o shop.svg
  crowfoot convert mysql://ann@db/shop --table orders --to postgres
  crowfoot convert schema.dbml --table orders --neighbours --to lighthouse
  crowfoot convert legacy.sql --infer --to dbml
  pg_dump --schema-only shop | crowfoot convert - --to dbml

Exit status: 0 done; 1 something was lost or not read, under --strict; 2 bad input or usage.`;

/** Resolves to the exit code. After `serve` it resolves once the server listens. */
export async function runCli(args: readonly string[], terminal: Terminal): Promise<number> {
  let exitCode: number = EXIT.done;
  const program = new Command("crowfoot")
    .description("An ERD designer and schema converter.")
    .version(manifest.version, "-v, --version")
    .exitOverride()
    .showHelpAfterError("Add --help to see what a command takes.")
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(withoutSecretArguments(text, args)),
    });

  program
    .command("serve")
    .description("run the app")
    .option("--port <number>", "the port to listen on", parsePort)
    .option("--host <address>", "the address to listen on")
    .option("--data-dir <folder>", "where projects are kept")
    .addHelpText("after", "\nExample:\n  crowfoot serve --port 8080 --data-dir ~/crowfoot")
    .action(async (flags: { port?: number; host?: string; dataDir?: string }) => {
      const { serve } = await import("@/lib/server/serve");
      await serve(flags);
    });

  const convert = program
    .command("convert")
    .description("convert a schema to another format")
    .argument("<source>", "a file, a folder, a zip, - for standard input, or a connection string")
    .option("--from <format>", `the source's format, if it is not detected: ${idsOf("read")}`)
    .requiredOption("--to <format>", `the format to write: ${idsOf("write")}`)
    .option("-o, --output <path>", "a file, folder or .zip to write to, instead of standard output")
    .option(
      "--dialect <engine>",
      "the database engine that ORM code is for; auto, the default, is the schema's own if the ORM has it",
    )
    .option("--encoding <name>", "the encoding of files that are not Unicode, such as windows-1252")
    .option(
      "--schema <name>",
      "keep only this schema, or read this database of MySQL or MongoDB (repeatable)",
      collect,
    )
    .option("--table <name>", "keep only this table (repeatable)", collect)
    .option("--group <name>", "keep only the tables of this group (repeatable)", collect)
    .option("--view <name>", "keep only what this diagram view shows")
    .option("--neighbours [depth]", "also keep the tables that are one reference away, or this many")
    .option("--sidecar <file>", "add the descriptions and lists of values in a dbdense.yaml")
    .option("--join-keys-only", "keep only the columns that are keys, or have id in their names")
    .option("--infer", "add the references that names and types suggest")
    .option("--relations <file>", "add the references that a relations.yml asks for")
    .option("--strict", "exit with 1 if anything is lost or cannot be read")
    .option("--option <name=value>", "an option of the format that is written (repeatable)", collectOption)
    .addHelpText("after", CONVERT_HELP)
    .action(async (source: string, flags: ConvertFlags) => {
      const { runConvert } = await import("./convert-command");
      exitCode = await runConvert(source, flags, terminal);
    });
  addFormatFlags(convert);

  program
    .command("formats")
    .description("list the formats that are read and written")
    .option("--json", "as JSON")
    .action(({ json }: { json?: true }) => {
      const formats = describeFormats();
      terminal.stdout.write(`${json ? JSON.stringify(formats, null, 2) : formatTable()}\n`);
    });

  addLintCommand(program, terminal, (code) => (exitCode = code));
  addCyclesCommand(program, terminal, (code) => (exitCode = code));
  addCheckDataCommand(program, terminal, (code) => (exitCode = code));
  addSampleDataCommand(program, terminal, (code) => (exitCode = code));
  addUserCommands(program, terminal);
  addBackupCommands(program, terminal);

  try {
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    if (!isInputError(error)) throw error;
    const { code, message, place, diagnostics } = error;
    const isListed = diagnostics.some((diagnostic) => diagnostic.message === message);
    // A message that is not among them gives their common cause, and a few are enough to show it.
    const cause = {
      severity: "error" as const,
      code,
      message: withoutSecretArguments(message, args),
      ...place,
    };
    printDiagnostics(terminal, isListed ? diagnostics : [...diagnostics.slice(0, 5), cause]);
    return EXIT.badInput;
  }
}

/** Makes `--theme dark` short for `--option theme=dark`, for every option in the registry. */
function addFormatFlags(command: Command): void {
  const options = FORMATS.flatMap((format) => (format.options ?? []).map((option) => ({ format, option })));
  for (const { option } of options) {
    const { id, file } = option;
    if (command.options.some((flag) => flag.name() === id)) continue;
    // Formats may give one name to options that differ.
    const formatsOf = new Map<string, string[]>();
    for (const { format, option } of options.filter((other) => other.option.id === id)) {
      const meaning = option.label.replace(/^.(?![A-Z])/, (first) => first.toLowerCase());
      const described = option.choices ? `${meaning}: ${option.choices.join(", ")}` : meaning;
      formatsOf.set(described, [...(formatsOf.get(described) ?? []), format.id]);
    }
    const help = [...formatsOf].map(([described, ids]) => `${described} (${ids.join(", ")})`).join("; ");
    command.addOption(
      new Option(`--${id} <${file ? "file" : "value"}>`, help).helpGroup("Options of formats:"),
    );
    command.on(`option:${id}`, (value: string) =>
      command.setOptionValue("option", { ...command.getOptionValue("option"), [id]: value }),
    );
  }
}

function idsOf(use: "read" | "write"): string {
  return describeFormats()
    .flatMap((format) => (format[use] ? format.id : []))
    .join(", ");
}

function formatTable(): string {
  const rows = [
    ["ID", "FORMAT", "READ", "WRITE", "EXTENSIONS"],
    ...describeFormats().map(({ id, label, read, write, extensions }) => [
      id,
      label,
      read ? "yes" : "-",
      write ? "yes" : "-",
      extensions.join(" "),
    ]),
  ];
  return alignColumns(rows);
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError("A port is a number from 0 to 65535.");
  return Number(text);
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectOption(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write it as name=value.");
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}
