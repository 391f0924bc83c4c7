/** The text in a node: how much room it wants, and what is left of it in the room that it gets. */
import type { StickyNote, Table } from "@/lib/schema/model";
import {
  fitText,
  FOOTER_FONT,
  HEADER_FONT,
  HEADER_PADDING,
  ICON_GAP,
  ICON_SIZE,
  leadingText,
  MAX_TABLE_WIDTH,
  MIN_TABLE_WIDTH,
  NOTE_FONT,
  NOTE_LINE_HEIGHT,
  NOTE_MARK_WIDTH,
  NOTE_PADDING,
  PRIMARY_ROW_FONT,
  ROW_FONT,
  ROW_PADDING,
  textWidth,
  TYPE_FONT,
  TYPE_GAP,
} from "./metrics";
import type { Row, Size } from "./scene-types";

/** Widths go up in steps, so that a table rarely changes size while a name is typed. */
const WIDTH_STEP = 20;
const BORDERS = 2;
const MAX_NOTE_WIDTH = 320;
const MAX_NOTE_LINES = 200;

export const rowFont = (row: Row) => (row.primary ? PRIMARY_ROW_FONT : ROW_FONT);
const schemaPrefix = (table: Table) => (table.schema === undefined ? "" : `${table.schema}.`);
const headerChrome = (table: Table) => 2 * HEADER_PADDING + (table.note ? NOTE_MARK_WIDTH : 0);

function rowChrome({ column }: Row): number {
  const marks = (column.note ? NOTE_MARK_WIDTH : 0) + (column.notNull ? 0 : textWidth("?", TYPE_FONT));
  return 2 * ROW_PADDING + ICON_SIZE + ICON_GAP + TYPE_GAP + marks;
}

export function steppedWidth(wanted: number, most = MAX_TABLE_WIDTH): number {
  return Math.min(most, Math.max(MIN_TABLE_WIDTH, Math.ceil((wanted + BORDERS) / WIDTH_STEP) * WIDTH_STEP));
}

export function tableWidth(table: Table, rows: readonly Row[], footer = ""): number {
  let wanted = Math.max(
    headerChrome(table) + textWidth(schemaPrefix(table) + table.name, HEADER_FONT),
    2 * ROW_PADDING + ICON_SIZE + ICON_GAP + textWidth(footer, FOOTER_FONT),
  );
  for (const row of rows) {
    const text = textWidth(row.column.name, rowFont(row)) + textWidth(row.column.type.spelling, TYPE_FONT);
    wanted = Math.max(wanted, rowChrome(row) + text);
  }
  return steppedWidth(wanted);
}

/** The schema gives way before the name does. */
export function fitHeader(table: Table, width: number): { prefix: string; name: string } {
  const room = width - headerChrome(table);
  const prefixRoom = Math.max(room / 4, room - textWidth(table.name, HEADER_FONT));
  const prefix = fitText(schemaPrefix(table), HEADER_FONT, prefixRoom);
  return { prefix, name: fitText(table.name, HEADER_FONT, room - textWidth(prefix, HEADER_FONT) + 0.01) };
}

/** The type gives way before the name does. It comes without the `?` of a nullable column. */
export function fitRow(row: Row, width: number): { name: string; type: string } {
  const room = width - rowChrome(row);
  const typeRoom = Math.max(room / 3, room - textWidth(row.column.name, rowFont(row)));
  const type = fitText(row.column.type.spelling, TYPE_FONT, typeRoom);
  return { name: fitText(row.column.name, rowFont(row), room - textWidth(type, TYPE_FONT) + 0.01), type };
}

function* wrap(paragraph: string, width: number): Generator<string> {
  let rest = paragraph.replaceAll("\t", "  ").trimEnd();
  do {
    let line = leadingText(rest, NOTE_FONT, width);
    const space = line.length < rest.length ? rest.lastIndexOf(" ", line.length) : -1;
    if (space > 0) line = line.slice(0, space);
    yield line;
    rest = rest.slice(line.length).trimStart();
  } while (rest);
}

export function wrapNote(note: StickyNote): Size & { lines: string[] } {
  const room = MAX_NOTE_WIDTH - 2 * NOTE_PADDING - BORDERS;
  const lines = note.text.split(/\r?\n/).flatMap((paragraph) => [...wrap(paragraph, room)]);
  if (lines.length > MAX_NOTE_LINES) lines.splice(MAX_NOTE_LINES - 1, Infinity, "…");
  const widest = Math.max(...lines.map((line) => textWidth(line, NOTE_FONT)));
  return {
    lines,
    width: steppedWidth(widest + 2 * NOTE_PADDING, MAX_NOTE_WIDTH),
    height: 2 * NOTE_PADDING + NOTE_LINE_HEIGHT * Math.max(2, lines.length),
  };
}
