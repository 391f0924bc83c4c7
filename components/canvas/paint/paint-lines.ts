import { edgePath, RING_RADIUS } from "@/lib/diagram/edge-path";
import { overlaps, spanOf } from "@/lib/diagram/geometry";
import type { Box } from "@/lib/diagram/scene-types";
import type { Line } from "@/lib/workspace/state";
import { hairline, type Brush } from "./brush";

/** Below this scale, marks and rounded corners are smaller than a pixel or two. */
const MARKS_SCALE = 0.2;
const [WIDTH, LIT_WIDTH] = [1.25, 1.75];
const FAINTEST = 0.25;
const DASHES = [5, 4];

const shapes = new WeakMap<Line, { line: Path2D; marks: Path2D; rings: Path2D }>();

function shapeOf(line: Line) {
  let shape = shapes.get(line);
  if (!shape) {
    const path = edgePath(line.edge, line.route);
    shape = { line: new Path2D(path.line), marks: new Path2D(path.marks), rings: new Path2D() };
    for (const { x, y } of path.rings) {
      shape.rings.moveTo(x + RING_RADIUS, y);
      shape.rings.arc(x, y, RING_RADIUS, 0, 2 * Math.PI);
    }
    shapes.set(line, shape);
  }
  return shape;
}

export function crosses({ route }: Line, area: Box): boolean {
  for (let at = 1; at < route.length; at++)
    if (overlaps(spanOf(route[at - 1]!, route[at]!), area)) return true;
  return false;
}

/** `lit` is the colour in which the lines stand out, if they do. */
export function paintLines(brush: Brush, lines: readonly Line[], { lit }: { lit?: string } = {}): void {
  const { context, palette, scale } = brush;
  context.save();
  context.strokeStyle = lit ?? palette.edge;
  context.lineWidth = Math.max(lit ? LIT_WIDTH : WIDTH, hairline(brush));
  // A line that should be thinner than a pixel is fainter instead.
  if (!lit) context.globalAlpha = Math.min(1, FAINTEST + WIDTH * scale);
  if (scale < MARKS_SCALE) {
    context.beginPath();
    for (const { route } of lines)
      route.forEach(({ x, y }, at) => (at ? context.lineTo(x, y) : context.moveTo(x, y)));
    context.stroke();
  } else {
    context.fillStyle = palette.canvas;
    for (const line of lines) {
      const shape = shapeOf(line);
      if (!lit) context.strokeStyle = line.edge.reference?.color ?? palette.edge;
      if (line.edge.dashed) context.setLineDash(DASHES);
      context.stroke(shape.line);
      if (line.edge.dashed) context.setLineDash([]);
      context.stroke(shape.marks);
      context.fill(shape.rings);
      context.stroke(shape.rings);
    }
  }
  context.restore();
}
