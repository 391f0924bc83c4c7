import { ROW_HEIGHT } from "../metrics";
import type { Box, EdgeEnd, Route, SceneEdge } from "../scene-types";

export type EdgeEnds = Pick<SceneEdge, "from" | "to">;

/** How far a line runs level from a table before it may turn: the room for its marks. */
export const STUB = 28;
/** Tables that stand closer than this are joined around their sides, not across the gap. */
const NARROWEST_GAP = 24;
const LOOP_HALF_HEIGHT = 8;

/** The line of a composite key leaves between two rows, so that it is not taken for that of a row in its bracket. */
function middleOf({ offsets }: EdgeEnd): number {
  const rows = (offsets.at(-1)! - offsets[0]!) / ROW_HEIGHT;
  return rows === 0 ? offsets[0]! : offsets[0]! + ROW_HEIGHT * (Math.ceil(rows / 2) - 0.5);
}

/** Where a line meets its two nodes, from their tops. A line from a row to itself is opened into a loop. */
export function portOffsets({ from, to }: EdgeEnds): [from: number, to: number] {
  const [start, end] = [middleOf(from), middleOf(to)];
  const isClosed = from.node === to.node && start === end;
  return isClosed ? [start + LOOP_HALF_HEIGHT, end - LOOP_HALF_HEIGHT] : [start, end];
}

function through(
  edge: EdgeEnds,
  from: Box,
  to: Box,
  [fromX, x, toX]: readonly [number, number, number],
): Route {
  const [fromOffset, toOffset] = portOffsets(edge);
  const [start, end] = [
    { x: fromX, y: from.y + fromOffset },
    { x: toX, y: to.y + toOffset },
  ];
  return start.y === end.y ? [start, end] : [start, { x, y: start.y }, { x, y: end.y }, end];
}

/** The lines with at most two bends, shortest first: one across the gap, or one around each side. */
export function directRoutes(edge: EdgeEnds, from: Box, to: Box): Route[] {
  const [fromRight, toRight] = [from.x + from.width, to.x + to.width];
  if (to.x - fromRight >= NARROWEST_GAP)
    return [through(edge, from, to, [fromRight, Math.round((fromRight + to.x) / 2), to.x])];
  if (from.x - toRight >= NARROWEST_GAP)
    return [through(edge, from, to, [from.x, Math.round((toRight + from.x) / 2), toRight])];
  const left = through(edge, from, to, [from.x, Math.min(from.x, to.x) - STUB, to.x]);
  const right = through(edge, from, to, [fromRight, Math.max(fromRight, toRight) + STUB, toRight]);
  return Math.abs(from.x - to.x) < Math.abs(fromRight - toRight) ? [left, right] : [right, left];
}

/** A line that takes no notice of other tables, for while one is dragged. */
export const quickRoute = (edge: EdgeEnds, from: Box, to: Box): Route => directRoutes(edge, from, to)[0]!;
