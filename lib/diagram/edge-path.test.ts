import { expect, test } from "vitest";
import { edgePath } from "./edge-path";
import { quickRoute } from "./routing/quick-route";

const left = { x: 0, y: 0, width: 200, height: 140 };
const right = { x: 300, y: 100, width: 200, height: 140 };
const end = (node, offsets, mark) => ({ node, offsets, mark });

test("a line has rounded bends, a crow's foot at the many end, and a bar and ring at the optional one", () => {
  const edge = { from: end("a", [75], "many"), to: end("b", [49], "zero-or-one") };
  expect(edgePath(edge, quickRoute(edge, left, right))).toEqual({
    line: "M200 75L242 75Q250 75 250 83L250 141Q250 149 258 149L300 149",
    marks: "M200 70L210 75L200 80M293 144L293 154",
    rings: [{ x: 286.5, y: 149 }],
  });
});

test("a composite key has a bracket to each of its rows, and its line leaves between two rows", () => {
  const edge = { from: end("a", [49, 101], "none"), to: end("b", [49], "none") };
  const { line, marks } = edgePath(edge, quickRoute(edge, left, right));
  expect(marks).toBe("M207 49L207 101M200 49L207 49M200 101L207 101");
  expect(line).toMatch(/^M207 62L/);
});

test("a line from a header to itself is an open loop", () => {
  const edge = { from: end("a", [18], "many"), to: end("a", [18], "one") };
  expect(quickRoute(edge, left, left).map(({ x, y }) => `${x},${y}`)).toEqual([
    "200,26",
    "228,26",
    "228,10",
    "200,10",
  ]);
});
