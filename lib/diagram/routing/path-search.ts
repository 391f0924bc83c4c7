/**
 * A* over straight runs. There is no graph to build or keep up to date: each run looks at the tables beside it,
 * and offers a turn before and after each of them.
 */
import type { BoxIndex } from "../box-index";
import { Heap } from "../heap";
import type { Box, Point } from "../scene-types";
import { STUB } from "./quick-route";

export interface Obstacle extends Box {
  /** How many lines found no lane of their own along each side: left, right, top, bottom. */
  readonly crowding: [number, number, number, number];
}

/** Where a line meets a table. It may use either side. */
export interface Port {
  readonly box: Box;
  readonly y: number;
  /** What it costs to use the left and the right side. */
  readonly tolls: readonly [left: number, right: number];
}

export interface Spacing {
  /** No line comes closer to a table than this, but for its own two. */
  readonly clearance: number;
  /** How far beside a table a line turns. */
  readonly stub: number;
  /** How far above or below a table a line turns. */
  readonly headroom: number;
}

export const ROOMY: Spacing = { clearance: 7, stub: STUB, headroom: 16 };
/** For tables that were dragged too close together for the marks. */
export const TIGHT: Spacing = { clearance: 3, stub: 8, headroom: 6 };

const RUN_LENGTH = 900;
/** How far to each side a run looks for corners. */
const REACH = 150;
/** What a bend costs, in pixels of line. A long line pays more, and so keeps to the streets instead of weaving. */
const bendCost = (length: number) => Math.min(500, 70 + length / 10);

/** A point from which the line goes on, level or upright, towards greater (1) or smaller (-1) coordinates. */
interface Run extends Point {
  readonly level: boolean;
  readonly sign: number;
  readonly cost: number;
  readonly before: Run | undefined;
  readonly arrived: boolean;
}

export class PathSearch {
  /** How many runs it has looked along. */
  work = 0;
  readonly #queue = new Heap<Run>();
  readonly #cheapest = new Map<number, number>();

  readonly #bend: number;
  /** Places this close count as one. */
  readonly #grain: number;

  /** With a `haste` above 1 it looks at fewer paths, and may return one that is that many times too long. */
  constructor(
    private readonly obstacles: BoxIndex<Obstacle>,
    private readonly from: Port,
    private readonly to: Port,
    private readonly spacing: Spacing,
    private readonly haste: number,
  ) {
    const length = Math.abs(from.box.x - to.box.x) + Math.abs(from.y - to.y);
    this.#bend = Math.round(bendCost(length));
    this.#grain = spacing.headroom * (length > 2000 ? 2.5 : 1);
  }

