import type { Command } from "commander";
import type { Terminal } from "./terminal";

const DATA_DIR = ["--data-dir <folder>", "where projects are kept, unless DATABASE_URL is set"] as const;

const BACKUP_HELP = `
It may run while Crowfoot does. The file holds secrets: keep it as you would the database.

Examples:
  crowfoot backup nightly.crowfoot-backup --data-dir ~/crowfoot
  crowfoot backup - | DATABASE_URL=postgres://localhost/crowfoot crowfoot restore -`;

const RESTORE_HELP = `
Stop Crowfoot first. The data folder or database must hold no projects and no people.

Example:
  crowfoot restore nightly.crowfoot-backup --data-dir ~/crowfoot-restored`;

export function addBackupCommands(program: Command, terminal: Terminal): void {
  program
    .command("backup")
    .description("write the whole installation to one file")
    .argument("[file]", "the file to write, or - for standard output")
    .option("-o, --output <file>", "the same, as an option")
    .option(...DATA_DIR)
    .addHelpText("after", BACKUP_HELP)
    .action(
      async (file: string | undefined, flags: { output?: string; dataDir?: string }, command: Command) => {
        const path = file || flags.output;
        if (!path || (file && flags.output))
          command.error("error: name one file to write, or - for standard output");
        const { runBackup } = await import("./backup");
        await runBackup(path, flags, terminal);
      },
    );

  program
    .command("restore")
    .description("load a backup into a new installation")
    .argument("<file>", "the backup, or - for standard input")
    .option(...DATA_DIR)
    .addHelpText("after", RESTORE_HELP)
    .action(async (file: string, flags: { dataDir?: string }) => {
      const { runRestore } = await import("./backup");
      await runRestore(file, flags, terminal);
    });
}
