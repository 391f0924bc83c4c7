/** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly endLine?: number;
  readonly endColumn?: number;
}

export interface Diagnostic extends Place {
  /** `loss` names something that the result cannot hold; `--strict` fails on it. */
  readonly severity: "error" | "warning" | "loss" | "info";
  /** Stable and in kebab case, for programs. */
  readonly code: string;
  readonly message: string;
}

/** `orders.sql:41:7: message`, with as much of the place as is known. */
export function formatDiagnostic({ file, line, column, message }: Place & { message: string }): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return place ? `${place}: ${message}` : message;
}

/** Input that cannot be used. Its message is for the person who gave it. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    readonly code: string,
    message: string,
    readonly place: Place = {},
    /** Everything that was found, where the message tells of only the first. */
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(message);
  }
}

/** `instanceof` fails across bundles, each of which has its own copy of the class. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}

/** "1 table", "1,200 tables". It runs on each keystroke, where `toLocaleString` would be felt. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}
