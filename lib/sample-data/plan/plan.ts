/** What one table's rows must respect. Planning fills it in, and the solver reads it. */
import type { TypedTable } from "@/lib/engines/ddl/dialect";
import type { Binder } from "../checks/bind";
import type { Formula } from "../checks/formula";
import type { Echo } from "../result";
import type { Field } from "../values/field";

export interface Rule {
  /** For messages, such as `the check "price_positive"`. */
  readonly label: string;
  readonly fields: readonly Field[];
}

export interface CheckRule extends Rule {
  readonly formula: Formula;
  /** It is taken to hold where it cannot be worked out. */
  readonly isLenient?: true;
  /** Ways to meet it that the rows take in turn: the bounds of each partition. */
  readonly ways?: readonly Formula[];
}

export interface UniqueRule extends Rule {
  readonly parts: readonly {
    readonly formula: Formula;
    readonly prefix?: number;
    readonly ignoresCase: boolean;
  }[];
  readonly where?: Formula;
  readonly nullsAreEqual: boolean;
}

/** A foreign key. */
export interface Link extends Rule {
  /** Absent if the schema lacks that table. */
  readonly parent?: Plan;
  readonly targets: readonly Field[];
  /** What a parent's row must meet, where the key leads to one partition. */
  readonly filter?: Formula;
  readonly isOptional: boolean;
  readonly isDeferrable?: boolean;
  /** A row can refer to itself. */
  readonly mayLoop?: boolean;
  readonly cascades?: boolean;
  /** A `forward` link leads to a later table of its knot, and a `late` one is set by an UPDATE. */
  timing: "ready" | "forward" | "late";
}

export interface Plan {
  readonly table: TypedTable;
  /** One for each column, in their order. */
  readonly fields: readonly Field[];
  readonly binder: Binder;
  readonly checks: CheckRule[];
  readonly uniques: UniqueRule[];
  readonly links: Link[];
  /** The fields that other rows refer to. */
  readonly referenced: Set<Field>;
  readonly echoes: Echo[];
  readonly deleteGuards: string[];
  /** The fields that a trigger may change. */
  readonly unsteady: Set<Field>;
  wanted: number;
  /** Why it can have no rows. */
  obstacle?: string;
  knot?: number;
  filledBy?: { readonly trigger: string; readonly link: Link };
}

export const labelOf = (kind: string, name: string | undefined, otherwise: string) =>
  name === undefined
    ? `the ${kind} (${otherwise.replace(/\s+/g, " ").slice(0, 120)})`
    : `the ${kind} "${name}"`;

/** The engine gives it its value, and takes none. */
export const isComputed = ({ column, type }: Field) =>
  column.generated !== undefined ||
  (column.meaning.kind === "rowversion" && /^(?:rowversion|timestamp)$/i.test(type.name)) ||
  /\bas row (?:start|end)\b|\bcolumn_set\b/i.test(column.options ?? "");
