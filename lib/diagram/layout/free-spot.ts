import type { BoxIndex } from "../box-index";
import { grown, overlaps } from "../geometry";
import { Heap } from "../heap";
import type { Box, Point, Size } from "../scene-types";

/** The room kept around a new node: enough for lines at its sides, and for a frame's title above it. */
const SIDE_GAP = 80;
const ROW_GAP = 48;
/** Nearest-first search gives up after this many places, and walks to the right instead. */
const MOST_PLACES_TRIED = 1500;

const withElbowRoom = (box: Box) => grown(box, SIDE_GAP, ROW_GAP);

/** The cheapest free place that is found by starting at `seeds` and stepping past whatever is in the way. */
export function cheapestFreeSpot(
  seeds: readonly Point[],
  { width, height }: Size,
  taken: BoxIndex<Box>,
  costOf: (box: Box) => number,
): Point {
  const obstacleAt = ({ x, y }: Point) => {
    const wanted = withElbowRoom({ x, y, width, height });
    return taken.touching(wanted).find((box) => overlaps(box, wanted));
  };
  const seen = new Set<string>();
  const queue = new Heap<Point>();
  const offer = (x: number, y: number) => {
    const key = `${x} ${y}`;
    if (!seen.has(key)) queue.push({ x, y }, costOf({ x, y, width, height }));
    seen.add(key);
  };
  const rightOf = (box: Box) => Math.ceil(box.x + box.width + SIDE_GAP);
  for (const { x, y } of seeds) offer(Math.round(x), Math.round(y));
  let spot = seeds[0]!;
  for (let tried = 0; tried < MOST_PLACES_TRIED && queue.size > 0; tried++) {
    spot = queue.pop();
    const obstacle = obstacleAt(spot);
    if (!obstacle) return spot;
    offer(rightOf(obstacle), spot.y);
    offer(spot.x, Math.ceil(obstacle.y + obstacle.height + ROW_GAP));
    offer(Math.floor(obstacle.x - SIDE_GAP - width), spot.y);
    offer(spot.x, Math.floor(obstacle.y - ROW_GAP - height));
  }
  // Far enough out, adding a gap no longer changes a coordinate.
  for (let box = obstacleAt(spot); box && rightOf(box) > spot.x; box = obstacleAt(spot))
    spot = { x: rightOf(box), y: spot.y };
  return spot;
}
