import { counted } from "@/lib/schema/diagnostics";
import { printCell } from "@/lib/structured/delimited";
import type { Answer } from "./database";
import type { Query } from "./playground";
import type { StatementResult } from "./session";

const duration = (ms: number) =>
  ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`;

export function summaryOf({ tag, columns, rows, rowCount, error, milliseconds }: Answer): string {
  const affected = /^(?:INSERT \d+|UPDATE|DELETE|MERGE) (\d+)$/.exec(tag)?.[1];
  const parts = [
    error && (error.code ? `Error ${error.code}` : "Error"),
    affected && `${counted(Number(affected), "row")} affected`,
    !error && columns && !affected && counted(rowCount, "row"),
    !error && rows.length < rowCount && `the first ${rows.length.toLocaleString("en")} are shown`,
    !error && !columns && !affected && "Done",
    duration(milliseconds),
  ];
  return parts.filter(Boolean).join(" · ");
}

/** In the editor's text. An error without a position has that of its statement. */
export function placeOfError({ text, line, column }: Query, { start, error }: StatementResult) {
  const lines = text.slice(0, start + (error?.offset ?? 0)).split("\n");
  return { line: line + lines.length - 1, column: (lines.length > 1 ? 1 : column) + lines.at(-1)!.length };
}

/** For pasting into a spreadsheet: NULL is an empty cell, and text that would be a formula gets an apostrophe. */
export function tabSeparated({ columns, rows, error }: Answer): string | undefined {
  if (!columns || error) return undefined;
  const cell = (value: string | null) => (value === "" ? '""' : printCell(value ?? ""));
  return [columns.map(({ name }) => name), ...rows].map((row) => row.map(cell).join("\t")).join("\n");
}
