/** Moves tables between and along columns until their lines are short, straight and seldom crossed. */
import { ROW_HEIGHT } from "../metrics";
import type { Point } from "../scene-types";
import { anneal, type Random, randomBelow } from "./annealing";
import type { Stacked, Stacks } from "./stacks";

export interface Piece extends Stacked {
  readonly wires: Wire[];
  /** The way in which lines to other blocks draw it. */
  readonly pull: Point;
}

export interface Wire {
  readonly child: Piece;
  readonly parent: Piece;
  readonly childOffset: number;
  readonly parentOffset: number;
  readonly weight: number;
  cost: number;
  newCost: number;
  touched: boolean;
}

// Costs are in pixels of line.
const COLUMN_PITCH = 340;
const BEND = 50;
const SAME_COLUMN = 170;
const SKIPPED_COLUMN = 460;
const PARENT_ON_RIGHT = 30;
const CROSSING = 170;
/** A drop of this many pixels costs double: two short lines read better than a straight one and a long one. */
const LONG_DROP = 2500;

function costOf({ child, parent, childOffset, parentOffset, weight }: Wire): number {
  const drop = Math.abs(child.y + childOffset - parent.y - parentOffset);
  const across = child.column - parent.column;
  const sideways = across === 0 ? SAME_COLUMN : (Math.abs(across) - 1) * SKIPPED_COLUMN;
  // A line that is nearly level looks like a mistake.
  const bends = drop === 0 ? 0 : BEND + Math.max(0, 2 * (ROW_HEIGHT - drop));
  return weight * (sideways + drop + (drop * drop) / LONG_DROP + bends + (across < 0 ? PARENT_ON_RIGHT : 0));
}

/** The height of a wire, taken as a straight line, at a distance in half columns from the left. */
function heightAt(wire: Wire, x: number): number {
  const { child, parent } = wire;
  const inset = child.column < parent.column ? 0.5 : -0.5;
  const start = 2 * child.column + inset;
  const y = child.y + wire.childOffset;
  return y + ((parent.y + wire.parentOffset - y) * (x - start)) / (2 * parent.column - inset - start);
}

function crossingsOf(touched: readonly Wire[], wires: readonly Wire[]): number {
  let crossings = 0;
  for (const wire of touched) {
    const first = Math.min(wire.child.column, wire.parent.column);
    const last = Math.max(wire.child.column, wire.parent.column);
    if (first === last) continue;
    for (const other of wires) {
      const left = Math.max(first, Math.min(other.child.column, other.parent.column));
      const right = Math.min(last, Math.max(other.child.column, other.parent.column));
      if (left >= right) continue;
      const atLeft = heightAt(wire, 2 * left + 0.5) - heightAt(other, 2 * left + 0.5);
      const atRight = heightAt(wire, 2 * right - 0.5) - heightAt(other, 2 * right - 0.5);
      // Two touched wires meet each other twice.
      if (atLeft * atRight < -1) crossings += other.touched ? 0.5 : 1;
    }
  }
  return crossings;
}

function exchangePlaces(pieces: readonly Piece[]): void {
  for (const piece of pieces) {
    const { column, y } = piece;
    piece.column = piece.wasColumn;
    piece.y = piece.wasY;
    piece.wasColumn = column;
    piece.wasY = y;
  }
}

/** Moves one table: level with a relation, a little way along its column, or anywhere; alone or in a swap. */
function tryChange(stacks: Stacks<Piece>, piece: Piece, random: Random): void {
  const count = stacks.columns.length;
  const choice = random();
  let { column, y } = piece;
  if (choice < 0.7 && piece.wires.length > 0) {
    const wire = piece.wires[randomBelow(random, piece.wires.length)]!;
    const other = wire.child === piece ? wire.parent : wire.child;
    y = other.y + (wire.child === piece ? 1 : -1) * (wire.parentOffset - wire.childOffset);
    if (choice < 0.5) column = other.column + randomBelow(random, 3) - 1;
    if (choice < 0.25) y += Math.round((random() - 0.5) * 900);
  } else if (choice < 0.88) y += Math.round((random() - 0.5) * 300);
  else {
    column = randomBelow(random, count);
    y = randomBelow(random, stacks.height);
  }
  if (column < 0 || column >= count) return;
  const room = column === piece.column ? Infinity : stacks.room(column);
  if (room >= piece.height && random() < 0.75) {
    stacks.lift(piece);
    return stacks.drop(piece, column, y);
  }
  const middle = y + piece.height / 2;
  const other = stacks.columns[column]!.find((there) => there.y + there.height + stacks.gap > middle);
  if (!other || other === piece) return;
  const growth = piece.height - other.height;
  if (
    column !== piece.column &&
    (room + stacks.gap < growth || stacks.room(piece.column) + stacks.gap < -growth)
  )
    return;
  const { column: fromColumn, y: fromY } = piece;
  stacks.lift(piece);
  stacks.lift(other);
  stacks.drop(piece, column, other.y);
  stacks.drop(other, fromColumn, fromY);
}

interface Search {
  readonly stacks: Stacks<Piece>;
  readonly pieces: readonly Piece[];
  readonly wires: readonly Wire[];
  readonly steps: number;
  readonly countsCrossings: boolean;
  readonly random: Random;
}

/** Returns the cost of the arrangement that it leaves in `stacks`. */
export function searchColumns({ stacks, pieces, wires, steps, countsCrossings, random }: Search): number {
  for (const wire of wires) wire.cost = costOf(wire);
  const touched: Wire[] = [];
  const step = (tolerance: number, withCrossings: boolean) => {
    tryChange(stacks, pieces[randomBelow(random, pieces.length)]!, random);
    let change = 0;
    for (const piece of stacks.moved) {
      change -=
        piece.pull.x * COLUMN_PITCH * (piece.column - piece.wasColumn) +
        piece.pull.y * (piece.y - piece.wasY);
      for (const wire of piece.wires) {
        if (wire.touched) continue;
        wire.touched = true;
        touched.push(wire);
        wire.newCost = costOf(wire);
        change += wire.newCost - wire.cost;
      }
    }
    // Counting crossings is the slow part, and a change that is this bad is seldom saved by them.
    if (withCrossings && change !== 0 && change < tolerance + CROSSING) {
      change += CROSSING * crossingsOf(touched, wires);
      exchangePlaces(stacks.moved);
      change -= CROSSING * crossingsOf(touched, wires);
      exchangePlaces(stacks.moved);
    }
    const isKept = change <= tolerance;
    if (isKept) stacks.keep();
    else stacks.undo();
    for (let wire = touched.pop(); wire; wire = touched.pop()) {
      wire.touched = false;
      if (isKept) wire.cost = wire.newCost;
    }
  };
  anneal({ steps: steps * 0.7, hot: 500, cold: 70 }, random, (tolerance) => step(tolerance, false));
  anneal({ steps: steps * 0.2, hot: 90, cold: 15 }, random, (tolerance) => step(tolerance, countsCrossings));
  anneal({ steps: steps * 0.1, hot: 10, cold: 1 }, random, (tolerance) => step(tolerance, countsCrossings));
  const pulls = pieces.reduce(
    (sum, { pull, column, y }) => sum + pull.x * COLUMN_PITCH * column + pull.y * y,
    0,
  );
  const crossings = countsCrossings ? crossingsOf(wires, wires) / 2 : 0;
  return wires.reduce((sum, { cost }) => sum + cost, CROSSING * crossings - pulls);
}
