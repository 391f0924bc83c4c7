import pg from "pg";
import { InputError } from "@/lib/schema/diagnostics";
import { logProblem, reasonOf } from "../log";
import type { Settings } from "../settings";
import { type Connection, openEmbedded, visitEmbedded } from "./embedded/embedded";

type Location = Pick<Settings, "databaseUrl" | "dataDir">;

/** A command only visits, so it can share the embedded database with a server that runs. */
export type Use = "serve" | "visit";

export const APPLICATION_NAME = "crowfoot";

function openServer(connectionString: string): Connection {
  const pool = new pg.Pool({
    connectionString,
    application_name: APPLICATION_NAME,
    // By this one, a restore can tell that an idle server is running.
    min: 1,
    connectionTimeoutMillis: 10_000,
    // A server that has stopped answering must fail a write, so that it is tried again.
    query_timeout: 60_000,
    keepAlive: true,
  });
  return { pool, close: () => pool.end() };
}

/** The Postgres server or the embedded one, with its tables as they are. */
export async function connect({ databaseUrl, dataDir }: Location, use: Use): Promise<Connection> {
  const connection = databaseUrl
    ? openServer(databaseUrl)
    : await (use === "serve" ? openEmbedded : visitEmbedded)(dataDir);
  connection.pool.on("error", (error) => logProblem("A database connection was lost", error));
  // A connection that breaks while it is lent out, between two queries, would end the process. The next query fails.
  connection.pool.on("connect", (client) => client.on("error", () => {}));
  return connection;
}

export const describeDatabase = ({ databaseUrl, dataDir }: Location) =>
  databaseUrl ? "the database that DATABASE_URL names" : `the database in ${dataDir}`;

export const unusableDatabase = (location: Location, cause: unknown) =>
  new InputError("database-unusable", `Cannot use ${describeDatabase(location)}: ${reasonOf(cause)}.`);
