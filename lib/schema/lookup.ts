import { referenceKey, type ElementId } from "./elements";
import type { Reference, Schema } from "./model";
import { nameKey, type QualifiedName } from "./names";

/** The model is immutable, so an index of one of its lists holds for as long as the list does. */
function indexer<Bound extends object>(keyOf: (item: Bound) => string) {
  const indexes = new WeakMap<readonly Bound[], ReadonlyMap<string, Bound>>();
  return <Item extends Bound>(items: readonly Item[]) => {
    if (!indexes.has(items))
      indexes.set(items, new Map(items.toReversed().map((item) => [keyOf(item), item])));
    return indexes.get(items) as ReadonlyMap<string, Item>;
  };
}

const byName = indexer<QualifiedName>(nameKey);
const byEnds = indexer<Reference>(referenceKey);

export const findTable = (schema: Schema, key: string) => byName(schema.tables).get(key);
export const findEnum = (schema: Schema, key: string) => byName(schema.enums).get(key);
export const findReference = (schema: Schema, key: string) => byEnds(schema.references).get(key);
export const findColumn = (schema: Schema, table: string, name: string) =>
  findTable(schema, table)?.columns.find((column) => column.name === name);

export function hasElement(schema: Schema, element: ElementId): boolean {
  switch (element.kind) {
    case "project":
      return true;
    case "table":
      return !!findTable(schema, element.key);
    case "column":
      return !!findColumn(schema, element.table, element.key);
    case "reference":
      return !!findReference(schema, element.key);
    case "enum":
      return !!findEnum(schema, element.key);
    case "group":
      return schema.groups.some(({ name }) => name === element.key);
    case "note":
      return schema.stickyNotes.some(({ name }) => name === element.key);
    case "diagram-view":
      return schema.diagramViews.some(({ name }) => name === element.key);
  }
}
