/** Lists of names in an awareness state, where they are the only parts that grow with the schema. */
import type { ElementId } from "@/lib/schema/elements";
import { fieldsOf, isText, listOf } from "./shapes";

/** About 2,000 tables with names of usual length. */
const SELECTION_BYTES = 40_000;
const KINDS = ["table", "group", "note", "reference"] as const;

type Name = string | readonly [table: string, column: string];
type WrittenSelection = Partial<Record<ElementId["kind"], Name[]>>;

/** As many items from the start as fit in so many bytes, when their names are a list in JSON. */
export function firstThatFit<Item>(
  items: readonly Item[],
  bytes: number,
  nameOf: (item: Item) => unknown = (item) => item,
): readonly Item[] {
  const encoder = new TextEncoder();
  const end = items.findIndex(
    (item) => (bytes -= encoder.encode(JSON.stringify(nameOf(item))).length + 1) < 0,
  );
  return end < 0 ? items : items.slice(0, end);
}

function nameOf(element: ElementId): Name {
  if (element.kind === "project") return "";
  return element.kind === "column" ? [element.table, element.key] : element.key;
}

/** A selection is sent again with each movement of the pointer, and is measured only once. */
const written = new WeakMap<readonly ElementId[], WrittenSelection>();

export function writeSelection(selection: readonly ElementId[]): WrittenSelection {
  let byKind = written.get(selection);
  if (!byKind) {
    written.set(selection, (byKind = {}));
    for (const element of firstThatFit(selection, SELECTION_BYTES, nameOf))
      (byKind[element.kind] ??= []).push(nameOf(element));
  }
  return byKind;
}

/** The part of a written selection that a canvas can show. */
export function readSelection(value: unknown): ElementId[] {
  const byKind = fieldsOf(value);
  const columns = listOf(byKind.column)
    .map(listOf)
    .flatMap(([table, key]) => (isText(table) && isText(key) ? { kind: "column" as const, table, key } : []));
  const wholes = KINDS.flatMap((kind) =>
    listOf(byKind[kind])
      .filter(isText)
      .map((key) => ({ kind, key })),
  );
  return [...wholes, ...columns];
}
