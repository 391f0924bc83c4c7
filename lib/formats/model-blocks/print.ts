/** Prints a `model` or `enum` block, with its names and types in columns. */

export interface Row {
  readonly cells: readonly string[];
  readonly note?: string;
}

const ESCAPES: Readonly<Record<string, string>> = { "\n": "n", "\r": "r", "\t": "t" };

export const quoted = (text: string) => `'${text.replace(/['\\\n\r\t]/g, (it) => `\\${ESCAPES[it] ?? it}`)}'`;

/** A note goes on lines of its own, since GoDB takes a comment beside a field for part of its last attribute. */
export function printBlock(head: Row, rows: readonly Row[], commentMark = "//"): string {
  const comments = ({ note }: Row) =>
    note?.split(/\r\n?|[\n\u2028\u2029]/).map((line) => `${commentMark} ${line}`.trimEnd()) ?? [];
  const widths = [0, 1].map((at) =>
    rows.reduce((most, { cells }) => (cells.length > 1 ? Math.max(most, cells[at]!.length) : most), 0),
  );
  const aligned = ({ cells }: Row) => cells.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join(" ");
  const body = rows.flatMap((row) => [...comments(row), aligned(row)]).map((line) => `  ${line}`.trimEnd());
  return [...comments(head), `${head.cells.join(" ")} {`, ...body, "}\n"].join("\n");
}
