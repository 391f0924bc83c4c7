/** A data model as its file has it, whether that is JSON or TSV. */
import type { Place } from "@/lib/schema/diagnostics";
import type { Enum } from "@/lib/schema/model";

export const DATA_TYPES = ["string", "boolean", "integer", "float", "date", "dateTime"] as const;

/** By the keys of a JSON model. A list is its JSON text. */
export type Fields = ReadonlyMap<string, string>;

export interface Entry {
  readonly name: string;
  readonly fields: Fields;
  readonly place?: Place;
}

export interface ModelColumn extends Entry {
  /** Its enumeration's values, where it lists them itself. */
  readonly values?: readonly string[];
}

export interface ModelTable extends Entry {
  readonly columns: readonly ModelColumn[];
}

export interface DataModel {
  readonly fields: Fields;
  readonly tables: readonly ModelTable[];
  /** Only a TSV model names its enums. */
  readonly enums: readonly Enum[];
}
