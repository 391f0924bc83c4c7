import { tableNodeId } from "@/lib/diagram/scene-types";
import type { ElementId } from "@/lib/schema/elements";
import { nodeIdOf } from "@/lib/workspace/selection";
import type { Line, WorkspaceState } from "@/lib/workspace/state";
import { rowMiddle } from "./hit-test";

/** What stands out because it is selected or under the pointer, or related to something that is. */
export interface Emphasis {
  /** Ids of nodes and frames. */
  readonly selected: ReadonlySet<string>;
  readonly related: ReadonlySet<string>;
  readonly lines: readonly Line[];
  /** For each node, the middles of the rows at which a lit line ends. */
  readonly rows: ReadonlyMap<string, readonly number[]>;
}

export const NO_EMPHASIS: Emphasis = { selected: new Set(), related: new Set(), lines: [], rows: new Map() };

/** With more selected than this, everything is related, and lighting it up says nothing. */
const MOST_SOURCES = 12;

export function emphasisOf(state: WorkspaceState, hovered: ElementId | undefined): Emphasis {
  const { selection, scene, litReferences } = state;
  if (!selection.length && !hovered && !litReferences) return NO_EMPHASIS;
  const sources = [
    ...(selection.length > MOST_SOURCES || litReferences ? [] : selection),
    ...(hovered ? [hovered] : []),
  ];
  const references = new Set(litReferences);
  const wholeNodes = new Set<string>();
  const columns: { node: string; offset: number }[] = [];
  for (const element of sources) {
    if (element.kind === "reference") references.add(element.key);
    else if (element.kind !== "column") wholeNodes.add(nodeIdOf(element) ?? "");
    else {
      const node = scene.nodes.get(tableNodeId(element.table));
      if (node?.kind !== "table") continue;
      const row = node.rows.findIndex(({ column }) => column.name === element.key);
      columns.push({ node: node.id, offset: rowMiddle(row) });
    }
  }
  const touches = ({ node, offsets }: Line["edge"]["from"]) =>
    wholeNodes.has(node) || columns.some((column) => column.node === node && offsets.includes(column.offset));

  const lines = [...state.lines.values()].filter(
    ({ edge }) => references.has(edge.id) || touches(edge.from) || touches(edge.to),
  );
  const rows = new Map<string, number[]>();
  for (const { edge } of lines) {
    for (const { node, offsets } of [edge.from, edge.to])
      rows.set(node, [...(rows.get(node) ?? []), ...offsets]);
  }
  return {
    selected: new Set(selection.flatMap((element) => nodeIdOf(element) ?? [])),
    related: new Set(rows.keys()),
    lines,
    rows,
  };
}
