import { expect, test } from "vitest";
import { openWorkspace } from "@/test/workspace";
import { badgesOf } from "./badges";

const SOURCE = `Table users {\n  id int [pk]\n  email text\n}
Table orders {\n  id int [pk]\n  user_id int [ref: > users.id]\n}
TableGroup sales {\n  orders\n}\n`;
const THREADS = [
  { id: "table", element: { kind: "table", key: "users" } },
  { id: "column", element: { kind: "column", table: "users", key: "email" } },
  { id: "line", element: { kind: "reference", key: "orders(user_id)>users(id)" } },
];

const STILL = { othersDrags: [] };

async function stateWith(changes) {
  const workspace = await openWorkspace(SOURCE);
  workspace.set(changes);
  await workspace.settled();
  return workspace.state;
}

test.each([
  ["each has its own", {}, 1, ["table: table", "column: column", "reference: line"]],
  ["a hidden column's is its table's", { detail: "keys" }, 1, ["table: table,column", "reference: line"]],
  ["further out, only tables have them", {}, 0.3, ["table: table,column", "table: line"]],
  [
    "a collapsed group has its tables'",
    { collapsed: new Set(["sales"]) },
    0.3,
    ["table: table,column", "group: line"],
  ],
])("%s", async (_, changes, zoom, expected) => {
  const badges = badgesOf(await stateWith(changes), THREADS, zoom, STILL);
  expect(badges.map(({ elements, threads }) => `${elements.map(({ kind }) => kind)}: ${threads}`)).toEqual(
    expected,
  );
});

test("far out, the badges of neighbouring tables become one", async () => {
  const state = await stateWith({});
  const boxes = new Map([...state.boxes].map(([id, box], at) => [id, { ...box, x: at * 300, y: 0 }]));
  expect(badgesOf({ ...state, boxes }, THREADS, 0.02, STILL)).toMatchObject([
    { elements: [{ key: "users" }, { key: "orders" }], threads: ["table", "column", "line"] },
  ]);
});

test("badges move with what is dragged, here or by someone else", async () => {
  const state = await stateWith({});
  const drag = { nodes: new Set(state.boxes.keys()), offset: { x: 40, y: -10 } };
  for (const drags of [{ ...STILL, drag }, { othersDrags: [drag] }])
    expect(badgesOf(state, THREADS, 1, drags).map(({ at }) => at)).toEqual(
      badgesOf(state, THREADS, 1, STILL).map(({ at }) => ({ x: at.x + 40, y: at.y - 10 })),
    );
});
