import { centreOf } from "@/lib/diagram/geometry";
import type { Box, Point, Size } from "@/lib/diagram/scene-types";

/** React Flow's transform: a point of the diagram is on the canvas at `point * zoom + (x, y)`. */
export interface Transform extends Point {
  readonly zoom: number;
}

export type Viewport = Transform & Size;

export const MIN_ZOOM = 0.002;
export const MAX_ZOOM = 2.5;
export const READABLE_ZOOM = 0.6;
/** Room for the controls that float over the canvas. */
const MARGIN = { side: 24, top: 48, bottom: 116 };

export const clampZoom = (zoom: number, most = MAX_ZOOM) => Math.min(most, Math.max(MIN_ZOOM, zoom));

export const toDiagram = ({ x, y, zoom }: Transform, point: Point): Point => ({
  x: (point.x - x) / zoom,
  y: (point.y - y) / zoom,
});

export const toCanvas = ({ x, y, zoom }: Transform, point: Point): Point => ({
  x: point.x * zoom + x,
  y: point.y * zoom + y,
});

export function visibleBox(viewport: Viewport): Box {
  const { width, height, zoom } = viewport;
  return { ...toDiagram(viewport, { x: 0, y: 0 }), width: width / zoom, height: height / zoom };
}

export function centredOn({ width, height }: Size, point: Point, zoom: number): Transform {
  return { x: Math.round(width / 2 - point.x * zoom), y: Math.round(height / 2 - point.y * zoom), zoom };
}

export function fitting(size: Size, box: Box): Transform {
  const across = (size.width - 2 * MARGIN.side) / box.width;
  const down = (size.height - MARGIN.top - MARGIN.bottom) / box.height;
  const clear = { width: size.width, height: size.height + MARGIN.top - MARGIN.bottom };
  return centredOn(clear, centreOf(box), clampZoom(Math.min(across, down), 1));
}

/** The transform that shows `box`, or nothing if it can be read where it is. */
export function revealing(viewport: Viewport, box: Box, leastZoom: number): Transform | undefined {
  const fitted = fitting(viewport, box);
  const { x, y, zoom, width, height } = viewport;
  const corner = toCanvas(viewport, box);
  const overflow = (start: number, length: number, least: number, most: number) =>
    start < least ? least - start : Math.max(least - start, Math.min(0, most - start - length * zoom));
  if (zoom >= Math.min(leastZoom, fitted.zoom)) {
    if (!overflow(corner.x, box.width, 0, width) && !overflow(corner.y, box.height, 0, height))
      return undefined;
    const dx = overflow(corner.x, box.width, MARGIN.side, width - MARGIN.side);
    const dy = overflow(corner.y, box.height, MARGIN.top, height - MARGIN.bottom);
    // A small step keeps one's bearings. After a long one there are none to keep.
    if (zoom <= fitted.zoom && Math.hypot(dx, dy) < box.width * zoom + 100)
      return { x: x + dx, y: y + dy, zoom };
  }
  return centredOn(viewport, centreOf(box), zoom >= leastZoom ? Math.min(zoom, fitted.zoom) : fitted.zoom);
}
