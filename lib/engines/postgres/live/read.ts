import type { AddressPolicy } from "@/lib/engines/connection/address-policy";
import type { ConnectionParameters } from "@/lib/engines/connection/parameters";
import { STATEMENT_SECONDS, readCatalog, type Catalog } from "./catalog/read-catalog";
import { connect } from "./connect";
import { loginFor } from "./login";
import { schemaOfCatalog } from "./schema-of-catalog";

/** The server's own time-out comes first, unless the network has failed. */
const REPLY_SECONDS = STATEMENT_SECONDS + 10;

export async function readLivePostgres(
  parameters: ConnectionParameters,
  { policy, signal }: { policy: AddressPolicy; signal?: AbortSignal },
): ReturnType<typeof schemaOfCatalog> {
  const connection = await connect(loginFor(parameters, policy), policy, signal);
  let catalog: Catalog;
  try {
    const query = <Row>(sql: string, values: readonly unknown[] = []) =>
      connection.query<Row>(sql, values, REPLY_SECONDS);
    catalog = await readCatalog(query, schemaNames(parameters.get("schema")));
  } finally {
    connection.close();
  }
  const result = await schemaOfCatalog(catalog);
  signal?.throwIfAborted();
  return result;
}

/** The list may be a search path, with quoted names and `$user`. */
function schemaNames(list = ""): string[] {
  const names = list.split(",").map((name) => name.trim().replace(/^"(.*)"$/, "$1"));
  return names.filter((name) => name !== "" && name !== "$user");
}
