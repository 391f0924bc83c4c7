/** A transaction that changes a database. Only the command line opens one. */
import type { QualifiedName } from "@/lib/schema/names";
import type { LiveOptions } from "./address-policy";
import type { ConnectionParameters } from "./parameters";

export const FROM_COMMAND_LINE: LiveOptions = { policy: { kind: "command-line" } };
/** A commit may have to check millions of deferred constraints. */
export const WRITE_SECONDS = 30 * 60;

export interface Refusal {
  /** In the engine's words, which name the constraint. */
  readonly reason: string;
  /** Where the engine says which. */
  readonly table?: string;
  readonly cause?: "duplicate" | "missing";
}

export interface Transaction {
  /** The statements that begin it. */
  readonly opening: readonly string[];
  /** Rejects with an `InputError` if the connection fails. */
  attempt(sql: string): Promise<Refusal | undefined>;
  /** Resolves to whether every change is undone. Without this method, `close` undoes them all. */
  rollBack?(): Promise<boolean>;
  /** What is not committed by then is rolled back. */
  close(): void | Promise<void>;
}

/** `tables` are those that will be written to. */
export type TransactionOpener = (
  parameters: ConnectionParameters,
  tables: readonly QualifiedName[],
) => Promise<Transaction>;
