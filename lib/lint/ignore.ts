import type { ElementId } from "@/lib/schema/elements";
import { findColumn, findReference, findTable } from "@/lib/schema/lookup";
import type { CustomSettings, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Finding } from "./finding";
import { ignoredRules } from "./settings";

type Holder = { readonly settings?: CustomSettings } | undefined;

/** The element, and what it is written in. A reference belongs to the columns that hold its foreign key. */
function holdersOf(schema: Schema, element: ElementId): Holder[] {
  if (element.kind === "table") return [findTable(schema, element.key)];
  if (element.kind === "column")
    return [findColumn(schema, element.table, element.key), findTable(schema, element.table)];
  const reference = element.kind === "reference" && findReference(schema, element.key);
  if (!reference) return [];
  const table = nameKey(reference.from.table);
  const columns = reference.from.columns.map((name) => findColumn(schema, table, name));
  return [reference, ...columns, findTable(schema, table)];
}

/** Whether `lint_ignore` names the rule on something that the finding is about. The project's is not looked at. */
export const isSilenced = (schema: Schema, { rule, element, related = [] }: Finding): boolean =>
  [element, ...related].some((it) =>
    holdersOf(schema, it).some((holder) => holder?.settings && ignoredRules(holder.settings).includes(rule)),
  );
