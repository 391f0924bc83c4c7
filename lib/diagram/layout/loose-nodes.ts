/** Notes and tables with no relations: in reading order, in columns like a newspaper's, around the rest. */
import { boundsOf } from "../geometry";
import type { SceneNode, Size } from "../scene-types";
import { type Arrangement, type Placed, SCREEN_RATIO, screenWidthFor } from "./block";

const GAP = 40;
/** Wide enough for the loop of a table that refers to itself. */
const COLUMN_GAP = 56;
const DISTANCE_FROM_RELATED = 112;
const HEIGHTS_TRIED = 24;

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

export function withLooseNodes(related: Arrangement, loose: readonly SceneNode[]): Arrangement {
  if (loose.length === 0) return related;
  const nodes = loose.toSorted(byReadingOrder);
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
