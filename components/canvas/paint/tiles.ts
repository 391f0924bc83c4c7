import { boundsOf, grown, overlaps } from "@/lib/diagram/geometry";
import type { Box } from "@/lib/diagram/scene-types";
import { visibleBox, type Viewport } from "../viewport";

/** In device pixels. */
const TILE = 512;
/** Tiles this far out of view are kept, for a pan that turns back. */
const KEPT_TILES = 2;
/** While zooming, tiles are stretched by up to this factor before they are painted again. */
const MOST_STRETCH = 1.8;

interface Tile {
  readonly canvas: HTMLCanvasElement;
  readonly area: Box;
  /** The part that is out of date. */
  stale?: Box;
}

export type PaintArea = (context: CanvasRenderingContext2D, area: Box, scale: number) => void;

/** A picture of the diagram in squares. A pan only moves them, and an edit repaints only what it touches. */
export class Tiles {
  private readonly tiles = new Map<string, Tile>();
  private zoom = 1;
  private density = 1;

  constructor(
    private readonly layer: HTMLElement,
    private readonly paint: PaintArea,
  ) {}

  clear(): void {
    this.tiles.clear();
    this.layer.replaceChildren();
  }

  invalidate(areas: readonly Box[]): void {
    for (const tile of this.tiles.values()) {
      const touching = areas.filter((area) => overlaps(area, tile.area));
      if (touching.length) tile.stale = boundsOf(tile.stale ? [tile.stale, ...touching] : touching);
    }
  }

  /** Moves the tiles to where the viewport has the diagram. This is cheap enough for every pointer event. */
  follow({ x, y, zoom }: Viewport): void {
    const snap = (value: number) => Math.round(value * this.density) / this.density;
    this.layer.style.transform = `translate(${snap(x)}px, ${snap(y)}px) scale(${zoom / this.zoom})`;
  }

  /** Paints what is in view and missing or stale. */
  show(viewport: Viewport, { mayStretch }: { mayStretch: boolean }): void {
    const stretch = Math.max(viewport.zoom / this.zoom, this.zoom / viewport.zoom);
    if (this.density !== devicePixelRatio || stretch > (mayStretch && this.tiles.size ? MOST_STRETCH : 1)) {
      this.clear();
      [this.zoom, this.density] = [viewport.zoom, devicePixelRatio];
    }
    this.follow(viewport);
    const side = TILE / (this.zoom * this.density);
    const visible = visibleBox(viewport);
    const kept = grown(visible, KEPT_TILES * side);
    for (const [key, { canvas, area }] of this.tiles) {
      if (overlaps(area, kept)) continue;
      canvas.remove();
      this.tiles.delete(key);
    }
    for (let column = Math.floor(visible.x / side); column * side < visible.x + visible.width; column++) {
      for (let row = Math.floor(visible.y / side); row * side < visible.y + visible.height; row++) {
        this.refresh(this.tiles.get(`${column},${row}`) ?? this.add(column, row, side));
      }
    }
  }

  private add(column: number, row: number, side: number): Tile {
    const canvas = Object.assign(document.createElement("canvas"), { width: TILE, height: TILE });
    const size = TILE / this.density;
    canvas.style.cssText = `position:absolute;left:${column * size}px;top:${row * size}px;width:${size}px;height:${size}px`;
    const area = { x: column * side, y: row * side, width: side, height: side };
    const tile = { canvas, area, stale: area };
    this.layer.append(canvas);
    this.tiles.set(`${column},${row}`, tile);
    return tile;
  }

  private refresh(tile: Tile) {
    const { canvas, area, stale } = tile;
    if (!stale) return;
    tile.stale = undefined;
    const scale = this.zoom * this.density;
    // Whole pixels, with two to spare for the soft edges of what was there.
    const pixel = (value: number, spare: number) =>
      Math.min(TILE, Math.max(0, Math.round(value * scale) + spare));
    const [left, top] = [pixel(stale.x - area.x, -2), pixel(stale.y - area.y, -2)];
    const width = pixel(stale.x + stale.width - area.x, 2) - left;
    const height = pixel(stale.y + stale.height - area.y, 2) - top;
    const context = canvas.getContext("2d", { alpha: false })!;
    context.save();
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
    context.setTransform(scale, 0, 0, scale, -area.x * scale, -area.y * scale);
    this.paint(
      context,
      { x: area.x + left / scale, y: area.y + top / scale, width: width / scale, height: height / scale },
      scale,
    );
    context.restore();
  }
}
