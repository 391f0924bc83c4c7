/** Nodes as they look from far away. From close up they are cards. */
import {
  CORNER_RADIUS,
  fitText,
  FRAME_HEADER,
  HEADER_FONT,
  HEADER_HEIGHT,
  HEADER_PADDING,
  ICON_GAP,
  ICON_SIZE,
  NOTE_FONT,
  NOTE_LINE_HEIGHT,
  NOTE_PADDING,
  ROW_FONT,
  ROW_PADDING,
  textWidth,
  TYPE_FONT,
} from "@/lib/diagram/metrics";
import { fitRow } from "@/lib/diagram/node-text";
import { inkOn } from "@/lib/diagram/palette";
import type { Box, CollapsedNode, Frame, NoteNode, SceneNode, TableNode } from "@/lib/diagram/scene-types";
import { rowMiddle } from "../hit-test";
import { cssFont, hairline, type Brush } from "./brush";

/** The scales from which a row's text, and then anything inside a table, is worth drawing. */
const TEXT_SCALE = 0.38;
export const SHAPE_SCALE = 0.1;
/** The least size of a name, in device pixels. A name grows to stay this large for as long as it fits. */
const LEAST_NAME = 8;
/** A long name is narrowed this far before it is cut short. */
const NARROWEST = 0.72;
const NAME_LEFT = ROW_PADDING + ICON_SIZE + ICON_GAP;

function paintPlate(
  brush: Brush,
  { x, y, width, height }: Box,
  fill: string,
  header?: { fill: string; height: number },
) {
  const { context, palette, scale } = brush;
  const plate = (tall: number, radii: number[]) => {
    if (scale < TEXT_SCALE) return context.fillRect(x, y, width, tall);
    context.beginPath();
    context.roundRect(x, y, width, tall, radii);
    context.fill();
  };
  context.fillStyle = fill;
  plate(height, [CORNER_RADIUS]);
  if (header) {
    context.fillStyle = header.fill;
    plate(
      Math.min(height, header.height),
      header.height < height ? [CORNER_RADIUS, CORNER_RADIUS, 0, 0] : [CORNER_RADIUS],
    );
  }
  context.strokeStyle = scale < SHAPE_SCALE ? palette.edge : palette.lineStrong;
  context.lineWidth = hairline(brush);
  context.beginPath();
  context.roundRect(x, y, width, height, scale < TEXT_SCALE ? 0 : CORNER_RADIUS);
  context.stroke();
}

function paintRows({ context, palette, scale }: Brush, node: TableNode, box: Box, below: number) {
  if (scale < TEXT_SCALE) {
    node.rows.forEach((row, at) => {
      if (rowMiddle(at) < below + 6) return;
      context.fillStyle = row.primary ? palette.key : row.foreign ? palette.accentInk : palette.lineStrong;
      const width = Math.min(box.width - 2 * HEADER_PADDING, 16 + textWidth(row.column.name, ROW_FONT));
      context.fillRect(box.x + HEADER_PADDING, box.y + rowMiddle(at) - 4, width, 8);
    });
    return;
  }
  const texts = node.rows.map((row) => fitRow(row, box.width));
  context.font = cssFont(ROW_FONT);
  node.rows.forEach((row, at) => {
    const y = box.y + rowMiddle(at);
    context.fillStyle = row.primary ? palette.key : palette.accentInk;
    if (row.primary || row.foreign) context.fillRect(box.x + ROW_PADDING + 4, y - 3, 6, 6);
    context.fillStyle = palette.ink;
    context.fillText(texts[at]!.name, box.x + NAME_LEFT, y);
  });
  context.fillStyle = palette.muted;
  if (node.footer) context.fillText(node.footer, box.x + NAME_LEFT, box.y + rowMiddle(node.rows.length));
  context.font = cssFont(TYPE_FONT);
  context.textAlign = "right";
  node.rows.forEach(({ column }, at) =>
    context.fillText(
      texts[at]!.type + (column.notNull ? "" : "?"),
      box.x + box.width - ROW_PADDING,
      box.y + rowMiddle(at),
    ),
  );
  context.textAlign = "left";
}

function paintTable(brush: Brush, node: TableNode | CollapsedNode, box: Box) {
  const { context, palette, scale } = brush;
  const { color, name } = node.kind === "table" ? node.table : node.group;
  if (scale < SHAPE_SCALE) {
    return paintPlate(brush, box, palette.surface, {
      fill: color ?? palette.edge,
      height: Math.max(HEADER_HEIGHT, 1.5 / scale),
    });
  }
  const font = {
    ...HEADER_FONT,
    size: Math.max(HEADER_FONT.size, Math.min(LEAST_NAME / scale, 48, box.height * 0.7)),
  };
  const height = Math.min(
    box.height,
    scale < TEXT_SCALE ? Math.max(HEADER_HEIGHT, font.size * 1.5) : HEADER_HEIGHT,
  );
  paintPlate(brush, box, palette.surface, { fill: color ?? palette.sunken, height });
  context.font = cssFont(font);
  context.fillStyle = color ? inkOn(color) : palette.ink;
  const room = box.width - 2 * HEADER_PADDING;
  context.fillText(fitText(name, font, room / NARROWEST), box.x + HEADER_PADDING, box.y + height / 2, room);
  if (node.kind === "table") paintRows(brush, node, box, height);
}

function paintNote(brush: Brush, { note, lines }: NoteNode, box: Box) {
  const { context, palette, scale } = brush;
  paintPlate(brush, box, note.color ?? palette.sticky);
  if (scale < TEXT_SCALE) return;
  context.font = cssFont(NOTE_FONT);
  context.fillStyle = note.color ? inkOn(note.color) : palette.ink;
  lines.forEach((line, at) =>
    context.fillText(line, box.x + NOTE_PADDING, box.y + NOTE_PADDING + (at + 0.5) * NOTE_LINE_HEIGHT),
  );
}

export function paintNode(brush: Brush, node: SceneNode, box: Box): void {
  brush.context.textBaseline = "middle";
  if (node.kind === "note") paintNote(brush, node, box);
  else paintTable(brush, node, box);
}

export function paintFrame(brush: Brush, { group }: Frame, { x, y, width, height }: Box): void {
  const { context, palette, scale } = brush;
  context.save();
  context.fillStyle = context.strokeStyle = group.color ?? palette.edge;
  context.lineWidth = Math.max(1, hairline(brush));
  context.beginPath();
  context.roundRect(x, y, width, height, 1.5 * CORNER_RADIUS);
  context.globalAlpha = 0.08;
  context.fill();
  context.globalAlpha = 0.5;
  context.stroke();
  context.globalAlpha = 1;

  const middle = y + FRAME_HEADER / 2;
  context.strokeStyle = palette.muted;
  context.lineWidth = 1.5;
  context.stroke(new Path2D(`M${x + 16} ${middle - 2}l4 4l4 -4`));
  const font = { ...HEADER_FONT, size: Math.min(30, Math.max(HEADER_FONT.size, 11 / scale)) };
  context.font = cssFont(font);
  context.fillStyle = palette.ink;
  context.textBaseline = "middle";
  context.fillText(fitText(group.name, font, width - 48), x + 32, middle);
  context.restore();
}
