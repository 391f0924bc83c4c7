import type { SchemaSummary } from "@/lib/project/api-types";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";

export function summarize(schema: Schema): SchemaSummary {
  return {
    tables: schema.tables.map((table) => ({ key: nameKey(table), columns: table.columns.length })),
    references: schema.references.length,
    indexes: [...schema.tables, ...schema.views].reduce(
      (sum, { indexes }) => sum + (indexes?.length ?? 0),
      0,
    ),
    enums: schema.enums.length,
    views: schema.views.length,
    others: schema.domains.length + schema.sequences.length + schema.sqlObjects.length,
  };
}
