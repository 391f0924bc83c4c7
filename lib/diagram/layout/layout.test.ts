import fc from "fast-check";
import { expect, test } from "vitest";
import { anyTables, dbmlOf, sceneOf, tablesOf } from "@/test/diagrams";
import { boundsOf, nodeBoxes } from "../geometry";
import { layoutQuality, routeQuality } from "../quality";
import { Router } from "../routing/router";
import { layoutScene } from "./layout";

test("every table gets a place, none overlap, frames hold only their own, and lines go around", () => {
  fc.assert(
    fc.property(anyTables(1, 40), fc.constantFrom("all", "keys", "names"), (tables, detail) => {
      const scene = sceneOf(dbmlOf(tables), { detail });
      const positions = layoutScene(scene);
      expect([...positions.keys()].sort()).toEqual([...scene.nodes.keys()].sort());
      expect(layoutQuality(scene, positions)).toMatchObject({ overlapping: 0, intruding: 0 });
      const boxes = nodeBoxes(scene, positions);
      expect(routeQuality(scene, boxes, new Router().update(scene.edges.values(), boxes)).throughTables).toBe(
        0,
      );
    }),
    { seed: 1, numRuns: 25 },
  );
});

test.each([
  ["a chain", 30, (index) => ({ parents: [Math.max(0, index - 1)], columns: 4 })],
  ["a long chain", 200, (index) => ({ parents: [Math.max(0, index - 1)] })],
  ["one hub", 300, () => ({ parents: [0], columns: 5 })],
  ["pairs", 120, (index) => ({ parents: index % 2 ? [index - 1] : [], columns: index % 7 })],
  ["no references", 150, (index) => ({ columns: index % 11 })],
  ["all to all", 16, () => ({ parents: tablesOf(16, (other) => other) })],
  [
    "large groups",
    300,
    (index) => ({ parents: [index >> 1], columns: 3, group: index < 200 ? 0 : index % 3 }),
  ],
])("%s is laid out in the shape of a screen", (_, count, describe) => {
  const scene = sceneOf(dbmlOf(tablesOf(count, describe)));
  const { ratio, ...faults } = layoutQuality(scene, layoutScene(scene));
  expect(faults).toEqual({ overlapping: 0, intruding: 0 });
  expect(ratio).toBeGreaterThan(0.5);
  expect(ratio).toBeLessThan(3);
});

test("related tables stay together, in whatever order they are written", () => {
  // Twelve families of twenty, interleaved, and joined by one line each.
  const scene = sceneOf(
    dbmlOf(tablesOf(240, (index) => ({ parents: [index < 12 ? 0 : index % 12], columns: 4 }))),
  );
  const boxes = nodeBoxes(scene, layoutScene(scene));
  const area = ({ width, height }) => width * height;
  for (let family = 0; family < 12; family++) {
    const members = tablesOf(20, (index) => boxes.get(`table:t${family + 12 * index}`));
    expect(area(boundsOf(members))).toBeLessThan(area(boundsOf(boxes.values())) / 5);
  }
});

test("a child stands to the right of its parent, with a straight line between them", () => {
  const positions = layoutScene(sceneOf(dbmlOf([{ parents: [1] }, { columns: 3 }])));
  const [child, parent] = [positions.get("table:t0"), positions.get("table:t1")];
  expect(child.x).toBeGreaterThan(parent.x);
  expect(child.y).toBe(parent.y - 26);
});

test("tables with no relations read down the columns, by schema and name", () => {
  const names = ["b.t1", "t10", "a.z", "t2", "Apple", "b.a"];
  const positions = layoutScene(sceneOf(names.map((name) => `Table ${name} {\nid int\n}`).join("\n")));
  const inOrder = [...positions].sort(([, a], [, b]) => a.x - b.x || a.y - b.y).map(([id]) => id.slice(6));
  expect(inOrder).toEqual(["Apple", "t2", "t10", "a.z", "b.a", "b.t1"]);
});

test("one schema always gets one layout", () => {
  const text = dbmlOf(fc.sample(anyTables(30, 30), { seed: 2, numRuns: 1 })[0]);
  expect(layoutScene(sceneOf(text))).toEqual(layoutScene(sceneOf(text)));
});

test("an empty schema has an empty layout", () => expect(layoutScene(sceneOf("")).size).toBe(0));
