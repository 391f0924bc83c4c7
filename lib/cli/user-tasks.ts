import { randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import type { z } from "zod";
import { PROVIDER_ID } from "@/lib/project/account";
import { counted, InputError } from "@/lib/schema/diagnostics";
import { cleanName, EMAIL, NAME, NEW_PASSWORD } from "@/lib/server/accounts/fields";
import { hasPassword, Users } from "@/lib/server/accounts/users";
import { alignColumns } from "./columns";
import type { Terminal } from "./terminal";
import { withDatabase } from "./with-database";

export interface UserFlags {
  readonly dataDir?: string;
  readonly passwordStdin?: true;
}

const withUsers = <T>(flags: UserFlags, use: (users: Users) => Promise<T>) =>
  withDatabase(flags, ({ prisma }) => use(new Users(prisma)));

function checked(what: string, field: z.ZodType<string>, value: string): string {
  const { data, error } = field.safeParse(value);
  if (error) throw new InputError("bad-request", `${what} ${error.issues[0]!.message}.`);
  return data;
}

/** Never from an argument, which other users of the machine can see. */
async function newPassword({ passwordStdin }: UserFlags, { stdin }: Terminal): Promise<string> {
  if (!passwordStdin) return randomBytes(12).toString("hex").match(/.{6}/g)!.join("-");
  const line = (await text(stdin)).replace(/\r?\n$/, "");
  const field = NEW_PASSWORD.regex(/^[^\r\n]*$/, "must be one line");
  return checked("The password on standard input", field, line);
}

/** A password that Crowfoot has made is alone on standard output, for a script to take. */
function report(terminal: Terminal, flags: UserFlags, message: string, password: string): void {
  terminal.stderr.write(`${message}${flags.passwordStdin ? "" : " Its password is:"}\n`);
  if (!flags.passwordStdin) terminal.stdout.write(`${password}\n`);
}

export async function addUser(address: string, flags: UserFlags & { name: string }, terminal: Terminal) {
  const email = checked("The first argument", EMAIL, address);
  const name = checked("--name", NAME, flags.name);
  const password = await newPassword(flags, terminal);
  if (!(await withUsers(flags, (users) => users.add({ email, name, password })))) {
    const advice = 'To give it a new password, use "crowfoot users reset-password".';
    throw new InputError("email-taken", `There is already an account for ${email}. ${advice}`);
  }
  report(terminal, flags, `Made an account for ${email}.`, password);
}

export async function resetPassword(address: string, flags: UserFlags, terminal: Terminal) {
  const email = checked("The first argument", EMAIL, address);
  const password = await newPassword(flags, terminal);
  const outcome = await withUsers(flags, (users) => users.resetPassword(email, password));
  if (!outcome) {
    const advice =
      '"crowfoot users list" shows who has one. Give it the --data-dir or DATABASE_URL of the server.';
    throw new InputError("user-not-found", `There is no account for ${email}. ${advice}`);
  }
  const tokens =
    outcome.revokedTokens > 0 ? `, and revoked ${counted(outcome.revokedTokens, "API token")}` : "";
  report(terminal, flags, `Reset the account of ${email}: signed it out everywhere${tokens}.`, password);
}

export async function listUsers(flags: UserFlags, { stdout, stderr }: Terminal) {
  const users = await withUsers(flags, (users) => users.list());
  if (users.length === 0)
    return void stderr.write('There are no accounts. "crowfoot users add" makes one.\n');
  const rows = users.map(({ email, name, accounts, createdAt, _count }) => [
    // An address from the provider may hold anything, and must not drive the terminal.
    cleanName(email),
    name,
    [hasPassword(accounts) && "password", accounts.some((it) => it.providerId === PROVIDER_ID) && "provider"]
      .filter(Boolean)
      .join(","),
    String(_count.projects),
    createdAt.toISOString().slice(0, 10),
  ]);
  stdout.write(`${alignColumns([["EMAIL", "NAME", "SIGN-IN", "PROJECTS", "SINCE"], ...rows])}\n`);
}
