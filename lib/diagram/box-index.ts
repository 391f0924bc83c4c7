import type { Box } from "./scene-types";

const CELL = 256;
/** The grid repeats after this many cells, which bounds its size and its work whatever the coordinates. */
const PERIOD = 128;

const cellOf = (coordinate: number) => Math.floor(coordinate / CELL);
const cellCount = (first: number, end: number) => Math.min(PERIOD, cellOf(end) - first + 1);
const slotOf = (cell: number) => cell & (PERIOD - 1);
const slots = <Item>() => new Array<Item | undefined>(PERIOD).fill(undefined);

interface Entry<T> {
  readonly item: T;
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  /** The last search that met it, since it can lie in many cells. */
  search: number;
}

/** Finds the boxes in an area. */
export class BoxIndex<T extends Box> {
  /** A column is made when it is first used, since most diagrams fill few. */
  readonly #columns = slots<(Entry<T>[] | undefined)[]>();
  #searches = 0;

  constructor(items: Iterable<T> = []) {
    for (const item of items) this.add(item);
  }

  add(item: T): void {
    const { x, y, width, height } = item;
    const entry = { item, left: x, top: y, right: x + width, bottom: y + height, search: 0 };
    this.#eachCell(item, (cell) => cell.push(entry));
  }

  remove(item: T): void {
    this.#eachCell(item, (cell) => {
      const index = cell.findLastIndex((entry) => entry.item === item);
      if (index >= 0) cell.splice(index, 1);
    });
  }

  /** Those that overlap or touch the area. */
  within(left: number, top: number, right: number, bottom: number): T[] {
    const found: T[] = [];
    const search = ++this.#searches;
    const firstColumn = cellOf(left);
    const firstRow = cellOf(top);
    const rows = cellCount(firstRow, bottom);
    for (let column = cellCount(firstColumn, right) - 1; column >= 0; column--)
      for (let row = 0; row < rows; row++) {
        const cell = this.#columns[slotOf(firstColumn + column)]?.[slotOf(firstRow + row)];
        if (!cell) continue;
        for (const entry of cell) {
          if (entry.search === search) continue;
          entry.search = search;
          if (entry.left <= right && entry.right >= left && entry.top <= bottom && entry.bottom >= top)
            found.push(entry.item);
        }
      }
    return found;
  }

  touching({ x, y, width, height }: Box): T[] {
    return this.within(x, y, x + width, y + height);
  }

  #eachCell({ x, y, width, height }: Box, visit: (cell: Entry<T>[]) => void): void {
    const firstColumn = cellOf(x);
    const firstRow = cellOf(y);
    const rows = cellCount(firstRow, y + height);
    for (let column = cellCount(firstColumn, x + width) - 1; column >= 0; column--)
      for (let row = 0; row < rows; row++)
        visit(((this.#columns[slotOf(firstColumn + column)] ??= slots())[slotOf(firstRow + row)] ??= []));
  }
}
