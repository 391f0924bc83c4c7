import type { Font } from "@/lib/diagram/metrics";
import type { Palette } from "@/lib/diagram/palette";

/** A context that draws in the diagram's coordinates. */
export interface Brush {
  readonly context: CanvasRenderingContext2D;
  readonly palette: Palette;
  /** Device pixels to one of the diagram's. */
  readonly scale: number;
}

const FAMILIES = { sans: '"Inter Variable", sans-serif', mono: '"JetBrains Mono Variable", monospace' };

export const cssFont = ({ family, size, weight }: Font) => `${weight} ${size}px ${FAMILIES[family]}`;

/** A stroke under one device pixel wide is drawn many times faster than any other. */
export const hairline = ({ scale }: Brush) => 0.99 / scale;
