import { InputError } from "@/lib/schema/diagnostics";
import type { EngineId } from "@/lib/schema/model";

/**
 * What a connection string says, whatever its syntax, under libpq's names: `host` and `port` (lists, with
 * commas), `user`, `password`, `dbname`, `sslmode`… and `schema`.
 */
export type ConnectionParameters = ReadonlyMap<string, string>;

export interface ConnectionString {
  /** Absent when Crowfoot does not know the engine. */
  readonly engine: EngineId | undefined;
  readonly parameters: ConnectionParameters;
}

/** What other drivers call the same things, in lower case and without spaces. */
const SYNONYMS = new Map(
  Object.entries({
    host: ["server", "datasource"],
    user: ["username", "userid", "uid"],
    password: ["pwd"],
    dbname: ["database", "db"],
    schema: ["schemas", "currentschema", "searchpath", "search_path"],
    connect_timeout: ["connecttimeout", "timeout"],
    channel_binding: ["channelbinding"],
    sslrootcert: ["rootcertificate"],
  }).flatMap(([name, synonyms]) => synonyms.map((synonym) => [synonym, name])),
);

export function parameterName(written: string): string {
  const name = written.toLowerCase().replaceAll(" ", "");
  return SYNONYMS.get(name) ?? name;
}

/** `reason` never quotes the string: in a faulty one, any part may be the password. */
export function unreadable(reason: string): InputError {
  return new InputError(
    "invalid-connection-string",
    `The connection string cannot be read: ${reason}. The usual form is postgres://USER:PASSWORD@HOST:5432/DATABASE.`,
  );
}
