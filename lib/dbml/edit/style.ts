/** How the columns of a table line up, so that a new or changed one does too. */
import type { Block } from "../block";
import { type ColumnNode, type Declaration, type Member, membersOf, type Span } from "../syntax/tree";
import type { Editor } from "./editor";
import { lineStart, spaceAfter, spaceBefore } from "./lines";

export const offsetInLine = (text: string, at: number) => at - lineStart(text, at);

/** The offset in the line at which a part of every column starts, if spaces were added to make it so. */
export function alignment(block: Block, table: Declaration | undefined, part: "type" | "settings") {
  const { text } = block;
  const starts = (table ? membersOf(table, "column") : []).flatMap((column) => column[part]?.start ?? []);
  const padded = starts.find((start) => start - spaceBefore(text, start) > 1);
  if (padded === undefined) return undefined;
  const offset = offsetInLine(text, padded);
  const inLine = starts.filter((start) => offsetInLine(text, start) === offset);
  return inLine.length * 2 > starts.length ? offset : undefined;
}

export const gapTo = (offset: number | undefined, from: number) =>
  " ".repeat(Math.max(1, (offset ?? 0) - from));

const tableOf = (block: Block, node: Member) =>
  block.syntax.declarations.find(({ members }) => members.includes(node));

export function gapBeforeSettings(block: Block, node: Member, at: number): string {
  if (node.kind !== "column") return " ";
  return gapTo(alignment(block, tableOf(block, node), "settings"), offsetInLine(block.text, at));
}

/** Replaces a column's name or type, and keeps what follows it where it is. */
export function replaceAligned(
  editor: Editor,
  block: Block,
  column: ColumnNode,
  span: Span,
  text: string,
): void {
  const part = span.start === column.start ? "type" : "settings";
  const offset = alignment(block, tableOf(block, column), part);
  const end = spaceAfter(block.text, span.end);
  if (offset === undefined || end !== column[part]?.start) return editor.replace(block, span, text);
  const gap = gapTo(offset, offsetInLine(block.text, span.start) + text.length);
  // The gap's first space stays the character that it is, since comment threads hold on to it.
  const keepsSpace = block.text[span.end] === " ";
  editor.replace(block, span, text);
  editor.replace(block, { start: span.end + Number(keepsSpace), end }, gap.slice(Number(keepsSpace)));
}
