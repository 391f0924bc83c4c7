import { type EdgeEnds, portOffsets } from "./routing/quick-route";
import type { EdgeEnd, Point, Route } from "./scene-types";

export const RING_RADIUS = 3.5;
const BEND_RADIUS = 8;
const BRACKET_DEPTH = 7;
const FOOT_LENGTH = 10;
const MARK_HALF_HEIGHT = 5;

export interface EdgePath {
  /** SVG path data, dashed where the edge is. */
  readonly line: string;
  /** SVG path data of the crow's feet, bars and brackets, never dashed. */
  readonly marks: string;
  /** The centres of the rings that mean "zero", to be filled with the background. */
  readonly rings: Point[];
}

const at = (x: number, y: number) => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
const distance = (a: Point, b: Point) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
const towards = (from: Point, to: Point, length: number) =>
  at(from.x + Math.sign(to.x - from.x) * length, from.y + Math.sign(to.y - from.y) * length);

function roundedLine(points: Route): string {
  let path = `M${at(points[0]!.x, points[0]!.y)}`;
  for (let index = 1; index < points.length - 1; index++) {
    const [before, bend, after] = [points[index - 1]!, points[index]!, points[index + 1]!];
    const radius = Math.min(BEND_RADIUS, distance(before, bend) / 2, distance(bend, after) / 2);
    path += `L${towards(bend, before, radius)}Q${at(bend.x, bend.y)} ${towards(bend, after, radius)}`;
  }
  return `${path}L${at(points.at(-1)!.x, points.at(-1)!.y)}`;
}

/** The marks at one end. The line itself starts at `start`, which is past the bracket of a composite key. */
function drawEnd({ offsets, mark }: EdgeEnd, port: Point, next: Point, portOffset: number) {
  const outward = next.x < port.x ? -1 : 1;
  const isComposite = offsets.length > 1;
  const start = isComposite ? { x: port.x + outward * BRACKET_DEPTH, y: port.y } : port;
  const out = (length: number, down = 0) => at(start.x + outward * length, port.y + down);
  const bar = (length: number) => `M${out(length, -MARK_HALF_HEIGHT)}L${out(length, MARK_HALF_HEIGHT)}`;
  let marks = "";
  if (isComposite) {
    const rows = offsets.map((offset) => offset - portOffset);
    marks += `M${out(0, rows[0])}L${out(0, rows.at(-1))}`;
    for (const row of rows) marks += `M${out(-BRACKET_DEPTH, row)}L${out(0, row)}`;
  }
  if (mark.endsWith("many"))
    marks += `M${out(0, -MARK_HALF_HEIGHT)}L${out(FOOT_LENGTH)}L${out(0, MARK_HALF_HEIGHT)}`;
  if (mark === "one" || mark === "zero-or-one") marks += bar(7);
  if (mark === "one-or-many") marks += bar(FOOT_LENGTH + 2);
  const ring = { x: start.x + outward * (FOOT_LENGTH + RING_RADIUS), y: port.y };
  return { start, marks, rings: mark.startsWith("zero") ? [ring] : [] };
}

export function edgePath(edge: EdgeEnds, route: Route): EdgePath {
  const [fromOffset, toOffset] = portOffsets(edge);
  const from = drawEnd(edge.from, route[0]!, route[1]!, fromOffset);
  const to = drawEnd(edge.to, route.at(-1)!, route.at(-2)!, toOffset);
  return {
    line: roundedLine([from.start, ...route.slice(1, -1), to.start]),
    marks: from.marks + to.marks,
    rings: [...from.rings, ...to.rings],
  };
}
