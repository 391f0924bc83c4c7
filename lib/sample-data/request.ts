/** What is asked of the generator. It is plain data, so it can be sent to a worker. */
import type { EngineId } from "@/lib/schema/model";

export const MAX_ROWS = 10_000_000;

export interface SampleRequest {
  readonly engine: EngineId;
  /** For each table that has no count of its own. */
  readonly rows: number;
  /** 1 if absent. */
  readonly seed?: number;
  /** Only these, and the tables that they refer to. A name is the source's, such as `users` or `auth.users`. */
  readonly tables?: readonly string[];
  readonly settings?: readonly TableSettings[];
}

export interface TableSettings {
  readonly table: string;
  readonly rows?: number;
  readonly columns?: readonly ColumnSettings[];
}

export interface ColumnSettings {
  readonly column: string;
  readonly generator?: ColumnGenerator;
  /** The share of rows that are null, from 0 to 1. */
  readonly nullRate?: number;
}

/** A value as JSON or YAML has it. It is converted to the column's type. */
export type GivenValue = unknown;

export type ColumnGenerator =
  /** `method` is such as `person.firstName`. */
  | { readonly kind: "faker"; readonly method: string; readonly args?: readonly unknown[] }
  | { readonly kind: "values"; readonly values: readonly GivenValue[]; readonly weights?: readonly number[] }
  /** Numbers, dates or times. Both ends are included. */
  | { readonly kind: "range"; readonly min: number | string; readonly max: number | string }
  | { readonly kind: "constant"; readonly value: GivenValue }
  /** From 1 by 1, unless told. In `format`, `{n}` stands for the number, as in `INV-{n}`. */
  | { readonly kind: "sequence"; readonly start?: number; readonly step?: number; readonly format?: string };

/** An `InputError` about one setting has this as its `setting`, spelled as in the request. */
export interface SettingPlace {
  readonly table: string;
  readonly column?: string;
}
