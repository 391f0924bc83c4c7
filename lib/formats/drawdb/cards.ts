/** How drawDB draws things, and how to carry an arrangement between its cards and Crowfoot's. */
import { BoxIndex } from "@/lib/diagram/box-index";
import { overlaps } from "@/lib/diagram/geometry";
import { cheapestFreeSpot } from "@/lib/diagram/layout/free-spot";
import type { Box, Point, Size } from "@/lib/diagram/scene-types";
import type { Table } from "@/lib/schema/model";

export const TABLE_COLOR = "#175e7a";
export const NOTE_COLOR = "#fcf7ac";
/** What a card can be switched to. Each is kept as the setting `drawdb_NAME`. */
export const SWITCHES = ["locked", "hidden", "collapsed"] as const;

const lineCount = (text: string, perLine: number) =>
  text.split("\n").reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / perLine)), 0);
const commentHeight = (text: string | undefined, mostLines: number) =>
  text ? 12 + 16 * Math.min(mostLines, lineCount(text, 26)) : 0;

/** With comments shown. */
export const tableSize = ({ note, columns }: Pick<Table, "note" | "columns">): Size => ({
  width: 220,
  height: columns.reduce((sum, it) => sum + 37 + commentHeight(it.note, 2), 57 + commentHeight(note, 5)),
});

export const noteSize = (text: string): Size => ({ width: 180, height: 64 + 24 * lineCount(text, 18) });

/** Whether a table stands in an area. A long table often hangs out of its area, so its top decides. */
export function encloses(area: Box, { x, y, width, height }: Box): boolean {
  const [across, down] = [x + width / 2 - area.x, y + Math.min(height / 2, 80) - area.y];
  return across >= 0 && across <= area.width && down >= 0 && down <= area.height;
}

/** A card at its new size. */
export interface Card extends Box {
  readonly id: string;
  readonly was: Size;
}

const turned = ({ id, x, y, width, height, was }: Card): Card => ({
  id,
  x: y,
  y: x,
  width: height,
  height: width,
  was: { width: was.height, height: was.width },
});

/** Where a card has grown into its neighbour, all from there on moves right, so that columns stay in line. */
function widened(cards: readonly Card[], gap: number, heightOf: (card: Card) => number): Card[] {
  const columns = new Map<number, Card[]>();
  for (const card of cards.toSorted((a, b) => a.x - b.x))
    if (!columns.get(card.x)?.push(card)) columns.set(card.x, [card]);
  const passed = new BoxIndex<Box & { formerEnd: number }>();
  let shift = 0;
  return [...columns].flatMap(([x, column]) => {
    for (const card of column)
      for (const left of passed.within(x + shift - gap, card.y + 1, x + shift, card.y + heightOf(card) - 1))
        if (left.formerEnd <= x)
          shift = Math.max(shift, left.x + left.width + Math.min(gap, x - left.formerEnd) - x);
    return column.map((card) => {
      const moved = { ...card, x: x + shift };
      passed.add({ ...moved, height: heightOf(card), formerEnd: x + card.was.width });
      return moved;
    });
  });
}

/** The same arrangement with no card on another. Neighbours keep the room between them, up to `gap`. */
export function respaced(cards: readonly Card[], gap: number): Map<string, Point> {
  const wider = widened(cards, gap, ({ was, height }) => Math.min(was.height, height));
  const taller = widened(wider.map(turned), gap, ({ height }) => height).map(turned);
  const taken = new BoxIndex<Box>();
  const positions = new Map<string, Point>();
  const settle = (card: Card, { x, y }: Point) => {
    taken.add({ ...card, x, y });
    positions.set(card.id, { x, y });
  };
  const covered: Card[] = [];
  for (const card of taller)
    if (taken.touching(card).some((other) => overlaps(card, other))) covered.push(card);
    else settle(card, card);
  for (const card of covered)
    settle(
      card,
      cheapestFreeSpot([card], card, taken, ({ x, y }) => Math.hypot(x - card.x, y - card.y)),
    );
  return positions;
}
