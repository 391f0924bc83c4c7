import type { Reference, ReferenceEnd, Table } from "@/lib/schema/model";
import { sameItems } from "@/lib/schema/same-items";
import { HEADER_HEIGHT, ROW_HEIGHT } from "./metrics";
import type { EdgeEnd, EndMark, SceneEdge, SceneNode } from "./scene-types";

const AT_HEADER = [HEADER_HEIGHT / 2];

export function edgeEnd(node: SceneNode, columns: readonly string[], mark: EndMark): EdgeEnd {
  const offsets: number[] = [];
  if (node.kind === "table")
    node.rows.forEach(({ column }, index) => {
      if (columns.includes(column.name)) offsets.push(HEADER_HEIGHT + ROW_HEIGHT * (index + 0.5));
    });
  return { node: node.id, offsets: offsets.length > 0 ? offsets : AT_HEADER, mark };
}

function canBeNull(table: Table, { columns }: ReferenceEnd): boolean {
  return table.columns.some((column) => !column.notNull && columns.includes(column.name));
}

/**
 * A foreign key cannot promise that each parent has a child. So an end is drawn as "one or many" only where
 * the reference speaks of optionality at all, with a `?` on its other side.
 */
export function marksOf({ from, to, cardinality }: Reference, holder: Table): [from: EndMark, to: EndMark] {
  const many = (end: ReferenceEnd, other: ReferenceEnd): EndMark =>
    end.optional ? "zero-or-many" : other.optional ? "one-or-many" : "many";
  if (cardinality === "many-to-many") return [many(from, to), many(to, from)];
  const parent = to.optional || canBeNull(holder, from) ? "zero-or-one" : "one";
  if (cardinality === "one-to-one") return [from.optional ? "zero-or-one" : "one", parent];
  return [many(from, to), parent];
}

export const sameEnd = (a: EdgeEnd, b: EdgeEnd) =>
  a === b || (a.node === b.node && a.mark === b.mark && sameItems(a.offsets, b.offsets));

/** Gives `previous` back if it is the same edge. */
export function keptEdge(edge: SceneEdge, previous: SceneEdge | undefined): SceneEdge {
  if (!previous || previous.reference !== edge.reference || previous.dashed !== edge.dashed) return edge;
  return sameEnd(previous.from, edge.from) && sameEnd(previous.to, edge.to) ? previous : edge;
}
