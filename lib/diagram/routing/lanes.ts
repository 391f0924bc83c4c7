/** Slides each inner segment of a line sideways, to a lane in which it lies on no other line and crosses few. */
import { BoxIndex } from "../box-index";
import { spanOf } from "../geometry";
import type { Box, Point, Route } from "../scene-types";
import { type Obstacle, ROOMY } from "./path-search";
import { STUB } from "./quick-route";

export interface Segment extends Box {
  readonly edge: string;
  /** The column at which the line ends. Lines with one target may join. */
  readonly target: string;
  /** One of the line's last few segments, in which it joins the others. */
  readonly isTrunk: boolean;
}

const CLEARANCE = ROOMY.clearance;
const LANE = 4;
const FURTHEST_SLIDE = 140;
/** How far from a table a line likes to run, where there is no other table to centre it against. */
const PREFERRED_DISTANCE = 48;
const SHORTEST_JOG = 8;
const TRUNK_SEGMENTS = 4;
// Costs are in pixels off the preferred lane.
const ON_TOP = 2000;
/** By the distance between two lines, in lanes. */
const ALONGSIDE = [ON_TOP, 150, 24, 6];
const JOINED_EARLY = 200;
const JOINED = -500;
const CROSSING = 45;

const isTrunkAt = (route: Route, index: number) => index >= route.length - 1 - TRUNK_SEGMENTS;

export function segmentsOf(edge: string, target: string, route: Route): Segment[] {
  return route.slice(1).map((end, index) => {
    const { x, y, width, height } = spanOf(route[index]!, end);
    return { x, y, width, height, edge, target, isTrunk: isTrunkAt(route, index) };
  });
}

/** A segment with its two neighbours. `along` runs with it, and `across` is the way in which it slides. */
interface Slide {
  readonly level: boolean;
  readonly track: number;
  /** Its ends along, and how far across the neighbour at each end reaches. */
  readonly ends: readonly { readonly along: number; readonly reach: number; readonly isPort: boolean }[];
  readonly start: number;
  readonly end: number;
  readonly isTrunk: boolean;
}

function slideAt(route: Route, index: number): Slide {
  const level = index % 2 === 0;
  const [along, across] = level ? (["x", "y"] as const) : (["y", "x"] as const);
  const [a, b] = [route[index]![along], route[index + 1]![along]];
  const isTrunk = isTrunkAt(route, index);
  const ends = [
    { along: a, reach: route[index - 1]![across], isPort: index === 1 },
    { along: b, reach: route[index + 2]![across], isPort: index === route.length - 3 },
  ];
  return { level, track: route[index]![across], ends, start: Math.min(a, b), end: Math.max(a, b), isTrunk };
}

function around<T extends Box>(
  index: BoxIndex<T>,
  { level, start, end }: Slide,
  low: number,
  high: number,
  margin: number,
): T[] {
  return level
    ? index.within(start - margin, low, end + margin, high)
    : index.within(low, start - margin, high, end + margin);
}

/** How far the segment can slide, where it would like to be, and the tables that hem it in. */
function channelOf(slide: Slide, obstacles: BoxIndex<Obstacle>) {
  const { level, track } = slide;
  let [low, high] = [track - FURTHEST_SLIDE, track + FURTHEST_SLIDE];
  let lowWall: Obstacle | undefined;
  let highWall: Obstacle | undefined;
  for (const box of around(obstacles, slide, low - CLEARANCE, high + CLEARANCE, CLEARANCE - 1)) {
    const near = level ? box.y : box.x;
    const far = near + (level ? box.height : box.width);
    if (far <= track && far + CLEARANCE > low) [low, lowWall] = [far + CLEARANCE, box];
    else if (near >= track && near - CLEARANCE < high) [high, highWall] = [near - CLEARANCE, box];
  }
  const [lowest, highest] = [low + PREFERRED_DISTANCE - CLEARANCE, high - PREFERRED_DISTANCE + CLEARANCE];
  const preferred =
    (lowWall && highWall) || lowest > highest ? (low + high) / 2 : Math.max(lowest, Math.min(highest, track));
  let [least, most] = [low, high];
  for (const { reach, isPort } of slide.ends) {
    const shortest = isPort ? STUB : SHORTEST_JOG;
    if (reach < track) least = Math.max(least, reach + shortest);
    else most = Math.min(most, reach - shortest);
  }
  return { low: least, high: most, preferred, lowWall, highWall };
}