  find(mostWork: number): Point[] | undefined {
    if (this.#isShutIn(this.to)) return undefined;
    const { box, y, tolls } = this.from;
    this.#offer(box.x + box.width, y, true, 1, tolls[1], undefined);
    this.#offer(box.x, y, true, -1, tolls[0], undefined);
    while (this.#queue.size > 0 && this.work < mostWork) {
      const run = this.#queue.pop();
      if (run.arrived) return cornersOf(run);
      if (run.cost > this.#cheapest.get(this.#keyOf(run.x, run.y, run.level, run.sign))!) continue;
      this.work++;
      this.#follow(run);
    }
    return undefined;
  }

  /** Without this check, a search for a table that lies under another would flood the diagram. */
  #isShutIn({ box, y }: Port): boolean {
    const { stub } = this.spacing;
    return [box.x - stub, box.x + box.width].every(
      (left) => this.obstacles.within(left + 1, y, left + stub - 1, y).length > 0,
    );
  }

  #keyOf(x: number, y: number, level: boolean, sign: number): number {
    const { box, y: portY } = this.to;
    // Places from which the line can arrive are kept apart from those near them from which it cannot.
    const { stub } = this.spacing;
    const row = y === portY ? 0 : Math.floor((y - portY) / this.#grain) + (y > portY ? 1 : 0);
    const pastRight = x - box.x - box.width - stub + 1;
    const fromLeft = Math.ceil((Math.min(x - box.x, box.width) + stub - 1) / this.#grain);
    const column = fromLeft + (pastRight < 0 ? 0 : 1 + Math.floor(pastRight / this.#grain));
    return ((column & 0x3fff) << 16) | ((row & 0x3fff) << 2) | (level ? 2 : 0) | (sign > 0 ? 1 : 0);
  }

  #offer(x: number, y: number, level: boolean, sign: number, cost: number, before: Run | undefined): void {
    const key = this.#keyOf(x, y, level, sign);
    if (cost >= (this.#cheapest.get(key) ?? Infinity)) return;
    this.#cheapest.set(key, cost);
    const { box, y: portY } = this.to;
    const across = x < box.x ? box.x - x : x > box.x + box.width ? box.x + box.width - x : 0;
    const down = portY - y;
    const isAway = (level ? across : down) * sign < 0;
    const bends = level ? (down === 0 && !isAway ? 0 : 2) : isAway ? 3 : 1;
    // Going up or down is easy, along the gutters. Left for last, it gives the line a choice of ways across.
    const estimate =
      this.haste * Math.abs(across) + (0.85 + this.haste / 6) * Math.abs(down) + bends * this.#bend;
    this.#queue.push({ x, y, level, sign, cost, before, arrived: false }, Math.round(cost + estimate));
  }

  /** Works in distances along the run, so that one piece of code serves all four directions. */
  #follow(run: Run): void {
    const { x, y, level, sign } = run;
    const { clearance, stub, headroom } = this.spacing;
    const start = level ? x : y;
    const track = level ? y : x;
    const low = Math.min(start, start + sign * RUN_LENGTH) - stub;
    const high = Math.max(start, start + sign * RUN_LENGTH) + stub;
    const near = level
      ? this.obstacles.within(low, y - REACH, high, y + REACH)
      : this.obstacles.within(x - REACH, low, x + REACH, high);
    const margin = level ? stub : headroom;
    const isFirst = run.before === undefined;

    let wall = Infinity;
    let crowdedFrom = Infinity;
    let crowding = 0;
    for (const box of near) {
      const entry = entryOf(box, level, sign, start);
      if (entry + (level ? box.width : box.height) <= 0) continue;
      const side = sideOf(box, level, track);
      if (Math.abs(side) < clearance) wall = Math.min(wall, entry);
      else if (Math.abs(side) <= 2 * margin) {
        const lines = box.crowding[(level ? 2 : 0) + (side > 0 ? 0 : 1)]!;
        if (lines > 0 && entry < crowdedFrom) [crowdedFrom, crowding] = [entry, lines];
      }
    }
    const costAt = (distance: number) =>
      run.cost + distance + (distance > crowdedFrom ? crowding * (this.#bend + 100) : 0);
    const least = isFirst ? stub : 1;
    const most = Math.min(RUN_LENGTH, wall - clearance);
    const turn = (distance: number, towards: number) => {
      if (distance < least || distance > most) return;
      const at = start + sign * distance;
      this.#offer(level ? at : x, level ? y : at, !level, towards, costAt(distance) + this.#bend, run);
    };
    const turnBothWays = (distance: number) => {
      turn(distance, 1);
      turn(distance, -1);
    };

    for (const box of near) {
      const entry = entryOf(box, level, sign, start);
      const towards = Math.sign(sideOf(box, level, track));
      if (towards === 0) continue;
      turn(entry - margin, towards);
      turn(entry + (level ? box.width : box.height) + margin, towards);
    }
    if (isFirst) turnBothWays(stub);
    if (wall - margin <= RUN_LENGTH) turnBothWays(wall - margin);
    if (wall - clearance > RUN_LENGTH) {
      turnBothWays(RUN_LENGTH);
      const at = start + sign * RUN_LENGTH;
      this.#offer(level ? at : x, level ? y : at, level, sign, costAt(RUN_LENGTH), run);
    }

    const { box, y: portY, tolls } = this.to;
    if (!level) {
      const distance = (portY - y) * sign;
      if (distance < least || distance > most) return;
      return this.#offer(x, portY, true, x < box.x ? 1 : -1, costAt(distance) + this.#bend, run);
    }
    const entry = entryOf(box, level, sign, start);
    if (y !== portY) {
      turn(entry - stub, Math.sign(portY - y));
      turn(entry + box.width + stub, Math.sign(portY - y));
    } else if (entry === wall && (entry >= stub - 1 || run.before?.level)) {
      const cost = costAt(entry) + tolls[sign > 0 ? 0 : 1];
      this.#queue.push(
        { x: sign > 0 ? box.x : box.x + box.width, y, level, sign, cost, before: run, arrived: true },
        cost,
      );
    }
  }
}

/** How far along a run the box begins. */
function entryOf(box: Box, level: boolean, sign: number, start: number): number {
  if (sign > 0) return (level ? box.x : box.y) - start;
  return start - (level ? box.x + box.width : box.y + box.height);
}

/** How far to the side of a run the box lies, with its direction, or 0 if it is in the way. */
function sideOf(box: Box, level: boolean, track: number): number {
  const low = (level ? box.y : box.x) - track;
  return low > 0 ? low : Math.min(0, low + (level ? box.height : box.width));
}

function cornersOf(last: Run): Point[] {
  const corners: Point[] = [];
  for (let run: Run | undefined = last; run; run = run.before)
    if (run === last || run.level !== run.before?.level) corners.push({ x: run.x, y: run.y });
  return corners.reverse();
}
