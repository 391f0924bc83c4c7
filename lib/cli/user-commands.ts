import type { Command } from "commander";
import type { Terminal } from "./terminal";
import type { UserFlags } from "./user-tasks";

const DATA_DIR = ["--data-dir <folder>", "where projects are kept"] as const;
const EMAIL = ["<email>", "the account's email address"] as const;
const PASSWORD_STDIN = ["--password-stdin", "read the password from standard input"] as const;

const USERS_HELP = `
Examples:
  crowfoot users add ada@example.com --name "Ada Lovelace"
  crowfoot users reset-password ada@example.com
  crowfoot users reset-password ada@example.com --password-stdin < password.txt`;

const tasks = () => import("./user-tasks");

export function addUserCommands(program: Command, terminal: Terminal): void {
  const users = program.command("users").description("manage accounts").addHelpText("after", USERS_HELP);

  users
    .command("add")
    .description("make an account, and print its password")
    .argument(...EMAIL)
    .requiredOption("--name <name>", "the name that others see")
    .option(...PASSWORD_STDIN)
    .option(...DATA_DIR)
    .action(async (email: string, flags: UserFlags & { name: string }) =>
      (await tasks()).addUser(email, flags, terminal),
    );

  users
    .command("reset-password")
    .description("print a new password for an account, and end its sessions and API tokens")
    .argument(...EMAIL)
    .option(...PASSWORD_STDIN)
    .option(...DATA_DIR)
    .action(async (email: string, flags: UserFlags) => (await tasks()).resetPassword(email, flags, terminal));

  users
    .command("list")
    .description("list the accounts")
    .option(...DATA_DIR)
    .action(async (flags: UserFlags) => (await tasks()).listUsers(flags, terminal));
}
