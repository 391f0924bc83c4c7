import fc from "fast-check";
import { expect, test } from "vitest";
import { anyTables, dbmlOf, sceneOf, tablesOf } from "@/test/diagrams";
import { nodeBoxes } from "../geometry";
import { routeQuality } from "../quality";
import { portOffsets, STUB } from "./quick-route";
import { Router } from "./router";

/** A diagram whose tables can be moved, with the routes as a canvas would keep them. */
function diagramOf(tables, points) {
  const scene = sceneOf(dbmlOf(tables));
  const boxes = nodeBoxes(scene, new Map(points.map(([x, y], index) => [`table:t${index}`, { x, y }])));
  const router = new Router();
  const routes = router.update(scene.edges.values(), boxes);
  const change = (index, box) => {
    boxes.set(`table:t${index}`, { ...boxes.get(`table:t${index}`), ...box });
    const changed = router.update(scene.edges.values(), boxes);
    for (const [id, route] of changed) routes.set(id, route);
    return [...changed.keys()];
  };
  return { scene, boxes, router, routes, change, quality: () => routeQuality(scene, boxes, routes) };
}

function expectWellFormed({ scene, boxes, routes }, stub = 0) {
  for (const edge of scene.edges.values()) {
    const route = routes.get(edge.id);
    expect(route.length % 2).toBe(0);
    expect(
      route
        .slice(1)
        .every((point, index) => (index % 2 ? point.x === route[index].x : point.y === route[index].y)),
    ).toBe(true);
    const [fromOffset, toOffset] = portOffsets(edge);
    for (const [{ node }, offset, port, next] of [
      [edge.from, fromOffset, route[0], route[1]],
      [edge.to, toOffset, route.at(-1), route.at(-2)],
    ]) {
      const { x, y, width } = boxes.get(node);
      expect(port.y).toBe(y + offset);
      expect([x, x + width]).toContain(port.x);
      expect(port.x === x ? x - next.x : next.x - port.x).toBeGreaterThanOrEqual(stub);
    }
  }
}

test("wherever tables are dragged, lines are orthogonal, meet their rows with room for marks, and cross no table", () => {
  // Cells hold the largest table at any of these offsets, with a gutter to spare.
  const jitter = fc.double({ min: 0, max: 60, noNaN: true });
  const spots = fc.uniqueArray(fc.tuple(fc.nat(35), jitter, jitter), {
    minLength: 23,
    maxLength: 23,
    selector: ([cell]) => cell,
  });
  fc.assert(
    fc.property(anyTables(2, 20), spots, (tables, spots) => {
      const points = spots.map(([cell, x, y]) => [
        (cell % 6) * 560 + x - 900,
        Math.floor(cell / 6) * 580 + y - 900,
      ]);
      const diagram = diagramOf(tables, points);
      for (const [index, [x, y]] of points.slice(20).entries()) {
        expectWellFormed(diagram, STUB - 1);
        expect(diagram.quality().throughTables).toBe(0);
        diagram.change(index % tables.length, { x, y });
      }
    }),
    { seed: 4, numRuns: 60 },
  );
});

test("lines find their way between tables that nearly touch", () => {
  const tables = tablesOf(25, (index) => ({ parents: [index * 7 + 3] }));
  const diagram = diagramOf(
    tables,
    tablesOf(25, (index) => [(index % 5) * 200, Math.floor(index / 5) * 104]),
  );
  expectWellFormed(diagram, 7);
  expect(diagram.quality().throughTables).toBe(0);
});

test("tables that lie on one another, or absurdly far apart, still get their lines", () => {
  const tables = tablesOf(5, (index) => ({ parents: [index + 1] }));
  expectWellFormed(
    diagramOf(tables, [
      [0, 0],
      [10, 10],
      [-20, 5],
      [1e12, 0],
      [0, -1e15],
    ]),
  );
});

test("parallel lines take lanes of their own", () => {
  const tables = [{ parents: [1, 2, 3, 4, 5] }, {}, {}, {}, {}, {}];
  const { routes, quality } = diagramOf(tables, [
    [0, 0],
    ...tablesOf(5, (index) => [340, 300 + 110 * index]),
  ]);
  expect(new Set([...routes.values()].map((route) => route[1].x)).size).toBe(5);
  expect(quality()).toMatchObject({ onOtherLines: 0, bends: 10 });
});

test("lines to one column share a trunk", () => {
  const tables = [{}, ...tablesOf(4, () => ({ parents: [0] }))];
  const { routes } = diagramOf(tables, [[0, 0], ...tablesOf(4, (index) => [340, 200 + 140 * index])]);
  expect(new Set([...routes.values()].map((route) => route[1].x)).size).toBe(1);
});

test("a self-reference loops on the side that is free", () => {
  const { routes } = diagramOf(
    [{ parents: [0] }, {}],
    [
      [0, 0],
      [200, 0],
    ],
  );
  expect(Math.max(...routes.get("t0(f0)>t0(id)").map(({ x }) => x))).toBe(0);
});

test("only the lines of a table that moved, and those that it now blocks, are drawn again", () => {
  const tables = [{}, { parents: [0] }, {}, { parents: [2] }, {}];
  const { change, quality } = diagramOf(tables, [
    [0, 0],
    [900, 0],
    [0, 600],
    [900, 600],
    [400, 300],
  ]);
  expect(change(4, {})).toEqual([]);
  expect(change(0, { height: 200 })).toEqual([]);
  expect(change(1, { y: -26 })).toEqual(["t1(f0)>t0(id)"]);
  expect(change(4, { y: 20 })).toEqual(["t1(f0)>t0(id)"]);
  expect(change(4, { height: 700 })).toEqual(["t3(f0)>t2(id)"]);
  expect(quality().throughTables).toBe(0);
});

test("a line that was removed and comes back is reported again", () => {
  const { scene, boxes, router, routes } = diagramOf(
    [{}, { parents: [0] }],
    [
      [0, 0],
      [400, 200],
    ],
  );
  expect(router.update([], boxes).size).toBe(0);
  expect(router.update(scene.edges.values(), boxes)).toEqual(routes);
});
