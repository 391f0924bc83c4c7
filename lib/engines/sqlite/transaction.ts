/** Node 20 has no SQLite of its own, so the `sqlite3` program does the writing. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { devNull } from "node:os";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Refusal, TransactionOpener } from "@/lib/engines/connection/transaction";
import { LOCK_SECONDS } from "@/lib/engines/connection/waiting";
import { InputError } from "@/lib/schema/diagnostics";

const DONE = "crowfoot: done";

function refusalOf(output: string): Refusal {
  const [first = ""] = output.trim().split("\n");
  const reason = first.replace(/^(?:\w+ )?error:?(?: near line \d+:)? /i, "").replace(/ \(\d+\)$/, "");
  if (/^UNIQUE constraint/.test(reason)) return { reason, cause: "duplicate" };
  if (/^no such (?:table|column)|has no column named/.test(reason)) return { reason, cause: "missing" };
  return { reason: reason || "sqlite3 ended early" };
}

export const openSqliteTransaction: TransactionOpener = async (parameters) => {
  const path = parameters.get("path") ?? "";
  // The program would make an empty database.
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new InputError(
      "unknown-database",
      `There is no SQLite database at "${path}". Make it and its tables first.`,
    );
  const program = spawn("sqlite3", ["-batch", "-bail", "-init", devNull, resolve(path)]);
  await once(program, "spawn").catch(() => {
    throw new InputError(
      "missing-program",
      "Loading into SQLite needs the sqlite3 program, which is not on PATH. Install it, or write the statements " +
        "with --dialect sqlite -o rows.sql and run that file with another client.",
    );
  });
  const closed = once(program, "close");
  let errors = "";
  program.stderr.setEncoding("utf8").on("data", (text: string) => (errors += text));
  // It stops reading at an error, which it then tells of itself.
  program.stdin.on("error", () => {});
  const lines = createInterface(program.stdout)[Symbol.asyncIterator]();
  return {
    opening: [`PRAGMA busy_timeout = ${LOCK_SECONDS * 1000}`, "PRAGMA foreign_keys = ON", "BEGIN IMMEDIATE"],
    async attempt(sql) {
      program.stdin.write(`${sql};\n.print ${DONE}\n`);
      for (let line = await lines.next(); !line.done; line = await lines.next())
        if (line.value === DONE) return undefined;
      await closed;
      return refusalOf(errors);
    },
    async close() {
      program.stdin.end();
      await closed;
    },
  };
};
