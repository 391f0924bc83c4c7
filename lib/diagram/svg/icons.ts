import { element } from "./markup";

const ring = (x: number, y: number, radius: number) =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;

/** Strokes in a square of ICON_SIZE, for SVG and for Path2D. */
export const ICON_PATHS = {
  primary: `${ring(4.5, 9.5, 2.75)}M6.5 7.5L12 2M10.5 3.5L12.3 5.3M8.5 5.5L9.8 6.8`,
  foreign: "M5.5 4H4a3 3 0 0 0 0 6H5.5M8.5 4H10a3 3 0 0 1 0 6H8.5M4.75 7H9.25",
  unique: "M7 3.25L10.75 7L7 10.75L3.25 7Z",
  note: "M3 3.5H11V9.25H6.5L4.5 11.25V9.25H3Z",
};

export function icon(name: keyof typeof ICON_PATHS, x: number, y: number, stroke: string): string {
  const transform = `translate(${Math.round(x)} ${Math.round(y)})`;
  return element("path", {
    d: ICON_PATHS[name],
    transform,
    fill: "none",
    stroke,
    "stroke-width": name === "note" ? 1 : 1.25,
  });
}
