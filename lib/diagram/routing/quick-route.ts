import type { Box, EdgeEnd, Route, SceneEdge } from "../scene-types";

export type EdgeEnds = Pick<SceneEdge, "from" | "to">;

/** How far a line runs level from a table before it may turn: the room for its marks. */
export const STUB = 28;
/** Tables that stand closer than this are joined around their sides, not across the gap. */
const NARROWEST_GAP = 24;
const LOOP_HALF_HEIGHT = 8;

const middleOf = ({ offsets }: EdgeEnd) => (offsets[0]! + offsets.at(-1)!) / 2;

/** Where a line meets its two nodes, from their tops. A line from a row to itself is opened into a loop. */
export function portOffsets({ from, to }: EdgeEnds): [from: number, to: number] {
  const [start, end] = [middleOf(from), middleOf(to)];
  const isClosed = from.node === to.node && start === end;
  return isClosed ? [start + LOOP_HALF_HEIGHT, end - LOOP_HALF_HEIGHT] : [start, end];
}

/** A line with at most two bends, which takes no notice of other tables. */
export function quickRoute(edge: EdgeEnds, from: Box, to: Box): Route {
  const [fromOffset, toOffset] = portOffsets(edge);
  const [fromY, toY] = [from.y + fromOffset, to.y + toOffset];
  const [fromRight, toRight] = [from.x + from.width, to.x + to.width];
  const through = (fromX: number, x: number, toX: number): Route => [
    { x: fromX, y: fromY },
    ...(fromY === toY
      ? []
      : [
          { x, y: fromY },
          { x, y: toY },
        ]),
    { x: toX, y: toY },
  ];
  if (to.x - fromRight >= NARROWEST_GAP) return through(fromRight, Math.round((fromRight + to.x) / 2), to.x);
  if (from.x - toRight >= NARROWEST_GAP) return through(from.x, Math.round((toRight + from.x) / 2), toRight);
  if (Math.abs(from.x - to.x) < Math.abs(fromRight - toRight))
    return through(from.x, Math.min(from.x, to.x) - STUB, to.x);
  return through(fromRight, Math.max(fromRight, toRight) + STUB, toRight);
}
