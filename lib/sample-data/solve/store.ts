import type { Row } from "../checks/evaluate";
import type { SampleValue } from "../result";
import type { Field } from "../values/field";

/** The values that other rows depend on, by column. This is all that stays in memory. */
export class Store {
  count = 0;
  readonly columns: (SampleValue | undefined)[][] = [];
  readonly depths: number[] = [];

  constructor(readonly fields: readonly Field[]) {
    this.clear();
  }

  clear(): void {
    this.count = this.depths.length = 0;
    for (const { at } of this.fields) this.columns[at] = [];
  }

  write(position: number, row: Row): void {
    for (const { at } of this.fields) this.columns[at]![position] = row[at];
    this.count = Math.max(this.count, position + 1);
  }

  read(position: number, row: (SampleValue | undefined)[] = []): Row {
    for (const { at } of this.fields) row[at] = this.columns[at]![position];
    return row;
  }
}
