/** A file that is matched to a table: its cells as the values of that table's columns. */
import { isTextual } from "@/lib/engines/types/meaning";
import { unguardedCell } from "@/lib/structured/delimited";
import { unreadable } from "./files/decode";
import { findHeader, readBatches, readHead, type Batch, type Header } from "./files/sheet";
import type { Row } from "./files/split-rows";
import type { Note } from "./findings";
import type { DataFile, ReadingOptions } from "./request";
import type { ColumnRules } from "./rules/column-rules";
import type { TableRules } from "./rules/table-rules";
import type { ValueReader } from "./values/fault";
import { hashedId, HashSource } from "./values/hashed-id";

/** What R, spreadsheets and databases write for no value. */
const MISSING_MARKS = ["NA", "NULL", "\\N"];

interface Field {
  readonly column: ColumnRules;
  /** The positions of its column in the table, and of its cell in a row. */
  readonly at: number;
  readonly cell: number;
  readonly read: ValueReader;
  readonly missing: readonly string[];
  readonly doubtful: readonly string[];
}

interface Hash {
  readonly at: number;
  readonly cells: readonly number[];
  readonly sources: readonly HashSource[];
}

function marksOf({ type }: ColumnRules, { missing, isAnvil }: ReadingOptions) {
  if (missing) return { missing, doubtful: [] };
  const marks = (isAnvil ? ["NA"] : MISSING_MARKS).filter(
    (it) => !("values" in type && type.values.includes(it)),
  );
  const mayBeText = !isAnvil && isTextual(type) && type.kind !== "enum";
  return mayBeText ? { missing: ["\\N"], doubtful: ["NA", "NULL"] } : { missing: marks, doubtful: [] };
}

const textOf = ({ cells }: Row, cell: number) => unguardedCell(cells[cell]?.trim() ?? "");

export class TableFile {
  /** Of the row that was last read, by column. One with a fault is as it is written. */
  readonly values: (string | undefined)[];
  /** The same for the items of a delimited cell. */
  readonly items: (readonly string[] | undefined)[];
  /** The columns of that row that have a fault. */
  readonly faulty: number[] = [];
  readonly hashes: readonly Hash[];
  readonly #fields: Field[] = [];
  readonly #cells = new Map<number, number>();

  static async open(file: DataFile, rules: TableRules, options: ReadingOptions): Promise<TableFile> {
    const header = findHeader(await readHead(file, options.encoding), rules.table);
    if (!header)
      throw unreadable("This file has no header. It is empty, or starts with a quote that is never closed.");
    const opened = new TableFile(file, rules, header, options);
    await opened.#seeHashSources();
    return opened;
  }

  private constructor(
    readonly file: DataFile,
    readonly rules: TableRules,
    readonly header: Header,
    private readonly options: ReadingOptions,
  ) {
    const style = { ...options, hasSemicolons: header.delimiter === ";" };
    header.columns.forEach((at, cell) => {
      if (at === undefined || this.#cells.has(at)) return;
      const column = rules.columns[at]!;
      this.#cells.set(at, cell);
      this.#fields.push({ column, at, cell, read: column.reader(style), ...marksOf(column, options) });
    });
    this.values = rules.columns.map(() => undefined);
    this.items = rules.columns.map(() => undefined);
    this.hashes = rules.columns.flatMap(({ sources }, at) => {
      const cells = sources.flatMap((name) => this.#cells.get(rules.positions.get(name) ?? -1) ?? []);
      if (cells.length === 0 || cells.length < sources.length) return [];
      return { at, cells, sources: sources.map((name) => new HashSource(name)) };
    });
  }

  async #seeHashSources(): Promise<void> {
    if (this.hashes.length === 0) return;
    for await (const { rows } of this.batches()) {
      for (const { cells, sources } of this.hashes)
        for (const row of rows) sources.forEach((source, at) => source.see(textOf(row, cells[at]!)));
      if (this.hashes.every(({ sources }) => sources.every((it) => it.isText))) return;
    }
  }

  /** The file has the column, or what it is made from. */
  readonly has = (at: number): boolean => this.#cells.has(at) || this.hashes.some((it) => it.at === at);

  /** A column's value in this row, as it is written. */
  written(row: Row, at: number): string {
    return textOf(row, this.#cells.get(at) ?? -1) || (this.values[at] ?? "");
  }

  batches(): AsyncGenerator<Batch> {
    return readBatches(this.file, this.header, this.options.encoding);
  }

  read(row: Row, note?: Note): void {
    if (this.faulty.length > 0) this.faulty.length = 0;
    for (const { at } of this.hashes) this.values[at] = undefined;
    for (const field of this.#fields) {
      const { at, column } = field;
      const text = textOf(row, field.cell);
      if (text === "" || field.missing.includes(text)) this.values[at] = this.items[at] = undefined;
      else if (column.delimiter === undefined) this.values[at] = this.#value(text, field, row, note);
      else {
        const texts = text.split(column.delimiter).flatMap((it) => it.trim() || []);
        const items = (this.items[at] = texts.map((it) => this.#value(it, field, row, note)));
        this.values[at] = items.join(column.delimiter) || undefined;
      }
    }
    for (const { at, cells, sources } of this.hashes) {
      const hash = hashedId(
        sources,
        cells.map((cell) => textOf(row, cell)),
      );
      const value = (this.values[at] ??= hash);
      if (value === hash) continue;
      const { name, sources: names } = this.rules.columns[at]!;
      const message = () => `The hash of ${names.join(", ")} is ${hash}. The file's own value is kept.`;
      note?.("different-hash", { row: row.number, column: name, value }, message);
    }
  }

  #value(text: string, { read, at, column, doubtful }: Field, row: Row, note?: Note): string {
    const value = read(text);
    if (typeof value !== "string") {
      this.faulty.push(at);
      note?.(value.kind, { row: row.number, column: column.name, value: text }, value.message);
      return text;
    }
    if (doubtful.includes(text))
      note?.("ambiguous-missing", { row: row.number, column: column.name, value }, () => TAKEN_AS_TEXT);
    return value;
  }
}

const TAKEN_AS_TEXT =
  "This is taken as text. If it means no value, list it among the missing values (--missing).";
