import pg from "pg";
import { InputError, isInputError } from "@/lib/schema/diagnostics";

/** How far a connection had come when it failed. */
export type Stage = "resolve" | "connect" | "tls" | "login" | "query";

export interface Circumstances {
  readonly stage: Stage;
  readonly host: string;
  readonly port: number;
  readonly database: string;
  readonly password: string | undefined;
}

/** Says what went wrong. The driver's error is not kept as a cause, since a log would print all of it. */
export function explainFailure(error: unknown, circumstances: Circumstances): InputError {
  if (isInputError(error)) return error;
  const { stage, host, port, database, password } = circumstances;
  // Servers and proxies repeat what they are sent, and people type passwords in the wrong place.
  const masked = (text: string) => (password ? text.replaceAll(password, "***") : text).slice(0, 300);
  const { code = "", message = "" } = error as { code?: string; message?: string };
  const server = `${masked(host)}, port ${port}`;

  if (error instanceof pg.DatabaseError && (stage === "query" || /^[\dA-Z]{5}$/.test(code))) {
    return explainRefusal(code, message, masked(message), masked(database));
  }
  if (stage === "resolve") {
    return new InputError(
      "unknown-host",
      `The host "${masked(host)}" cannot be found. Check its spelling, and that Crowfoot's machine knows the name.`,
    );
  }
  if (code === "ETIMEDOUT") {
    return new InputError(
      "connection-timeout",
      `The connection to ${server} timed out. Check that its firewall lets Crowfoot's machine in, ` +
        "or allow more time with connect_timeout=SECONDS.",
    );
  }
  if (code === "ECONNREFUSED" || code === "ENOENT") {
    return new InputError(
      "connection-refused",
      `The connection to ${server} was refused. Check the port, and that PostgreSQL runs and listens there.`,
    );
  }
  if (stage === "connect") {
    return new InputError(
      "host-unreachable",
      `Crowfoot's machine cannot reach ${server} (${code}). Check the address, and the network between them.`,
    );
  }
  if (message === "The server does not support SSL connections") {
    return new InputError(
      "tls-unavailable",
      `The connection string requires TLS, which ${server} does not offer. ` +
        "Turn it on there, or use sslmode=prefer on a network that you trust.",
    );
  }
  if (stage === "tls" || code.startsWith("ERR_SSL")) {
    return new InputError(
      "tls-failed",
      `The TLS connection to ${server} failed: ${masked((error as { reason?: string }).reason ?? message)}. ` +
        "Check the server's certificate; sslmode=require encrypts without verifying it.",
    );
  }
  if (stage === "query") {
    return new InputError(
      "connection-lost",
      `The connection to ${server} broke during the import. Try again.`,
    );
  }
  if (/^SASL|authentication/i.test(message)) {
    return new InputError("login-refused", `The login to ${server} failed: ${masked(message)}.`);
  }
  return new InputError(
    "not-postgres",
    `What listens on ${server} does not answer as PostgreSQL does. Check the host and the port.`,
  );
}

/** Poolers give every refusal one code, so their words are read as well. */
function explainRefusal(code: string, message: string, reason: string, database: string): InputError {
  if (code === "28P01" || /(?:password|SASL) authentication failed|wrong password/i.test(message)) {
    return new InputError(
      "wrong-password",
      "The server refused the user name or password. Check both; in a URL, a % in either is written %25.",
    );
  }
  if (code === "3D000" || /^no such database|^database ".*" does not exist/.test(message)) {
    return new InputError(
      "unknown-database",
      `The database "${database}" does not exist on this server. Check the name after the last / of the URL.`,
    );
  }
  if (code.startsWith("28")) {
    return new InputError(
      "login-refused",
      `The server refused the login: ${reason}. Check the user, sslmode, and which addresses the server admits.`,
    );
  }
  if (code === "55P03") {
    return new InputError(
      "lock-timeout",
      "A table is locked by another session, such as a migration. Try again when that has finished.",
    );
  }
  if (code === "57014") {
    return new InputError(
      "statement-timeout",
      "Reading the catalog timed out. Try again when the server is less busy, or pick one schema with ?schema=NAME.",
    );
  }
  return new InputError("database-error", `The server stopped the import: ${reason}.`);
}
