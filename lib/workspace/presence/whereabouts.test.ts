import fc from "fast-check";
import { expect, test } from "vitest";
import * as Y from "yjs";
import { MAX_PRESENCE_BYTES } from "@/lib/project/protocol";
import { offsetOf, placeAt } from "./text-places";
import { MOST_CARETS, readWhereabouts, writeWhereabouts } from "./whereabouts";

const overTheWire = (whereabouts) => JSON.parse(JSON.stringify(writeWhereabouts(whereabouts)));

const EVERYTHING = {
  hidden: true,
  following: "ann",
  picture: {
    view: "Sales",
    detail: "keys",
    collapsed: ["billing"],
    unfolded: ["events"],
    focus: { tables: ["users"], depth: 2 },
  },
  sight: { x: 10, y: -20, zoom: 0.5, width: 800, height: 600 },
  pointer: { x: 1.5, y: 2 },
  selection: [
    { kind: "table", key: "auth.users" },
    { kind: "reference", key: "orders(user_id)>users(id)" },
    { kind: "column", table: "orders", key: "id" },
  ],
  move: { id: 1, node: "table:users", from: { x: 0, y: 0 }, to: { x: 8, y: 8 } },
  file: "main.dbml",
  carets: { ranges: [{ anchor: [7, 0], head: "end" }], moves: 3 },
  scroll: { top: [7, 4], past: 5, left: 0, height: 700 },
};

test("whereabouts arrive as they were sent", () => {
  expect(readWhereabouts(overTheWire(EVERYTHING))).toEqual(EVERYTHING);
});

test("the largest whereabouts are small enough for the server, and keep the start of the selection", () => {
  const names = Array.from({ length: 5000 }, (_, at) => `注文"明細_${at}`);
  const [id, place] = ["\u0001".repeat(400), [2 ** 32, 2 ** 40]];
  const state = overTheWire({
    ...EVERYTHING,
    picture: {
      view: id,
      detail: "all",
      collapsed: names,
      unfolded: names,
      focus: { tables: names, depth: 1 },
    },
    selection: names.map((key) => ({ kind: "table", key })),
    move: { ...EVERYTHING.move, node: id },
    file: id,
    carets: { ranges: Array(MOST_CARETS).fill({ anchor: place, head: place }), moves: 1 },
  });
  expect(Buffer.byteLength(JSON.stringify(state))).toBeLessThan(MAX_PRESENCE_BYTES - 1000);
  const kept = readWhereabouts(state).selection.map(({ key }) => key);
  expect(kept.length).toBeGreaterThan(1000);
  expect(kept).toEqual(names.slice(0, kept.length));
});

test.each([
  ["pointer", { x: "1", y: 2 }],
  ["pointer", { x: 1e300, y: 2 }],
  ["sight", { ...EVERYTHING.sight, width: 0 }],
  ["picture", { view: 7 }],
  ["move", { ...EVERYTHING.move, to: null }],
  ["carets", { ranges: [{ anchor: [7, -1], head: "end" }], moves: 1 }],
  ["scroll", { ...EVERYTHING.scroll, top: [7] }],
  ["file", ["main.dbml"]],
])("a malformed %s is passed over, and the rest is kept", (part, value) => {
  const state = { ...overTheWire(EVERYTHING), [part]: value };
  expect(readWhereabouts(state)).toEqual({ ...EVERYTHING, [part]: undefined });
});

test("whatever stands in any part of a state, what is read from it is well formed", () => {
  const state = overTheWire(EVERYTHING);
  const spoiled = (value) =>
    value && typeof value === "object" && !Array.isArray(value)
      ? fc.oneof(
          fc.jsonValue(),
          fc.record(Object.fromEntries(Object.entries(value).map(([key, part]) => [key, spoiled(part)]))),
        )
      : fc.oneof(fc.jsonValue(), fc.constant(value));
  fc.assert(
    fc.property(spoiled(state), (sent) => {
      const read = readWhereabouts(JSON.parse(JSON.stringify(sent)));
      expect(readWhereabouts(overTheWire(read))).toEqual(read);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("a place in a text outlives edits around it, and means nothing in another text", () => {
  const [here, there] = [new Y.Doc(), new Y.Doc()];
  const [text, other] = [here.getText("a"), here.getText("b")];
  text.insert(0, "Table users {}");
  const [place, end] = [placeAt(text, 6), placeAt(text, text.length)];
  text.insert(0, "// 🦉\n");
  expect(text.toString().slice(offsetOf(text, place))).toBe("users {}");
  expect(offsetOf(text, end)).toBe(text.length);
  expect(offsetOf(other, place)).toBeUndefined();

  expect(offsetOf(there.getText("a"), place)).toBeUndefined();
  Y.applyUpdate(there, Y.encodeStateAsUpdate(here));
  expect(offsetOf(there.getText("a"), place)).toBe(offsetOf(text, place));
});
