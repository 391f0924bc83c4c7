/** Notes and tables with no relations: in reading order, in columns like a newspaper's, around the rest. */
import { boundsOf, grown, overlaps } from "../geometry";
import type { SceneNode, Size } from "../scene-types";
import { type Arrangement, arrangementOf, type Placed, SCREEN_RATIO, screenWidthFor, shifted } from "./block";

const GAP = 40;
/** Wide enough for the loop of a table that refers to itself. */
const COLUMN_GAP = 56;
const DISTANCE_FROM_RELATED = 112;
const HEIGHTS_TRIED = 24;
const MOST_IN_A_CORNER = 6;

const collator = new Intl.Collator("en", { numeric: true });

function byReadingOrder(a: SceneNode, b: SceneNode): number {
  if (a.kind !== "table" || b.kind !== "table")
    return Number(a.kind === "table") - Number(b.kind === "table");
  return (
    collator.compare(a.table.schema ?? "", b.table.schema ?? "") ||
    collator.compare(a.table.name, b.table.name)
  );
}

/** Columns start under the related tables while there is room there, and then go on to their right. */
function flow(nodes: readonly SceneNode[], related: Size, floor: number): Placed[] {
  const clearX = related.width && related.width + DISTANCE_FROM_RELATED;
  const topAt = (x: number) => (x < clearX ? related.height + DISTANCE_FROM_RELATED : 0);
  let [x, y, columnWidth] = [0, topAt(0), 0];
  return nodes.map(({ id, width, height }) => {
    if (y + height > floor && columnWidth > 0) {
      x += columnWidth + COLUMN_GAP;
      [y, columnWidth] = [topAt(x), 0];
    }
    if (y + height > floor && x < clearX) [x, y] = [clearX, 0];
    const placed = { id, x, y, width, height };
    y += height + GAP;
    columnWidth = Math.max(columnWidth, width);
    return placed;
  });
}

/** A few nodes go in a corner that the related tables leave empty, if all of them fit there. */
function inEmptyCorner(related: Arrangement, nodes: readonly SceneNode[]): Placed[] | undefined {
  if (nodes.length > MOST_IN_A_CORNER) return undefined;
  for (const floor of [0, 300, 600, 900]) {
    const cluster = arrangementOf(flow(nodes, { width: 0, height: 0 }, floor));
    const [right, bottom] = [related.width - cluster.width, related.height - cluster.height];
    if (right < 0 || bottom < 0) continue;
    for (const [x, y] of [
      [0, 0],
      [right, 0],
      [0, bottom],
      [right, bottom],
    ] as const) {
      const room = grown(
        { x, y, width: cluster.width, height: cluster.height },
        DISTANCE_FROM_RELATED - 16,
        COLUMN_GAP,
      );
      if (!related.nodes.some((box) => overlaps(box, room))) return shifted(cluster.nodes, x, y);
    }
  }
  return undefined;
}

export function withLooseNodes(related: Arrangement, loose: readonly SceneNode[]): Arrangement {
  if (loose.length === 0) return related;
  const nodes = loose.toSorted(byReadingOrder);
  const tucked = related.nodes.length > 0 && inEmptyCorner(related, nodes);
  if (tucked) return { ...related, nodes: [...related.nodes, ...tucked] };
  const area = nodes.reduce((sum, { width, height }) => sum + (width + COLUMN_GAP) * (height + GAP), 0);
  const even = Math.sqrt((area + related.width * related.height) / SCREEN_RATIO);
  const candidates = Array.from({ length: HEIGHTS_TRIED }, (_, index) => {
    const placed = flow(nodes, related, Math.max(related.height, even * (0.7 + index / HEIGHTS_TRIED)));
    const { width, height } = boundsOf([
      { x: 0, y: 0, width: related.width, height: related.height },
      ...placed,
    ])!;
    return { placed, width, height, cost: screenWidthFor({ width, height }) + Math.sqrt(width * height) / 4 };
  });
  const { placed, width, height } = candidates.reduce((a, b) => (b.cost < a.cost ? b : a));
  return { nodes: [...related.nodes, ...placed], width, height };
}
