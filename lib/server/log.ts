/** One JSON object a line, on standard error. */
import { format } from "node:util";

export const LOG_LEVELS = ["info", "warn", "error"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

type Fields = Readonly<Record<string, string | number | boolean | undefined>>;

const SECRETS: readonly (readonly [RegExp, string])[] = [
  [/\b(?:postgres(?:ql)?|mysql|mariadb|rediss?):\/\/\S+/gi, "<connection string>"],
  // Links, embeds and API tokens all end in one of `newToken`.
  [/[0-9a-f]{48,}/gi, "<token>"],
];

const withoutSecrets = (text: string) =>
  SECRETS.reduce((rest, [secret, mask]) => rest.replace(secret, mask), text);

// The pages have their own copy of this module.
const LEVEL = Symbol.for("crowfoot.logLevel");
const shared = globalThis as { [LEVEL]?: LogLevel };

export function log(level: LogLevel, message: string, fields: Fields = {}): void {
  if (LOG_LEVELS.indexOf(level) < LOG_LEVELS.indexOf(shared[LEVEL] ?? "warn")) return;
  const entry = { time: new Date().toISOString(), level, message, ...fields };
  const line = JSON.stringify(entry, (_, value) =>
    typeof value === "string" ? withoutSecrets(value) : value,
  );
  process.stderr.write(`${line}\n`);
}

/** Also takes what libraries print, so that it has the same form and holds no secret either. */
export function startLogging(level: LogLevel): void {
  shared[LEVEL] = level;
  for (const name of ["warn", "error"] as const) {
    console[name] = (...parts: unknown[]) =>
      log(name, format(...parts.map((part) => (part instanceof Error ? stackOf(part) : part))));
  }
}

/** An error's cause, on one line. */
export function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  const message = error instanceof Error ? error.message : String(error);
  return withoutSecrets(message.trim().split("\n").at(-1)!);
}

/** An error's other properties may hold the input. */
const stackOf = (error: unknown) => (error instanceof Error && error.stack) || String(error);

/** For trouble that is expected now and then, such as a database that is down. */
export function logProblem(what: string, error: unknown, fields?: Fields): void {
  log("warn", what, { ...fields, reason: reasonOf(error) });
}

/** For a fault in Crowfoot. */
export function logFault(what: string, error: unknown): void {
  log("error", what, { stack: stackOf(error) });
}
