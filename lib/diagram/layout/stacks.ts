/** A table in a column. `was` fields hold its place before the change that is being tried. */
export interface Stacked {
  readonly height: number;
  column: number;
  y: number;
  wasColumn: number;
  wasY: number;
  moved: boolean;
}

/** Columns of one height in which tables slide but never overlap. A change is tried, then kept or undone. */
export class Stacks<T extends Stacked> {
  /** Each from top to bottom. */
  readonly columns: T[][];
  /** The tables that the change has moved. */
  readonly moved: T[] = [];
  readonly #dropped: T[] = [];

  constructor(
    count: number,
    readonly height: number,
    readonly gap: number,
  ) {
    this.columns = Array.from({ length: count }, () => []);
  }

  /** The height that is left in a column. */
  room(column: number): number {
    let room = this.height;
    for (const { height } of this.columns[column]!) room -= height + this.gap;
    return room;
  }

  lift(table: T): void {
    const stack = this.columns[table.column]!;
    for (let index = stack.indexOf(table); index < stack.length - 1; index++)
      stack[index] = stack[index + 1]!;
    stack.pop();
  }

  /** Puts a lifted table as near to `y` as it fits, and pushes its neighbours aside. The column must have room. */
  drop(table: T, column: number, y: number): void {
    const stack = this.columns[column]!;
    const { gap } = this;
    let above = 0;
    let below = 0;
    let place = 0;
    for (const other of stack)
      if (other.y + other.height / 2 < y + table.height / 2) {
        above += other.height + gap;
        place++;
      } else below += other.height + gap;
    this.#move(table, Math.max(above, Math.min(y, this.height - below - table.height)));
    table.column = column;
    this.#dropped.push(table);
    insert(stack, place, table);
    for (let index = place + 1; index < stack.length; index++) {
      const least = stack[index - 1]!.y + stack[index - 1]!.height + gap;
      if (stack[index]!.y >= least) break;
      this.#move(stack[index]!, least);
    }
    for (let index = place - 1; index >= 0; index--) {
      const most = stack[index + 1]!.y - stack[index]!.height - gap;
      if (stack[index]!.y <= most) break;
      this.#move(stack[index]!, most);
    }
  }

  keep(): void {
    while (this.moved.length > 0) this.moved.pop()!.moved = false;
    while (this.#dropped.length > 0) this.#dropped.pop();
  }

  undo(): void {
    for (const table of this.#dropped) this.lift(table);
    for (const table of this.moved) {
      table.column = table.wasColumn;
      table.y = table.wasY;
    }
    for (const table of this.#dropped) {
      const stack = this.columns[table.column]!;
      let place = 0;
      while (place < stack.length && stack[place]!.y < table.y) place++;
      insert(stack, place, table);
    }
    this.keep();
  }

  #move(table: T, y: number): void {
    if (!table.moved) {
      table.moved = true;
      table.wasColumn = table.column;
      table.wasY = table.y;
      this.moved.push(table);
    }
    table.y = y;
  }
}

/** Several times faster than `splice`, which the search would spend most of its time in. */
function insert<T>(list: T[], place: number, item: T): void {
  for (let index = list.length; index > place; index--) list[index] = list[index - 1]!;
  list[place] = item;
}
