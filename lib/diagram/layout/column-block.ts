/** Related tables in columns, with a gutter for lines between each two. */
import { STUB } from "../routing/quick-route";
import type { Point } from "../scene-types";
import { seededRandom } from "./annealing";
import { type Arrangement, arrangementOf, type Block, type Context, SCREEN_RATIO } from "./block";
import { type Piece, searchColumns, type Wire } from "./column-search";
import { componentsOf, type Vertex } from "./graph";
import { Stacks } from "./stacks";

const ROW_GAP = 52;
const NARROWEST_GUTTER = 96;
const WIDEST_GUTTER = 240;
const LANE_WIDTH = 12;
const USUAL_GUTTER = 128;
/** How full the columns are. The rest is room to stand level with a relation. */
const FILL = 0.74;
/** Crossings are counted only with this much effort to spend, and among this few lines. */
const EFFORT_FOR_CROSSINGS = 600;
const MOST_LINES_FOR_CROSSINGS = 200;
/** A table with no relation in its block settles at the top left. */
const GRAVITY: Point = { x: -0.1, y: -0.2 };

const stackedHeight = (vertices: readonly Vertex[]) =>
  vertices.reduce((sum, { node }) => sum + node.height + ROW_GAP, 0) / FILL;

/** The widest table of a column sets its width, so columns are wider than the average table. */
function pitchOf(vertices: readonly Vertex[]): number {
  const widths = vertices.map(({ node }) => node.width).sort((a, b) => a - b);
  return widths[Math.floor(widths.length * 0.8)]! + USUAL_GUTTER;
}

/** The height at which these tables make a block of this width to height. */
export const heightFor = (vertices: readonly Vertex[], ratio: number) =>
  Math.sqrt((stackedHeight(vertices) * pitchOf(vertices)) / ratio);

function pullOn(vertex: Vertex, members: ReadonlyMap<Vertex, unknown>, { expected }: Context): Point {
  if (vertex.ties.length === 0) return GRAVITY;
  const here = expected.get(vertex)!;
  const pull = { x: 0, y: 0 };
  for (const { other, weight } of vertex.ties) {
    if (members.has(other)) continue;
    const there = expected.get(other)!;
    const distance = Math.hypot(there.x - here.x, there.y - here.y) || 1;
    pull.x += (weight * (there.x - here.x)) / distance;
    pull.y += (weight * (there.y - here.y)) / distance;
  }
  return pull;
}

function wireUp(vertices: readonly Vertex[], context: Context) {
  const members = new Map(vertices.map((vertex, index) => [vertex, index]));
  const pieces = vertices.map((vertex): Piece => {
    const pull = pullOn(vertex, members, context);
    return {
      height: vertex.node.height,
      column: 0,
      y: 0,
      wasColumn: 0,
      wasY: 0,
      moved: false,
      wires: [],
      pull,
    };
  });
  const wires: Wire[] = [];
  pieces.forEach((child, index) => {
    for (const { other, outgoing, offset, otherOffset, weight } of vertices[index]!.ties) {
      const parent = outgoing && pieces[members.get(other) ?? -1];
      if (!parent) continue;
      const wire = {
        child,
        parent,
        childOffset: offset,
        parentOffset: otherOffset,
        weight,
        cost: 0,
        newCost: 0,
        touched: false,
      };
      for (const list of [wires, child.wires, parent.wires]) list.push(wire);
    }
  });
  return { pieces, wires };
}

/** Fills the columns in turn, and makes them taller until everything fits. */
function firstFit(pieces: readonly Piece[], count: number, height: number): Stacks<Piece> {
  const stacks = new Stacks<Piece>(count, Math.round(height), ROW_GAP);
  for (const piece of pieces) {
    const column = stacks.columns.findIndex((_, index) => stacks.room(index) >= piece.height);
    if (column < 0) return firstFit(pieces, count, height * 1.1);
    stacks.drop(piece, column, stacks.height - stacks.room(column));
    stacks.keep();
  }
  return stacks;
}

