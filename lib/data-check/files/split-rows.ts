import { unreadable } from "./decode";

export interface Row {
  /** As a spreadsheet numbers it: an empty line counts, and a line break in a cell does not. */
  readonly number: number;
  readonly cells: readonly string[];
}

const [LF, CR, SPACE, QUOTE] = [10, 13, 32, 34];
const LONGEST_ROW = 1 << 25;

/**
 * Splits text that comes in pieces. csv-parse streams only through Node's modules, which a browser lacks, and keeps
 * all that follows an unclosed quote.
 */
export class RowSplitter {
  readonly #delimiter: number;
  #rest = "";
  #count = 0;
  /** A long row is tried again only when it has doubled, which keeps the work linear. */
  #awaited = 0;

  constructor(delimiter: string) {
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** The rows that this piece completes. */
  push(piece: string): Row[] {
    this.#rest += piece;
    if (this.#rest.length < this.#awaited) return [];
    const rows = this.#split(false);
    this.#awaited = 2 * this.#rest.length;
    if (this.#rest.length <= LONGEST_ROW) return rows;
    throw unreadable("This row does not end. Look for a quote that is never closed.", this.#count + 1);
  }

  /** The last rows, and then an error if text is left over. */
  *end(): Generator<Row[]> {
    yield this.#split(true);
    if (!this.#rest) return;
    const message = "A cell in this row starts with a quote that is never closed. Close it, or remove it.";
    throw unreadable(message, this.#count + 1);
  }

  #split(isLast: boolean): Row[] {
    const text = isLast && this.#rest && !this.#rest.endsWith("\n") ? `${this.#rest}\n` : this.#rest;
    const rows: Row[] = [];
    let done = 0;
    while (done < text.length) {
      const cells: string[] = [];
      const end = this.#row(text, done, cells);
      if (end < 0) break;
      rows.push({ number: ++this.#count, cells });
      done = end;
    }
    this.#rest = text.slice(done);
    return rows;
  }

  /** Where the next row starts, or -1 if this one is not complete. */
  #row(text: string, start: number, cells: string[]): number {
    const delimiter = this.#delimiter;
    const { length } = text;
    for (let at = start; at < length; at++) {
      let end = skipSpaces(text, at);
      let cell: string | undefined;
      if (text.charCodeAt(end) === QUOTE) {
        const close = closingQuote(text, end);
        const after = skipSpaces(text, close + 1);
        if (close < 0 || after === length) return -1;
        const next = text.charCodeAt(after);
        // Quotes that do not enclose the whole cell are part of its text.
        if (next === delimiter || next === LF || next === CR) {
          cell = text.slice(end + 1, close).replaceAll('""', '"');
          end = after;
        }
      }
      let code = 0;
      while (end < length && (code = text.charCodeAt(end)) !== delimiter && code !== LF && code !== CR) end++;
      if (end === length) return -1;
      cells.push(cell ?? text.slice(at, end));
      if (code === LF) return end + 1;
      if (code === CR) return end + 1 === length ? -1 : end + (text.charCodeAt(end + 1) === LF ? 2 : 1);
      at = end;
    }
    return -1;
  }
}

function skipSpaces(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) === SPACE) at++;
  return at;
}

function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}
