import type { Fitting, TypedColumn, TypedSchema, TypedTable } from "@/lib/engines/ddl/dialect";
import type { Printer } from "@/lib/engines/ddl/printer";
import type { Reference } from "@/lib/schema/model";
import type { CycleFix } from "../fixes";

/** A table with the foreign keys that it holds. */
export interface Holder {
  readonly table: TypedTable;
  readonly references: readonly Reference[];
}

/** A fix in the names and types that the engine's DDL has. */
export interface Change {
  readonly kind: CycleFix["kind"];
  readonly reference: Reference;
  /** Those that become nullable, or go. */
  readonly columns: readonly TypedColumn[];
  readonly before: Holder;
  readonly after: Holder;
  /** Makes the junction table and copies the pairs into it. Empty for another kind of fix. */
  readonly junctionSql: readonly string[];
}

export interface Writing {
  readonly schema: TypedSchema;
  readonly fitting: Fitting;
  readonly printer: Printer;
}

/** Gives statements, or a sentence that says why there are none. */
export type Alter = (change: Change, writing: Writing) => string[] | string;
