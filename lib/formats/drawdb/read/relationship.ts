import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import { REFERENCE_ACTIONS, type Table } from "@/lib/schema/model";
import type { DataNode } from "@/lib/structured/data-node";
import type { FoundReference } from "../../orm/assemble";

export interface DrawnTable {
  readonly table: Table;
  /** By the field's id. */
  readonly columnNames: ReadonlyMap<string, string>;
}

/** For some months of 2024, drawDB saved a cardinality in the language of its menus. This is "one" in each. */
const ONE = /1|one|satu|en\b|un|um|một|egy|eins|bir|один|одн|մեկ|אחד|واحد|یک|एक|ਇੱਕ|એક|ଏକ|ஒன்று|ఒకటి|一|일/g;

function cardinalityOf(given: string) {
  const text = given.toLowerCase();
  if (/^many.to.many$/.test(text)) return "many-to-many";
  const [first, second] = text.matchAll(ONE);
  if (!first) return undefined;
  return second ? "one-to-one" : first.index === 0 ? "one-to-many" : "many-to-one";
}

function endOf(node: DataNode, side: "start" | "end", tables: ReadonlyMap<string, DrawnTable>) {
  const id = node.get(`${side}TableId`).requiredText();
  const drawn = tables.get(id);
  if (!drawn) throw node.refusal(`There is no table with the id ${id}.`, "unknown-table");
  const { table, columnNames } = drawn;
  const pairs = node.get("fields").items();
  const columns = (pairs.length > 0 ? pairs : [node]).map((pair) => {
    const field = pair.get(`${side}FieldId`).requiredText();
    const name = columnNames.get(field);
    if (name !== undefined) return name;
    throw pair.refusal(`"${table.name}" has no field with the id ${field}.`, "unknown-column");
  });
  return {
    end: { table: { name: table.name }, columns },
    isKey: areUnique(columns, uniqueColumnLists([table.primaryKey, ...table.uniqueKeys], table.indexes)),
    isNumbered: table.columns.some((it) => it.identity && it.name === columns[0]),
  };
}

export function referenceOf(node: DataNode, tables: ReadonlyMap<string, DrawnTable>): FoundReference {
  const [start, end] = [endOf(node, "start", tables), endOf(node, "end", tables)];
  const cardinality = cardinalityOf(node.get("cardinality").text() ?? "");
  // The start is where the drag began, and people drag from either end.
  const isBackwards =
    cardinality === "one-to-many"
      ? start.isKey || !end.isKey
      : cardinality !== "many-to-one" &&
        cardinality !== "many-to-many" &&
        start.isKey &&
        (!end.isKey || (start.isNumbered && !end.isNumbered));
  const action = (key: string) => {
    const given = node.get(key).text()?.toLowerCase().replace("_", " ");
    return REFERENCE_ACTIONS.find((it) => it === given && it !== "no action");
  };
  const name = node.get("name").text();
  const isMadeUp = name === `fk_${start.end.table.name}_${start.end.columns[0]}_${end.end.table.name}`;
  const label = node.get("manyLabel").text();
  return {
    name: isMadeUp ? undefined : name || undefined,
    from: (isBackwards ? end : start).end,
    to: (isBackwards ? start : end).end,
    cardinality: cardinality === "one-to-many" ? "many-to-one" : cardinality,
    onDelete: action("deleteConstraint"),
    onUpdate: action("updateConstraint"),
    settings: label && label !== "n" ? { drawdb_many_label: label } : undefined,
  };
}
