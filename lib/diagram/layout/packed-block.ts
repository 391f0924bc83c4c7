/** Blocks side by side: close to those that they refer to, and together in the shape of a screen. */
import { boundsOf } from "../geometry";
import type { Box, Size } from "../scene-types";
import { anneal, randomBelow, seededRandom } from "./annealing";
import { type Block, type Context, SCREEN_RATIO, screenWidthFor, shifted } from "./block";
import { type Affinities, affinitiesOf } from "./graph";
import { packSkyline } from "./skyline";

const NARROWEST_STREET = 104;
const WIDEST_STREET = 600;
/** How much the average line's length counts beside the size of the whole. */
const LINE_WEIGHT = 1.5;

interface Packing {
  readonly order: readonly number[];
  readonly stripWidth: number;
  /** By the blocks' own places in the list, not by `order`. */
  readonly slots: readonly Box[];
  readonly cost: number;
}

function bestPacking(
  sizes: readonly Size[],
  affinities: Affinities,
  gap: number,
  work: number,
): readonly Box[] {
  const links = affinities.flatMap((affinity, a) =>
    [...affinity].flatMap(([b, weight]) => (a < b ? { a, b, weight } : [])),
  );
  const totalWeight = links.reduce((sum, { weight }) => sum + weight, 0);
  const pack = (order: readonly number[], stripWidth: number): Packing => {
    const boxes = packSkyline(
      order.map((index) => sizes[index]!),
      stripWidth,
      gap,
    );
    const slots = [...boxes];
    order.forEach((index, turn) => (slots[index] = boxes[turn]!));
    const bounds = boundsOf(boxes)!;
    let length = 0;
    for (const { a, b, weight } of links) {
      const one = slots[a]!;
      const other = slots[b]!;
      const across = Math.abs(one.x - other.x + (one.width - other.width) / 2);
      length += weight * (across + Math.abs(one.y - other.y + (one.height - other.height) / 2));
    }
    const size = screenWidthFor(bounds) + Math.sqrt(bounds.width * bounds.height) / 2;
    return { order, stripWidth, slots, cost: size + (LINE_WEIGHT * length) / (totalWeight || 1) };
  };

  const area = sizes.reduce((sum, { width, height }) => sum + (width + gap) * (height + gap), 0);
  const side = Math.sqrt(area * SCREEN_RATIO);
  const tallestFirst = [...sizes.keys()].sort((a, b) => sizes[b]!.height - sizes[a]!.height);
  const starts = [0.8, 0.9, 1, 1.1, 1.2, 1.4].map((scale) => pack(tallestFirst, side * scale));
  let best = starts.reduce((a, b) => (b.cost < a.cost ? b : a));
  let current = best;
  const random = seededRandom();
  const steps = Math.min(40 * sizes.length ** 2, work / (sizes.length + links.length / 20));
  // Unrelated blocks look tidiest in order of height, so they change places only where that saves room.
  const hot = (side * (links.length > 0 ? 0.1 : 0.0001)) / sizes.length;
  anneal({ steps, hot, cold: hot / 30 }, random, (tolerance) => {
    const order = [...current.order];
    const [a, b, choice] = [randomBelow(random, order.length), randomBelow(random, order.length), random()];
    if (choice < 0.75) [order[a], order[b]] = [order[b]!, order[a]!];
    else if (choice < 0.9) order.splice(b, 0, ...order.splice(a, 1));
    const next = pack(order, choice > 0.85 ? side * (0.7 + random()) : current.stripWidth);
    if (next.cost <= current.cost + tolerance) current = next;
    if (current.cost < best.cost) best = current;
  });
  return best.slots;
}

/** Blocks of their real sizes, left of and above one another as their slots are, and no further apart than needed. */
function closeUp(slots: readonly Box[], sizes: readonly Size[], gap: number): Box[] {
  const boxes = sizes.map(({ width, height }, index) => ({ x: 0, y: 0, width, height, slot: slots[index]! }));
  const byLeft = boxes.toSorted((a, b) => a.slot.x - b.slot.x);
  byLeft.forEach((box, turn) => {
    for (let earlier = 0; earlier < turn; earlier++) {
      const { x, width, slot } = byLeft[earlier]!;
      const isBeside = slot.y < box.slot.y + box.slot.height && box.slot.y < slot.y + slot.height;
      if (isBeside) box.x = Math.max(box.x, x + width + gap);
    }
  });
  const byTop = boxes.toSorted((a, b) => a.slot.y - b.slot.y);
  byTop.forEach((box, turn) => {
    for (let earlier = 0; earlier < turn; earlier++) {
      const { x, y, width, height } = byTop[earlier]!;
      if (x < box.x + box.width + gap && box.x < x + width + gap) box.y = Math.max(box.y, y + height + gap);
    }
  });
  return boxes;
}

export function packedBlock(blocks: readonly Block[], { effort }: Context): Block {
  if (blocks.length === 1) return blocks[0]!;
  const affinities = affinitiesOf(blocks.map(({ vertices }) => vertices));
  const vertices = blocks.flatMap((block) => block.vertices);
  const lines =
    affinities.flatMap((affinity) => [...affinity.values()]).reduce((sum, weight) => sum + weight, 0) / 2;
  const gap = Math.min(
    WIDEST_STREET,
    NARROWEST_STREET + 8 * Math.round(lines / Math.sqrt(blocks.length) / 4),
  );
  const slots = bestPacking(blocks, affinities, gap, (effort * vertices.length) / 2);
  const { width, height } = boundsOf(slots)!;
  return {
    vertices,
    width,
    height,
    expectAt: ({ x, y }) =>
      blocks.forEach((block, index) => block.expectAt({ x: x + slots[index]!.x, y: y + slots[index]!.y })),
    arrange() {
      const parts = blocks.map((block) => block.arrange());
      const boxes = closeUp(slots, parts, gap);
      const { width, height } = boundsOf(boxes)!;
      return {
        width,
        height,
        nodes: parts.flatMap(({ nodes }, index) => shifted(nodes, boxes[index]!.x, boxes[index]!.y)),
      };
    },
  };
}