interface Choice {
  /** Where the first lane lies. */
  readonly first: number;
  readonly costs: number[];
  /** Lanes that lines to the same column use, with what joining them costs, however many they are. */
  readonly shared: Map<number, number>;
}

/** Adds to each lane's cost what the segment, and its neighbours as they stretch, would suffer from one other. */
function addCosts({ first, costs, shared }: Choice, slide: Slide, other: Segment, target: string): void {
  const { level, start, end } = slide;
  const along = level ? other.x : other.y;
  const length = level ? other.width : other.height;
  const across = level ? other.y : other.x;
  const breadth = level ? other.height : other.width;
  const isKin = other.target === target;
  const addBetween = (from: number, to: number, cost: number) => {
    const last = Math.min(costs.length - 1, Math.floor((to - first) / LANE));
    for (let lane = Math.max(0, Math.ceil((from - first) / LANE)); lane <= last; lane++) costs[lane]! += cost;
  };
  if (breadth === 0) {
    if (along <= end + LANE && along + length >= start - LANE) {
      const joins = isKin && slide.isTrunk && other.isTrunk;
      const middle = Math.round((across - first) / LANE);
      for (let lane = Math.max(0, middle - 3); lane <= Math.min(costs.length - 1, middle + 3); lane++) {
        if (isKin && first + lane * LANE === across) shared.set(lane, joins ? JOINED : JOINED_EARLY);
        else costs[lane]! += ALONGSIDE[Math.abs(lane - middle)]!;
      }
    }
    if (!isKin)
      for (const { along: at, reach } of slide.ends)
        if (along < at && at < along + length)
          addBetween(
            reach < slide.track ? across : -Infinity,
            reach < slide.track ? Infinity : across,
            CROSSING,
          );
    return;
  }
  if (isKin) return;
  if (start < along && along < end) addBetween(across, across + breadth, CROSSING);
  for (const { along: at, reach } of slide.ends) {
    const apart = Math.abs(along - at);
    if (apart >= 2 * LANE) continue;
    const cost = apart < LANE ? ON_TOP / 2 : ALONGSIDE[1]!;
    if (reach < slide.track && across > reach) addBetween(across - LANE, Infinity, cost);
    if (reach > slide.track && across + breadth < reach) addBetween(-Infinity, across + breadth + LANE, cost);
  }
}

export interface Spread {
  readonly route: Point[];
  /** The sides of tables along which a segment found no lane of its own. */
  readonly jams: [Obstacle, side: number][];
  readonly cost: number;
}

export class Lanes {
  readonly segments = new BoxIndex<Segment>();
  /** How many segments of other lines it has looked at. */
  work = 0;

  constructor(private readonly obstacles: BoxIndex<Obstacle>) {}

  spread(path: Route, target: string): Spread {
    const route = [...path];
    const jams: Spread["jams"] = [];
    let cost = 0;
    // From the target backwards, so that a line first joins its trunk.
    for (let index = route.length - 3; index >= 1; index--) {
      const slide = slideAt(route, index);
      const { low, high, preferred, lowWall, highWall } = channelOf(slide, this.obstacles);
      const first = Math.ceil(low / LANE) * LANE;
      const costs: number[] = [];
      for (let at = first; at <= high; at += LANE) costs.push(Math.abs(at - preferred) / 2);
      // Between tables that are too close for a lane, it stays where the search put it.
      if (costs.length === 0) continue;
      const choice: Choice = { first, costs, shared: new Map() };
      const others = around(this.segments, slide, low - 3 * LANE, high + 3 * LANE, 2 * LANE);
      this.work += others.length;
      for (const other of others) addCosts(choice, slide, other, target);
      for (const [lane, forJoining] of choice.shared) costs[lane]! += forJoining;
      const least = Math.min(...costs);
      const track = first + LANE * costs.indexOf(least);
      for (const end of [index, index + 1])
        route[end] = slide.level ? { x: route[end]!.x, y: track } : { x: track, y: route[end]!.y };
      // Joining a trunk chooses a lane, but is no reason for a detour.
      cost += Math.max(least, -CROSSING);
      if (least < ON_TOP) continue;
      if (lowWall) jams.push([lowWall, slide.level ? 3 : 1]);
      if (highWall) jams.push([highWall, slide.level ? 2 : 0]);
    }
    return { route, jams, cost };
  }
}
