import fc from "fast-check";
import { expect, test } from "vitest";
import { anyTables, dbmlOf, sceneOf, tablesOf } from "@/test/diagrams";
import { layoutQuality } from "../quality";
import { layoutScene } from "./layout";
import { freeSpotNear, placeMissing } from "./place";

const at = (...points) => new Map(points.map(([x, y], index) => [`table:t${index}`, { x, y }]));
const qualityWith = (scene, positions) =>
  layoutQuality(scene, new Map([...positions, ...placeMissing(scene, positions)]));

test("new tables, few or many, get a free place, and no other is given one", () => {
  fc.assert(
    fc.property(anyTables(2, 30), fc.nat(), (tables, seed) => {
      const scene = sceneOf(dbmlOf(tables));
      const kept = 1 + (seed % (tables.length - 1));
      const ids = [...scene.nodes.keys()];
      const positions = layoutScene({ ...scene, nodes: new Map([...scene.nodes].slice(0, kept)) });
      expect([...placeMissing(scene, positions).keys()].sort()).toEqual(ids.slice(kept).sort());
      expect(qualityWith(scene, positions).overlapping).toBe(0);
    }),
    { seed: 3, numRuns: 25 },
  );
});

test("a new table lands beside its parent, level with the key", () => {
  const scene = sceneOf(dbmlOf([{}, {}, { parents: [0] }]));
  expect(placeMissing(scene, at([5000, 3000], [0, 0]))).toEqual(
    new Map([["table:t2", { x: 5284, y: 2974 }]]),
  );
});

test("a new table stays out of a group that is not its own", () => {
  const scene = sceneOf(dbmlOf([{ group: 0 }, { group: 0 }, { parents: [0] }]));
  expect(qualityWith(scene, at([0, 0], [900, 600])).intruding).toBe(0);
});

test("a new member joins its group, on the side where the frame takes in no stranger", () => {
  const scene = sceneOf(dbmlOf([{ group: 0 }, { group: 0 }, {}, {}, { group: 0, parents: [3] }]));
  const positions = at([0, 0], [0, 110], [300, 110], [4000, 0]);
  const { x, y } = placeMissing(scene, positions).get("table:t4");
  expect(Math.hypot(x, y)).toBeLessThan(400);
  expect(qualityWith(scene, positions).intruding).toBe(0);
});

test("tables typed one after another fill a screen, not a strip", () => {
  const positions = new Map();
  const sceneWith = (count) => sceneOf(dbmlOf(tablesOf(count, () => ({ columns: 4 }))));
  for (let count = 1; count <= 25; count++)
    for (const [id, point] of placeMissing(sceneWith(count), positions)) positions.set(id, point);
  const { ratio, overlapping } = layoutQuality(sceneWith(25), positions);
  expect(overlapping).toBe(0);
  expect(ratio).toBeGreaterThan(1);
  expect(ratio).toBeLessThan(3);
});

test("with no position that applies, the whole diagram is laid out", () => {
  const scene = sceneOf(dbmlOf([{}, { parents: [0] }]));
  expect(placeMissing(scene, new Map([["table:gone", { x: 1, y: 1 }]]))).toEqual(layoutScene(scene));
});

test("a free spot is the point itself, or the nearest place clear of what is there", () => {
  const size = { width: 200, height: 100 };
  expect(freeSpotNear({ x: 10, y: 20 }, size, [])).toEqual({ x: 10, y: 20 });
  expect(freeSpotNear({ x: 10, y: 20 }, size, [{ x: 0, y: 0, ...size }])).toEqual({ x: 10, y: 148 });
});
