import type { SceneNode } from "@/lib/diagram/scene-types";
import type { ElementId } from "@/lib/schema/elements";
import { nodeIdOf } from "@/lib/workspace/selection";

/** One person's hold on a node or a frame, or on one column of a table. */
export interface Outline {
  readonly color: string;
  readonly column?: string;
}

/** What other people have selected, in their colours. */
export interface Outlines {
  /** By the id of a node or a frame. */
  readonly nodes: ReadonlyMap<string, readonly Outline[]>;
  /** A colour, by the key of a reference. */
  readonly lines: ReadonlyMap<string, string>;
}

export const NO_OUTLINES: Outlines = { nodes: new Map(), lines: new Map() };

/** In pixels. Each further person's ring is outside the last. */
export const RING_WIDTH = 2;
const MOST_RINGS = 3;
/** The row of the rings that go round the whole node. */
export const WHOLE_NODE = -1;

export function outlinesOf(
  selections: readonly { color: string; selection: readonly ElementId[] }[],
): Outlines {
  const [nodes, lines] = [new Map<string, Outline[]>(), new Map<string, string>()];
  for (const { color, selection } of selections) {
    for (const element of selection) {
      if (element.kind === "reference") lines.set(element.key, color);
      const id = nodeIdOf(element);
      if (!id) continue;
      if (!nodes.has(id)) nodes.set(id, []);
      nodes.get(id)!.push({ color, column: element.kind === "column" ? element.key : undefined });
    }
  }
  return nodes.size || lines.size ? { nodes, lines } : NO_OUTLINES;
}

/** The colours round each row. A column whose row is not shown, or with no `node` to show it, is its whole table's. */
export function ringsOf(outlines: readonly Outline[], node: SceneNode | undefined): Map<number, string[]> {
  const rings = new Map<number, string[]>();
  for (const { color, column } of outlines) {
    const rows = column !== undefined && node?.kind === "table" ? node.rows : [];
    const row = rows.findIndex((candidate) => candidate.column.name === column);
    const colors = rings.get(row) ?? [];
    if (colors.length < MOST_RINGS && !colors.includes(color)) rings.set(row, [...colors, color]);
  }
  return rings;
}