/** The most lines that run side by side in the gutter to the right of a column. Those to one row share a lane. */
function lanesAfter(column: number, wires: readonly Wire[]): number {
  const trunks = new Map<string, [top: number, bottom: number]>();
  for (const { child, parent, childOffset, parentOffset } of wires) {
    const [left, right] = [Math.min(child.column, parent.column), Math.max(child.column, parent.column)];
    const isBeside =
      left === right ? left === column || left === column + 1 : left <= column && column < right;
    const [from, to] = [child.y + childOffset, parent.y + parentOffset];
    if (!isBeside || from === to) continue;
    const row = `${parent.column} ${to}`;
    const [top, bottom] = trunks.get(row) ?? [to, to];
    trunks.set(row, [Math.min(top, from), Math.max(bottom, from)]);
  }
  const spans = [...trunks.values()];
  return Math.max(0, ...spans.map(([y]) => spans.filter(([top, bottom]) => top <= y && y <= bottom).length));
}

/** The left edge of each column. A gutter widens with the lines in it, those to other blocks included. */
function columnLefts(
  vertices: readonly Vertex[],
  pieces: readonly Piece[],
  wires: readonly Wire[],
  count: number,
): number[] {
  const widths = new Array<number>(count).fill(0);
  const outbound = new Array<number>(count + 1).fill(0);
  pieces.forEach(({ column, wires }, index) => {
    const { node, ties } = vertices[index]!;
    widths[column] = Math.max(widths[column]!, node.width);
    outbound[column]! += Math.min(ties.length - wires.length, 3);
  });
  let next = 0;
  return widths.map((width, column) => {
    const left = next;
    const lanes = lanesAfter(column, wires) + Math.round((outbound[column]! + outbound[column + 1]!) / 3);
    if (width > 0)
      next +=
        width + Math.max(NARROWEST_GUTTER, Math.min(WIDEST_GUTTER, 2 * STUB + LANE_WIDTH * (lanes + 1)));
    return left;
  });
}

function arrangeColumns(
  vertices: readonly Vertex[],
  count: number,
  height: number,
  context: Context,
): Arrangement {
  // A small block has few arrangements but deep traps, so several short searches beat one long one.
  const isThorough = context.effort >= EFFORT_FOR_CROSSINGS;
  const attempts = isThorough && vertices.length > 2 && vertices.length <= 30 ? 3 : 1;
  const results = Array.from({ length: attempts }, (_, attempt) => {
    const { pieces, wires } = wireUp(vertices, context);
    const density = Math.max(1, wires.length / pieces.length / 2);
    const effort = Math.min(context.effort / attempts, 60 * pieces.length) / density;
    const cost = searchColumns({
      stacks: firstFit(pieces, count, height),
      pieces,
      wires,
      steps: effort * pieces.length,
      countsCrossings: isThorough && wires.length <= MOST_LINES_FOR_CROSSINGS,
      random: seededRandom(attempt + 1),
    });
    return { pieces, wires, cost };
  });
  const { pieces, wires } = results.reduce((best, result) => (result.cost < best.cost ? result : best));
  const lefts = columnLefts(vertices, pieces, wires, count);
  return arrangementOf(
    vertices.map(({ node: { id, width, height } }, index) => {
      const { column, y } = pieces[index]!;
      return { id, x: lefts[column]!, y, width, height };
    }),
  );
}

export function columnBlock(members: readonly Vertex[], context: Context, wantedHeight?: number): Block {
  const vertices = componentsOf(members).flat();
  const tallest = Math.max(...vertices.map(({ node }) => node.height));
  const total = stackedHeight(vertices);
  const roughHeight = Math.max(tallest, wantedHeight ?? heightFor(vertices, SCREEN_RATIO));
  const count = Math.min(vertices.length, Math.max(2, Math.round(total / roughHeight)));
  const height = vertices.length === 1 ? tallest : Math.max(tallest, total / count, wantedHeight ?? 0);
  const width = count * pitchOf(vertices) - USUAL_GUTTER;
  return {
    vertices,
    width,
    height,
    expectAt({ x, y }) {
      for (const vertex of vertices) context.expected.set(vertex, { x: x + width / 2, y: y + height / 2 });
    },
    arrange: () => arrangeColumns(vertices, count, height, context),
  };
}
