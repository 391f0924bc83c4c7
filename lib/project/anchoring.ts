/** Finds the element that a thread is about: by its pins where they hold, and otherwise by its name. */
import type { Analyzer } from "@/lib/dbml/analyzer";
import type { LinkedTable } from "@/lib/dbml/link/table";
import { referenceKey } from "@/lib/schema/elements";
import { findReference } from "@/lib/schema/lookup";
import { nameKey } from "@/lib/schema/names";
import { type Held, heldBy, isSound, pinOf } from "./pinning";
import { MAX_PINS, type Pin, type Place } from "./pins";
import type { Anchor, Commentable } from "./threads";

export type PlacedAnchor = Anchor<Pin<Place>>;

/** Absent if there is no such element. A reference has no name, so it is pinned by the columns that it joins. */
function partsOf(analyzer: Analyzer, element: Commentable): [LinkedTable, column?: string][] | undefined {
  const { tables, schema } = analyzer.linked();
  if (element.kind !== "reference") {
    const table = tables.get(element.kind === "table" ? element.key : element.table);
    if (element.kind === "table") return table && [[table]];
    return table?.columns.has(element.key) ? [[table, element.key]] : undefined;
  }
  const reference = findReference(schema, element.key);
  if (!reference) return undefined;
  const { from, to } = reference;
  const parts = [from, to].flatMap((end) => {
    const table = tables.get(nameKey(end.table));
    return end.columns.flatMap((name): [LinkedTable, string][] =>
      table?.columns.has(name) ? [[table, name]] : [],
    );
  });
  const isWhole = [from, to].every(({ columns }) => columns.length * 2 === parts.length);
  return isWhole && parts.length <= MAX_PINS ? parts : [];
}

export function anchorOf(analyzer: Analyzer, element: Commentable): PlacedAnchor | undefined {
  const parts = partsOf(analyzer, element);
  return parts && { element, pins: parts.map(([table, column]) => pinOf(table, column)) };
}

function byPins(analyzer: Analyzer, { element: { kind }, pins }: PlacedAnchor): PlacedAnchor | undefined {
  const held = pins.map((pin) => heldBy(analyzer, pin));
  if (!held.every((part) => part !== undefined) || !held[0]) return undefined;
  const found = (element: Commentable, parts = held) => ({ element, pins: parts.map(({ pin }) => pin) });
  const { table, column } = held[0];
  if (kind === "table") return found({ kind, key: table.key });
  if (kind === "column")
    return column === undefined ? undefined : found({ kind, table: table.key, key: column });

  const [first, second] = [held.slice(0, held.length / 2), held.slice(held.length / 2)];
  const endOf = (parts: Held[]) => ({
    table: (parts[0] ?? held[0]!).table.name,
    columns: parts.flatMap(({ column }) => column ?? []),
  });
  const joining = (from: Held[], to: Held[]) => {
    const key = referenceKey({ from: endOf(from), to: endOf(to) });
    return findReference(analyzer.linked().schema, key) && found({ kind, key }, [...from, ...to]);
  };
  return joining(first, second) ?? joining(second, first);
}

function byName(analyzer: Analyzer, anchor: PlacedAnchor): PlacedAnchor | undefined {
  const parts = partsOf(analyzer, anchor.element);
  if (!parts) return undefined;
  const mayPin = anchor.pins.length === 0 || parts.every(([table]) => isSound(analyzer, table));
  return mayPin ? anchorOf(analyzer, anchor.element) : anchor;
}

/** Each anchor as it is in the present text, or nothing where its element is gone. */
export function followAnchors(
  analyzer: Analyzer,
  anchors: readonly PlacedAnchor[],
): (PlacedAnchor | undefined)[] {
  return anchors.map((anchor) => byPins(analyzer, anchor) ?? byName(analyzer, anchor));
}
