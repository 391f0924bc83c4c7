import { boundsOf } from "../geometry";
import type { Box, Point, Size } from "../scene-types";
import type { Vertex } from "./graph";

/** Width to height of the whole diagram. */
export const SCREEN_RATIO = 1.6;

export interface Placed extends Box {
  readonly id: string;
}

/** Finished nodes, from the top left of the room that they take. */
export interface Arrangement extends Size {
  readonly nodes: readonly Placed[];
}

/**
 * A part of the diagram. It is first given a rough place by its expected size, and only then arranged, so that
 * each of its tables can lean towards its relations in other blocks.
 */
export interface Block extends Size {
  readonly vertices: readonly Vertex[];
  /** Tells it where its top left corner will roughly be. */
  expectAt(corner: Point): void;
  arrange(): Arrangement;
}

/** What the blocks of one layout share. */
export interface Context {
  /** Where each table is expected to be. */
  readonly expected: Map<Vertex, Point>;
  /** Steps of search for each table. */
  readonly effort: number;
}

export const shifted = (nodes: readonly Placed[], x: number, y: number): Placed[] =>
  nodes.map(({ id, width, height, ...at }) => ({ id, x: at.x + x, y: at.y + y, width, height }));

export function arrangementOf(nodes: readonly Placed[]): Arrangement {
  const { x, y, width, height } = boundsOf(nodes) ?? { x: 0, y: 0, width: 0, height: 0 };
  return { nodes: shifted(nodes, -x, -y), width, height };
}

/** The width of the smallest screen that shows this much at full size. */
export const screenWidthFor = ({ width, height }: Size) => Math.max(width, height * SCREEN_RATIO);
