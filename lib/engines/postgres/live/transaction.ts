import { schemaNames } from "@/lib/engines/connection/servers";
import {
  FROM_COMMAND_LINE,
  WRITE_SECONDS,
  type Refusal,
  type TransactionOpener,
} from "@/lib/engines/connection/transaction";
import { LOCK_SECONDS } from "@/lib/engines/connection/waiting";
import { quoteFor } from "@/lib/engines/sql/quote";
import { DEFAULT_SCHEMA, nameKey, qualifiedName } from "@/lib/schema/names";
import { connect } from "./connect";
import { loginFor } from "./login";

const CAUSES = new Map<string, Refusal["cause"]>([
  ["23505", "duplicate"],
  ["42P01", "missing"],
  ["42703", "missing"],
  ["3F000", "missing"],
]);

export const openPostgresTransaction: TransactionOpener = async (parameters) => {
  const { policy } = FROM_COMMAND_LINE;
  const connection = await connect(loginFor(parameters, policy), policy);
  const path = schemaNames(parameters);
  return {
    opening: [
      "BEGIN",
      "SET LOCAL standard_conforming_strings = on",
      `SET LOCAL lock_timeout = '${LOCK_SECONDS}s'`,
      ...(path.length > 0 ? [`SET LOCAL search_path = ${quoteFor("postgres").names(path)}`] : []),
    ],
    async attempt(sql) {
      const error = await connection.attempt(sql, WRITE_SECONDS);
      if (!error) return undefined;
      const { message, schema = DEFAULT_SCHEMA, table, code = "" } = error;
      return {
        reason: message,
        table: table && nameKey(qualifiedName(schema, table)),
        cause: CAUSES.get(code),
      };
    },
    close: () => connection.close(),
  };
};
