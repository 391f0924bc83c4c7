/** Runs statements on a database: all of them, or none. No message holds the connection string or its password. */
import { parseConnectionString } from "@/lib/engines/connection/connection-string";
import { masked } from "@/lib/engines/connection/failures";
import { ENGINE_LABELS, usualForm, type ConnectionParameters } from "@/lib/engines/connection/parameters";
import type { Refusal, Transaction, TransactionOpener } from "@/lib/engines/connection/transaction";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import type { EngineId } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import { sqlitePath } from "./sqlite-path";

const OPENERS = {
  postgres: async () => (await import("@/lib/engines/postgres/live/transaction")).openPostgresTransaction,
  mysql: async () => (await import("@/lib/engines/mysql/live/transaction")).openMysqlTransaction,
  mssql: async () => (await import("@/lib/engines/mssql/live/transaction")).openMssqlTransaction,
  sqlite: async () => (await import("@/lib/engines/sqlite/transaction")).openSqliteTransaction,
} satisfies Partial<Record<EngineId, () => Promise<TransactionOpener>>>;

const ADVICE = {
  duplicate: " Load into empty tables, or remove earlier sample rows first with --delete.",
  missing: " Create the tables first: `crowfoot convert` writes their DDL.",
};

export interface Database {
  readonly engine: keyof typeof OPENERS;
  readonly parameters: ConnectionParameters;
}

const isLoadable = (engine = ""): engine is Database["engine"] => Object.hasOwn(OPENERS, engine);

export function databaseOf(url: string, dialect: EngineId | undefined): Database {
  const { engine: likeliest, alternatives = [], parameters } = parseConnectionString(url);
  const engine = alternatives.find((it) => it === dialect) ?? likeliest;
  if (engine === undefined || !isLoadable(engine)) {
    const message =
      "--load writes to PostgreSQL, MySQL, MariaDB, SQL Server and SQLite. For another database, " +
      "write the statements with -o rows.sql and run that file with its own client.";
    throw new InputError("unsupported-engine", message);
  }
  if (alternatives.length > 0 && !dialect) {
    const message = `The string of --load does not name its engine. Add --dialect, or write it as ${usualForm(engine)}.`;
    throw new InputError("unknown-engine", message);
  }
  if (dialect && dialect !== engine) {
    const message = `The string of --load is for ${ENGINE_LABELS[engine]}, and --dialect is ${dialect}. Leave out --dialect.`;
    throw new InputError("conflicting-flags", message);
  }
  const path = sqlitePath(url);
  return { engine, parameters: path === undefined ? parameters : new Map([["path", path]]) };
}

const TARGET =
  /^(?:INSERT INTO|DELETE FROM|UPDATE|SET IDENTITY_INSERT) (?:ONLY )?((?:"[^"]*"|`[^`]*`|\[[^\]]*\]|[^\s"`[])+)/m;

function explain({ reason, table, cause }: Refusal, sql: string, { engine, parameters }: Database) {
  const name = table ?? TARGET.exec(sql)?.[1]?.replace(/["`[\]]/g, "");
  const subject = name ? `a change to the table "${name}"` : sql === "COMMIT" ? "the commit" : "a statement";
  const words = masked(reason, { password: parameters.get("password") });
  return {
    what: `${ENGINE_LABELS[engine]} refused ${subject}: ${words}.`,
    advice: cause ? ADVICE[cause] : "",
  };
}

async function attempt(transaction: Transaction, sql: string): Promise<Refusal | undefined> {
  try {
    return await transaction.attempt(sql);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const what = error.code === "lock-timeout" ? error.message : "The database stopped answering.";
    const outcome =
      sql === "COMMIT" ? "Look there to see whether the commit went through." : "Nothing was changed.";
    throw new InputError(error.code, `${what} ${outcome}`);
  }
}

export async function loadStatements(
  database: Database,
  tables: readonly QualifiedName[],
  statements: Iterable<string>,
): Promise<void> {
  const open = await OPENERS[database.engine]();
  const transaction = await open(database.parameters, tables);
  try {
    for (const part of [transaction.opening, statements, ["COMMIT"]])
      for (const sql of part) {
        const refusal = await attempt(transaction, sql);
        if (!refusal) continue;
        const { what, advice } = explain(refusal, sql, database);
        // The server also rolls back when the connection is lost.
        const isUndone = (await transaction.rollBack?.().catch(() => true)) ?? true;
        const outcome = isUndone
          ? "Everything was rolled back."
          : "Everything was rolled back, but for what triggers wrote to tables that have no transactions.";
        throw new InputError("load-refused", `${what} ${outcome}${advice}`);
      }
  } finally {
    await transaction.close();
  }
}
