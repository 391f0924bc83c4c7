/** The checks between rows: unique keys and references. Keys are all that is kept of a row. */
import { delimiterOf } from "@/lib/schema/anvil-settings";
import { findColumn, findTable } from "@/lib/schema/lookup";
import type { Reference, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { isUnknown, spotOf, type RowCheck } from "./check-cells";
import type { Note, Spot } from "./findings";
import { KeyIndex } from "./key-index";
import type { Values } from "./rules/sql-condition";
import type { TableRules, UniqueRule } from "./rules/table-rules";
import type { TableFile } from "./table-file";

/** A row's place is its number, and this much more for each earlier file of its table. */
const FILE_SPAN = 2 ** 36;

interface KeySet extends UniqueRule {
  readonly isUnique: boolean;
  readonly keys: KeyIndex;
  /** The key of the values in these columns, which may be another table's. */
  keyOf(values: Values, columns: readonly number[]): string;
}

/** The keys of one table, from all of its files. */
export class TableKeys {
  readonly files: TableFile[] = [];
  readonly links: Link[] = [];
  /** Each of its files has been read. */
  isComplete = false;
  /** A file could not be read to its end, so a key that is not here may yet exist. */
  isPartial = false;
  readonly #sets: KeySet[];

  constructor(readonly rules: TableRules) {
    this.#sets = rules.unique.map((rule) => this.#keySet(rule, true));
  }

  #keySet(rule: UniqueRule, isUnique: boolean): KeySet {
    const folds = rule.columns.map((at) => this.rules.columns[at]!.ignoresCase);
    const part = (value: string | undefined, at: number) => (folds[at] ? value?.toLowerCase() : value) ?? "";
    const keyOf = (values: Values, columns: readonly number[]) =>
      columns.length === 1
        ? part(values[columns[0]!], 0)
        : columns.map((column, at) => part(values[column], at)).join("\0");
    return { ...rule, isUnique, keys: new KeyIndex(), keyOf };
  }

  /** The values of these columns, which are then kept even if they are not unique. */
  target(columns: readonly number[]): KeySet {
    const found = this.#sets.find((it) => !it.where && it.columns.join() === columns.join());
    return found ?? this.#sets[this.#sets.push(this.#keySet({ columns }, false)) - 1]!;
  }

  checks(file: TableFile, note: Note): RowCheck[] {
    const { values } = file;
    const base = this.files.indexOf(file) * FILE_SPAN;
    const isEmpty = (at: number) => values[at] === undefined;
    const placeOf = (place: number) => {
      const other = this.files[Math.floor(place / FILE_SPAN)]!;
      return `Row ${place % FILE_SPAN}${other === file ? "" : ` of ${other.file.name}`}`;
    };
    return this.#sets.map((set) => (row) => {
      const { columns, where } = set;
      if (columns.some(isEmpty) && (!set.nullsNotDistinct || columns.some((at) => isUnknown(file, at))))
        return;
      if (where && (!where.holds(values) || where.columns.some((at) => isUnknown(file, at)))) return;
      const first = set.keys.add(set.keyOf(values, columns), base + row.number);
      if (first === undefined || !set.isUnique) return;
      const kind = this.rules.set && set === this.#sets[0] ? "duplicate-member" : "duplicate-key";
      const sameness = columns.length > 1 ? "the same values" : "the same value";
      note(kind, spotOf(file, row, columns), () => `${placeOf(first)} has ${sameness}.`);
    });
  }
}

export interface Link {
  readonly columns: readonly number[];
  readonly to: Reference["to"];
  readonly matchFull?: boolean;
  readonly parent?: TableKeys;
  readonly target?: KeySet;
}

/** Gives each table the references that lead out of it, and a set the one to its members. */
export function linkTables(schema: Schema, tables: ReadonlyMap<string, TableKeys>): void {
  const positionsIn = ({ rules }: TableKeys, names: readonly string[]) =>
    names.map((it) => rules.positions.get(it) ?? -1);
  function link(
    child: TableKeys,
    columns: readonly number[],
    to: Reference["to"],
    matchFull?: boolean,
  ): void {
    const parent = tables.get(nameKey(to.table));
    const targets = parent && positionsIn(parent, to.columns);
    if (columns.includes(-1) || targets?.includes(-1) || columns.length !== to.columns.length) return;
    child.links.push({ columns, to, matchFull, parent, target: targets && parent.target(targets) });
  }
  for (const { from, to, cardinality, inactive, period, matchFull } of schema.references) {
    const child = tables.get(nameKey(from.table));
    if (!child || period) continue;
    const isDelimited = delimiterOf(findColumn(schema, child.rules.key, from.columns[0]!) ?? {});
    if (isDelimited || (!inactive && cardinality !== "many-to-many"))
      link(child, positionsIn(child, from.columns), to, matchFull);
  }
  for (const child of tables.values()) {
    const { set, table } = child.rules;
    const members = set && findTable(schema, nameKey({ ...table, name: set.of }));
    if (members && !child.links.some(({ columns }) => columns.includes(set.member)))
      link(child, [set.member], { table: members, columns: [`${set.of}_id`] });
  }
}

function whyUnchecked({ parent, target, to }: Link): string | undefined {
  const table = `"${nameKey(to.table)}"`;
  if (!parent || !target) return `There is no file for ${table}`;
  if (parent.isPartial) return `A file for ${table} cannot be read`;
  const lacking = parent.files.find((file) => !target.columns.every(file.has));
  return lacking && `${lacking.file.name} has no ${to.columns.join(", ")}`;
}

/** While the parent is still to be read, a value that is not found calls `postpone` and is no finding. */
export function referenceCheck(file: TableFile, link: Link, note: Note, postpone: () => void): RowCheck {
  const { columns, to, target, parent } = link;
  const { values, items, faulty } = file;
  const isEmpty = (at: number) => values[at] === undefined;
  const obstacle = whyUnchecked(link);
  const dangling = () => `No row of "${nameKey(to.table)}" has this ${to.columns.join(", ")}.`;
  const partial = () => "The reference is MATCH FULL, so all of its columns have a value, or none.";
  let isSettled = false;
  const miss = (spot: Spot, message: () => string) => {
    if (!parent || parent.isComplete) return note("dangling-reference", spot, message);
    isSettled = true;
    postpone();
  };
  return (row) => {
    if (isSettled) return;
    if (columns.some(isEmpty)) {
      if (link.matchFull && !columns.every(isEmpty)) miss(spotOf(file, row, columns), partial);
    } else if (obstacle !== undefined || !target) {
      isSettled = true;
      const { column } = spotOf(file, row, columns);
      note("unchecked-reference", { column }, () => `${obstacle}, so these values were not looked up.`);
    } else if (columns.length === 1 && items[columns[0]!]) {
      for (const value of items[columns[0]!]!)
        if (!target.keys.has(target.keyOf([value], [0])))
          miss({ ...spotOf(file, row, columns), value }, dangling);
    } else if (!target.keys.has(target.keyOf(values, columns)) && !columns.some((at) => faulty.includes(at)))
      miss(spotOf(file, row, columns), dangling);
  };
}
