import { expect, test } from "vitest";
import { pngSize } from "./png-size";

test("an ordinary diagram is drawn at twice its size", () => {
  expect(pngSize({ width: 1200, height: 800 }, "desktop")).toEqual({ width: 2400, height: 1600, scale: 2 });
});

test("a large one shrinks to what a canvas holds, and keeps its shape", () => {
  expect(pngSize({ width: 65_536, height: 400 }, "desktop")).toMatchObject({ width: 16_384, height: 100 });
  expect(pngSize({ width: 16_384, height: 4096 }, "phone")).toMatchObject({ width: 8192, height: 2048 });
  expect(pngSize({ width: 1e9, height: 100 }, "desktop").height).toBe(1);
});
