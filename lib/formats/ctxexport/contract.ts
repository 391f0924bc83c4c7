/** dbdense's `ctxexport.v0`, and the names that PostgreSQL gives where the model has none. */
import type { Table } from "@/lib/schema/model";

export interface Field {
  readonly name: string;
  readonly type?: string;
  readonly is_pk?: true;
  readonly not_null?: true;
  readonly default?: string;
  readonly description?: string;
  readonly values?: readonly string[];
  subfields?: Field[];
}

export interface AccessPath {
  readonly name: string;
  readonly columns: readonly string[];
  readonly is_unique: boolean;
}

export interface Entity {
  readonly name: string;
  readonly type: string;
  readonly description?: string;
  readonly fields: readonly Field[];
  readonly access_paths?: readonly AccessPath[];
}

export interface Edge {
  readonly from_entity: string;
  readonly from_field: string;
  readonly to_entity: string;
  readonly to_field: string;
  readonly type: string;
}

/** The custom setting that keeps an entity's or an edge's type, where it is not the usual one. */
export const TYPE_SETTING = "ctxexport_type";

export const usualName = (
  table: Pick<Table, "name">,
  columns: readonly string[],
  suffix: "key" | "idx" | "seq",
) => [table.name, ...columns, suffix].join("_");
