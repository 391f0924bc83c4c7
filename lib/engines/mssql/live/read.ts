import type { LiveOptions } from "@/lib/engines/connection/address-policy";
import { readDefinitions, type LiveSchema } from "@/lib/engines/connection/catalog";
import type { ConnectionParameters } from "@/lib/engines/connection/parameters";
import { schemaNames } from "@/lib/engines/connection/servers";
import { readMssqlScript } from "../script/read";
import { connect } from "./connect";
import { loginFor } from "./login";
import { readRows } from "./read-rows";
import { catalogOf } from "./script";

export async function readLiveMssql(
  parameters: ConnectionParameters,
  options: LiveOptions,
): Promise<LiveSchema> {
  const login = loginFor(parameters, options.policy);
  const connection = await connect(login, options);
  const rows = await readRows(connection, schemaNames(parameters)).finally(() => connection.close());
  return readDefinitions(catalogOf(rows), readMssqlScript);
}
