/** Row counts and generators that a person has written down, and where each stands in the file. */
import type { Place } from "@/lib/schema/diagnostics";
import type { ColumnSettings } from "../request";

export const DEFAULT_ROWS = 20;
export const MAX_SEED = 2 ** 32 - 1;

export interface Template {
  readonly rows?: number;
  readonly seed?: number;
  readonly tables: readonly TableTemplate[];
}

export interface TableTemplate {
  readonly table: string;
  readonly place: Place;
  readonly rows?: number;
  readonly columns: readonly ColumnTemplate[];
}

export interface ColumnTemplate extends ColumnSettings {
  readonly place: Place;
}
