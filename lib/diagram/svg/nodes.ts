/** Each node is drawn from its own top left corner. */
import { counted } from "@/lib/schema/diagnostics";
import {
  CORNER_RADIUS,
  fitText,
  FOOTER_FONT,
  HEADER_FONT,
  HEADER_HEIGHT,
  HEADER_PADDING,
  ICON_GAP,
  ICON_SIZE,
  NOTE_FONT,
  NOTE_LINE_HEIGHT,
  NOTE_MARK_WIDTH,
  NOTE_PADDING,
  ROW_HEIGHT,
  ROW_PADDING,
  textWidth,
  TYPE_FONT,
} from "../metrics";
import { fitHeader, fitRow, rowFont } from "../node-text";
import { hexColor, inkOn, type Palette } from "../palette";
import type { CollapsedNode, NoteNode, Row, SceneNode, Size, TableNode } from "../scene-types";
import { icon } from "./icons";
import { element, escapeXml, label, markupLabel } from "./markup";

const NAME_LEFT = ROW_PADDING + ICON_SIZE + ICON_GAP;

const rowMiddle = (index: number) => HEADER_HEIGHT + ROW_HEIGHT * (index + 0.5);
const panel = ({ width, height }: Size, fill: string, stroke?: string) =>
  element("rect", { width, height, rx: CORNER_RADIUS, fill, stroke });

/** The body and header of a table or a collapsed group. */
function card(size: Size, color: string | undefined, palette: Palette): string {
  const { width, height } = size;
  const fill = color ?? palette.sunken;
  const border = color ?? palette.lineStrong;
  if (height === HEADER_HEIGHT) return panel(size, fill, border);
  const corner = (x: number, y: number) => `A${CORNER_RADIUS} ${CORNER_RADIUS} 0 0 1 ${x} ${y}`;
  const top = `V${CORNER_RADIUS}${corner(CORNER_RADIUS, 0)}H${width - CORNER_RADIUS}${corner(width, CORNER_RADIUS)}`;
  return (
    panel(size, palette.surface, palette.lineStrong) +
    element("path", { d: `M0 ${HEADER_HEIGHT}${top}V${HEADER_HEIGHT}Z`, fill, stroke: border })
  );
}

function drawRow(row: Row, middle: number, width: number, palette: Palette): string {
  const { name, type } = fitRow(row, width);
  const iconTop = middle - ICON_SIZE / 2;
  const key = row.primary ? "primary" : row.foreign ? "foreign" : row.unique && "unique";
  const keyColor = row.primary ? palette.key : row.foreign ? palette.accentInk : palette.muted;
  const noteLeft = NAME_LEFT + textWidth(name, rowFont(row)) + NOTE_MARK_WIDTH - ICON_SIZE;
  const typeStyle = { fill: palette.muted, "text-anchor": "end" };
  return (
    (key ? icon(key, ROW_PADDING, iconTop, keyColor) : "") +
    label(name, NAME_LEFT, middle, rowFont(row), { fill: palette.ink }) +
    (row.column.note ? icon("note", noteLeft, iconTop, palette.edge) : "") +
    label(row.column.notNull ? type : `${type}?`, width - ROW_PADDING, middle, TYPE_FONT, typeStyle)
  );
}

function drawTable(node: TableNode, palette: Palette): string {
  const { table, rows, footer, width } = node;
  const color = hexColor(table.color);
  const ink = color ? inkOn(color) : palette.ink;
  const muted = color ? ink : palette.muted;
  const { prefix, name } = fitHeader(table, width);
  const title =
    (prefix && element("tspan", { fill: muted, "font-weight": 400 }, escapeXml(prefix))) + escapeXml(name);
  const titleWidth = textWidth(prefix, { ...HEADER_FONT, weight: 400 }) + textWidth(name, HEADER_FONT);
  const noteLeft = HEADER_PADDING + titleWidth + NOTE_MARK_WIDTH - ICON_SIZE;
  return (
    drawOutline(node, palette) +
    markupLabel(title, HEADER_PADDING, HEADER_HEIGHT / 2, HEADER_FONT, { fill: ink }) +
    (table.note ? icon("note", noteLeft, (HEADER_HEIGHT - ICON_SIZE) / 2, muted) : "") +
    rows.map((row, index) => drawRow(row, rowMiddle(index), width, palette)).join("") +
    label(footer ?? "", NAME_LEFT, rowMiddle(rows.length), FOOTER_FONT, { fill: palette.muted })
  );
}

function drawCollapsed(node: CollapsedNode, palette: Palette): string {
  const color = hexColor(node.group.color);
  const name = fitText(node.group.name, HEADER_FONT, node.width - 2 * HEADER_PADDING);
  return (
    drawOutline(node, palette) +
    label(name, HEADER_PADDING, HEADER_HEIGHT / 2, HEADER_FONT, {
      fill: color ? inkOn(color) : palette.ink,
    }) +
    label(counted(node.members.length, "table"), HEADER_PADDING, rowMiddle(0), FOOTER_FONT, {
      fill: palette.muted,
    })
  );
}

function drawNote(node: NoteNode, palette: Palette): string {
  const color = hexColor(node.note.color);
  const style = { fill: color ? inkOn(color) : palette.ink, "xml:space": "preserve" };
  const lines = node.lines.map((line, index) =>
    label(line, NOTE_PADDING, NOTE_PADDING + NOTE_LINE_HEIGHT * (index + 0.5), NOTE_FONT, style),
  );
  return drawOutline(node, palette) + lines.join("");
}

/** Its shape and colour only, for a picture too small to read. */
export function drawOutline(node: SceneNode, palette: Palette): string {
  if (node.kind === "note") return panel(node, hexColor(node.note.color) ?? palette.sticky);
  return card(node, hexColor(node.kind === "table" ? node.table.color : node.group.color), palette);
}

export function drawNode(node: SceneNode, palette: Palette): string {
  if (node.kind === "table") return drawTable(node, palette);
  return node.kind === "note" ? drawNote(node, palette) : drawCollapsed(node, palette);
}
