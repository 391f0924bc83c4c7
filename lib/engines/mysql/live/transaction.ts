import {
  FROM_COMMAND_LINE,
  type Refusal,
  type TransactionOpener,
} from "@/lib/engines/connection/transaction";
import { LOCK_SECONDS } from "@/lib/engines/connection/waiting";
import { InputError } from "@/lib/schema/diagnostics";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import { connect } from "./connect";
import type { Connection } from "./connection";
import { isRefusal } from "./failure";
import { loginFor } from "./login";

const CAUSES = new Map<number, Refusal["cause"]>([
  [1062, "duplicate"],
  [1054, "missing"],
  [1146, "missing"],
]);
const INCOMPLETE_ROLLBACK = "1196";

const WITHOUT_TRANSACTIONS = `SELECT t.table_schema AS owner, t.table_name AS name, t.engine AS engine
FROM information_schema.tables t JOIN information_schema.engines e ON e.engine = t.engine
WHERE e.transactions <> 'YES' AND t.table_schema NOT IN ('mysql', 'sys', 'information_schema', 'performance_schema')`;

async function refuseWithoutTransactions(
  connection: Connection,
  tables: readonly QualifiedName[],
  database: string | undefined,
): Promise<void> {
  const [rows] = await connection.each([WITHOUT_TRANSACTIONS]);
  if (isRefusal(rows)) throw connection.explain(rows);
  // A server may keep names in lower case.
  const written = new Set(
    tables.map(({ schema = database, name }) => nameKey({ schema, name }).toLowerCase()),
  );
  const found = rows!.find(({ owner, name }) =>
    written.has(nameKey({ schema: owner!, name: name! }).toLowerCase()),
  );
  if (!found) return;
  throw new InputError(
    "no-transactions",
    `The table "${found.name}" is stored by ${found.engine}, which cannot roll back, so nothing was changed. ` +
      "Make it an InnoDB table, or leave out --load and pipe the statements to the mysql program.",
  );
}

export const openMysqlTransaction: TransactionOpener = async (parameters, tables) => {
  const login = loginFor(parameters, FROM_COMMAND_LINE.policy);
  const connection = await connect(login, FROM_COMMAND_LINE);
  await refuseWithoutTransactions(connection, tables, login.database).catch((error: unknown) => {
    connection.close();
    throw error;
  });
  return {
    opening: [
      // The statements' strings are escaped with backslashes, and their times are in UTC.
      "SET sql_mode = TRIM(BOTH ',' FROM REPLACE(CONCAT(',', @@sql_mode, ','), ',NO_BACKSLASH_ESCAPES,', ','))",
      `SET time_zone = '+00:00', innodb_lock_wait_timeout = ${LOCK_SECONDS}, lock_wait_timeout = ${LOCK_SECONDS}`,
      "START TRANSACTION",
    ],
    async attempt(sql) {
      const [result] = await connection.each([sql]);
      return isRefusal(result) ? { reason: result.sqlMessage, cause: CAUSES.get(result.errno) } : undefined;
    },
    async rollBack() {
      const [, warnings] = await connection.each(["ROLLBACK", "SHOW WARNINGS"]);
      return isRefusal(warnings) || !warnings!.some(({ Code }) => Code === INCOMPLETE_ROLLBACK);
    },
    close: () => connection.close(),
  };
};
