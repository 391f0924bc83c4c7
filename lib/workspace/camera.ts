import type { Box, Point } from "@/lib/diagram/scene-types";

/** What the canvas lets actions do with its viewport. Points and boxes are in the diagram's coordinates. */
export interface Camera {
  /** Shows all of `box`, or the whole diagram. */
  fit(box?: Box): void;
  /** Brings `box` into view at a readable size, if it is not so already. `gently` puts up with a smaller size. */
  reveal(box: Box, options?: { gently: boolean }): void;
  zoomBy(factor: number): void;
  zoomTo(zoom: number): void;
  panBy(screenDelta: Point): void;
  /** Puts `centre` in the middle of the canvas, at this zoom. */
  lookAt(centre: Point, zoom: number): void;
  /** Where the pointer is, if it is on the canvas. */
  pointer(): Point | undefined;
  /** Where something new belongs: under the pointer if that is on the canvas, or else in the middle. */
  spot(): Point;
  /** Gives the canvas the keyboard. */
  focus(): void;
}
