import type { Box, Size } from "../scene-types";

/** Puts each size in turn at the highest free place, and then the leftmost, in a strip of this width. */
export function packSkyline(sizes: readonly Size[], stripWidth: number, gap: number): Box[] {
  // The skyline's steps: step i starts at lefts[i], and is free from floors[i] down.
  const lefts = [0];
  const floors = [0];
  return sizes.map(({ width, height }) => {
    let best = 0;
    let y = Infinity;
    for (let step = 0; step < lefts.length && (step === 0 || lefts[step]! + width <= stripWidth); step++) {
      const right = lefts[step]! + width + gap;
      let floor = 0;
      for (let under = step; under < lefts.length && lefts[under]! < right && floor < y; under++)
        floor = Math.max(floor, floors[under]!);
      if (floor < y) {
        best = step;
        y = floor;
      }
    }
    const x = lefts[best]!;
    const right = x + width + gap;
    let end = best;
    while (end < lefts.length && lefts[end]! <= right) end++;
    lefts.splice(best, end - best, x, right);
    floors.splice(best, end - best, y + height + gap, floors[end - 1]!);
    return { x, y, width, height };
  });
}
