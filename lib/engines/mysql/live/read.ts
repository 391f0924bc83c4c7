import type { LiveOptions } from "@/lib/engines/connection/address-policy";
import { readDefinitions, type LiveSchema } from "@/lib/engines/connection/catalog";
import type { ConnectionParameters } from "@/lib/engines/connection/parameters";
import { schemaNames } from "@/lib/engines/connection/servers";
import { readMysqlScript } from "../script/read";
import { readCatalog } from "./catalog";
import { connect } from "./connect";
import { loginFor } from "./login";

export async function readLiveMysql(
  parameters: ConnectionParameters,
  options: LiveOptions,
): Promise<LiveSchema> {
  const login = loginFor(parameters, options.policy);
  const connection = await connect(login, options);
  // Prisma's template has ?schema=public, which stays in many a string that was changed to MySQL.
  const chosen = schemaNames(parameters).filter(
    (name, _, all) => name !== "public" || all.length > 1 || !login.database,
  );
  const databases = chosen.length === 0 && login.database ? [login.database] : chosen;
  const catalog = await readCatalog(connection, databases).finally(() => connection.close());
  const result = await readDefinitions(catalog, readMysqlScript);
  options.signal?.throwIfAborted();
  return result;
}
