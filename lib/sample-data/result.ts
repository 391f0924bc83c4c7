/** What the generator gives. Keys are settled at once, and all else is made when a row is read. */
import type { TypedColumn, TypedSchema, TypedTable } from "@/lib/engines/ddl/dialect";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { EngineId } from "@/lib/schema/model";

/**
 * The column's `meaning` says how to read it.
 *
 * - Integers, decimals and floats are numbers. One that a template gives with more than 15 digits stays a string.
 * - A date is `2024-03-09`, a time `14:05:00`, and a timestamp `2024-03-09 14:05:00`, in UTC if it has a zone.
 * - JSON is its text, bytes are hexadecimal digits, bits are `0` and `1`, and a geometry is well-known text.
 * - A set is its members with commas between them, and an array is an array.
 * - Any other type is text as the engine reads it.
 */
export type SampleValue = null | boolean | number | string | readonly SampleValue[];

/** One value for each of its table's `columns`. */
export type SampleRow = readonly SampleValue[];

export interface SampleTable {
  readonly table: TypedTable;
  /** Those that get values: all but the ones that the engine computes. */
  readonly columns: readonly TypedColumn[];
  readonly count: number;
  /** The rows as they are once everything is loaded. Each call gives the same ones. */
  rows(): Iterable<SampleRow>;
  /** Reads some columns of the row at a position, without making the others. */
  reader(columns: readonly TypedColumn[]): (position: number) => SampleRow;
  /** What tells these rows from any others: a key, or else the columns that can be compared. */
  readonly key: readonly TypedColumn[];
  /** They close a cycle, so they are null in the INSERT and are set once every table is loaded. */
  readonly lateColumns: readonly TypedColumn[];
  /** Neighbours with the same number require one another's rows, and are loaded together. */
  readonly knot?: number;
  /** Where rows refer to rows of their own table: how long a chain leads up from each. */
  readonly depths?: readonly number[];
  /** The trigger that inserts these rows, so that the script does not. */
  readonly filledBy?: string;
  /** The rows that triggers add to other tables for each of these, and the columns in which they repeat its values. */
  readonly echoes: readonly Echo[];
  /** The engine cannot delete some of its rows, and is told to pass over those. */
  readonly isPinned?: boolean;
  /** The triggers that may refuse to let a row be deleted. */
  readonly deleteGuards: readonly string[];
}

export interface Echo {
  readonly table: TypedTable;
  readonly columns: readonly TypedColumn[];
  readonly sources: readonly TypedColumn[];
}

export interface SampleData {
  readonly engine: EngineId;
  /** As Crowfoot's DDL for the engine makes it. */
  readonly schema: TypedSchema;
  /** Those that have rows, in loading order. A partition's rows are in its root. */
  readonly tables: readonly SampleTable[];
  /** A table that gets fewer rows than were asked for has a `loss`, which names the constraint. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A row of a knot refers to no row beyond its own run of so many, so that each run can be one statement. */
export const KNOT_ROWS = 200;
