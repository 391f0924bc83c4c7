/** CSV and TSV, as spreadsheets save them. */
import { CsvError, parse, type Options } from "csv-parse/sync";
import { InputError } from "@/lib/schema/diagnostics";

/** Where two fit alike, the earlier is the less likely to be part of a value. */
const DELIMITERS = ["\t", ";", ","] as const;
export type Delimiter = (typeof DELIMITERS)[number];

const SNIFFED_LENGTH = 64_000;
const SNIFFED_LINES = 50;
const QUOTED_CELL = /(?<=^|[\t;,\n])"[^"]*(?:""[^"]*)*"/g;

export interface DelimitedRow {
  /** The line on which it starts. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** The delimiter that gives most lines the same number of cells. The start of a file is enough. */
export function sniffDelimiter(text: string): Delimiter {
  const head = text.slice(0, SNIFFED_LENGTH);
  const declared = DELIMITERS.find((it) => head.startsWith(`sep=${it}`));
  if (declared) return declared;
  const lines = head.replace(QUOTED_CELL, "").split("\n", SNIFFED_LINES);
  const fitOf = (delimiter: Delimiter) => {
    const widths = lines.map((line) => line.split(delimiter).length).filter((width) => width > 1);
    // Some programs leave out a row's last cells where they are empty, so other widths count for a little.
    const alike = Math.max(0, ...widths.map((width) => widths.filter((it) => it === width).length));
    return alike + widths.length;
  };
  return DELIMITERS.reduce((best, it) => (fitOf(it) > fitOf(best) ? it : best));
}

/** For csv-parse, whether it is given a text or a stream. */
export const parserOptions = (delimiter: Delimiter): Options => ({
  delimiter,
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_quotes: true,
  relax_column_count: true,
});

/** The rows that hold anything. */
export function parseDelimited(
  file: { readonly name: string; readonly text: string },
  delimiter = sniffDelimiter(file.text),
): DelimitedRow[] {
  const rows: DelimitedRow[] = [];
  let line = 1;
  try {
    parse(file.text, {
      ...parserOptions(delimiter),
      on_record(cells: string[], { lines }) {
        if (cells.some((cell) => cell.trim())) rows.push({ line, cells });
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message = "A cell in this row starts with a quote that is never closed. Close it, or remove it.";
    throw new InputError("invalid-delimited", message, { file: file.name, line });
  }
  return rows;
}

/** A sign by itself, or before a number, is no formula. */
const isFormula = (cell: string) => /^'*\s*[=+\-@]/.test(cell) && !/^[+-](?:\d+(?:\.\d+)?)?$/.test(cell);

/** An apostrophe keeps a spreadsheet from running a cell as a formula. */
export const guardedCell = (cell: string) => (isFormula(cell) ? `'${cell}` : cell);

export const unguardedCell = (cell: string) =>
  cell.startsWith("'") && isFormula(cell.slice(1)) ? cell.slice(1) : cell;

const quoted = (cell: string) => (/["\t\n\r;,]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** It is guarded, and is quoted if it has any delimiter, since a spreadsheet may split at another. */
export const printCell = (cell: string) => quoted(guardedCell(cell));

export function printDelimited(rows: readonly (readonly string[])[], delimiter: Delimiter): string {
  return rows.map((cells) => `${cells.map(printCell).join(delimiter)}\n`).join("");
}
