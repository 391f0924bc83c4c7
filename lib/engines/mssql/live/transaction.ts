import {
  FROM_COMMAND_LINE,
  WRITE_SECONDS,
  type Refusal,
  type TransactionOpener,
} from "@/lib/engines/connection/transaction";
import { connect } from "./connect";
import { loginFor } from "./login";

const CAUSES = new Map<number, Refusal["cause"]>([
  [2601, "duplicate"],
  [2627, "duplicate"],
  [207, "missing"],
  [208, "missing"],
  [1088, "missing"],
]);

const BEGIN = "SET XACT_ABORT ON; BEGIN TRANSACTION";
/** The driver's pool replaces a connection that breaks, and the new one would commit each statement by itself. */
const GUARD = "IF @@TRANCOUNT = 0 THROW 50000, 'The transaction has ended early', 1;\n";

export const openMssqlTransaction: TransactionOpener = async (parameters) => {
  const connection = await connect(loginFor(parameters, FROM_COMMAND_LINE.policy), FROM_COMMAND_LINE);
  return {
    opening: [BEGIN],
    async attempt(sql) {
      const refusal = await connection.attempt(sql === BEGIN ? sql : GUARD + sql, WRITE_SECONDS);
      return refusal && { reason: refusal.message, cause: CAUSES.get(refusal.number) };
    },
    close: () => connection.close(),
  };
};
