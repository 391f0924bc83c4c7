/** A file as a header and the rows under it. */
import type { Table } from "@/lib/schema/model";
import { sniffDelimiter } from "@/lib/structured/delimited";
import type { DataFile } from "../request";
import { decodePieces, unreadable } from "./decode";
import { headingReader } from "./headings";
import { RowSplitter, type Row } from "./split-rows";

const HEAD_LENGTH = 1 << 18;
const HEADER_WITHIN_ROWS = 30;
/** Excel does not show this line, so it is no row. */
const DECLARATION = /^\uFEFF*"?sep=(.)"?[\t;,]*(?:\r\n?|\n)/i;

export interface Header {
  readonly delimiter: string;
  readonly row: number;
  readonly headings: readonly string[];
  /** For each heading, the position of its column in the table. */
  readonly columns: readonly (number | undefined)[];
}

export interface Batch {
  readonly rows: readonly Row[];
  /** Some bytes so far were not valid in the file's encoding. */
  readonly isDamaged: boolean;
  readonly bytesRead: number;
}

const holdsAnything = ({ cells }: Row) => cells.some((cell) => cell.trim() !== "");

/** The first rows, as each delimiter would split them. The likeliest comes first. */
export async function readHead(file: DataFile, encoding: string | undefined) {
  let head = "";
  for await (const { text } of decodePieces(file.open(), encoding))
    if ((head += text).length > HEAD_LENGTH) break;
  if (head.slice(0, 4096).split("\0").length > 4) throw unreadable("This file holds binary data, not text.");
  const declared = DECLARATION.exec(head)?.[1];
  const text = `${head.replace(DECLARATION, "")}\n`;
  const delimiters = declared ?? new Set([sniffDelimiter(text.replace(/\r\n?/g, "\n")), ..."\t;,|"]);
  return [...delimiters].map((delimiter) => ({
    delimiter,
    rows: new RowSplitter(delimiter)
      .push(text)
      .filter(holdsAnything)
      .slice(0, HEADER_WITHIN_ROWS)
      .map(({ number, cells }) => ({ number, cells: cells.map((cell) => cell.trim()) })),
  }));
}

export type Head = Awaited<ReturnType<typeof readHead>>;

/** The header is the first of the rows that name the most columns, so a title may stand above it. */
export function findHeader(head: Head, table: Table): Header | undefined {
  const columnsOf = headingReader(table);
  let best: Header | undefined;
  let most = -1;
  for (const { delimiter, rows } of head)
    for (const { number, cells } of rows) {
      const columns = columnsOf(cells);
      const named = new Set(columns.filter((it) => it !== undefined)).size;
      if (named <= most) continue;
      most = named;
      // With one column, a comma or a semicolon is part of a value.
      best = { delimiter: cells.length > 1 ? delimiter : "\t", row: number, headings: cells, columns };
    }
  return best;
}

/** The rows under the header that hold anything. */
export async function* readBatches(
  file: DataFile,
  header: Header,
  encoding: string | undefined,
): AsyncGenerator<Batch> {
  const splitter = new RowSplitter(header.delimiter);
  let [bytesRead, isDamaged, isFirst] = [0, false, true];
  async function* counted() {
    for await (const chunk of file.open()) {
      bytesRead += chunk.length;
      yield chunk;
    }
  }
  const batchOf = (rows: Row[]) => ({
    rows: rows.filter((row) => row.number > header.row && holdsAnything(row)),
    isDamaged,
    bytesRead,
  });
  for await (const piece of decodePieces(counted(), encoding)) {
    isDamaged ||= piece.isDamaged;
    yield batchOf(splitter.push(isFirst ? piece.text.replace(DECLARATION, "") : piece.text));
    isFirst = false;
  }
  for (const rows of splitter.end()) yield batchOf(rows);
}
