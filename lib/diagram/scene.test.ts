import { describe, expect, test } from "vitest";
import { Analyzer } from "@/lib/dbml/analyzer";
import { sceneOf, schemaOf } from "@/test/diagrams";
import { frameBox, nodeBoxes } from "./geometry";
import { buildScene } from "./scene";

const SHOP = `
Table users {
  id int [pk]
  email text [unique]
  bio text
}
Table shop.orders {
  id int [pk]
  total int
  user_id int [not null, ref: > users.id]
}
Table shop.lines {
  order_id int [ref: > shop.orders.id]
  packer_id int [ref: > users.id]
}
Table logs {
  at date
}
TableGroup Sales {
  shop.orders
  shop.lines
}
Note hello {
  'Hi'
}
`;

const idsOf = (scene) => [...scene.nodes.keys()];
const endsOf = (scene) => [...scene.edges.values()].map(({ from, to }) => `${from.node} > ${to.node}`);

test("a line meets each table at the row of its column", () => {
  expect(sceneOf(SHOP).edges.get("shop.orders(user_id)>users(id)")).toMatchObject({
    from: { node: "table:shop.orders", offsets: [101] },
    to: { node: "table:users", offsets: [49] },
  });
});

test("at the keys level, other columns are counted; at the names level, lines meet the header", () => {
  const users = sceneOf(SHOP, { detail: "keys" }).nodes.get("table:users");
  expect(users.rows.map(({ column }) => column.name)).toEqual(["id", "email"]);
  expect(users).toMatchObject({ footer: "1 more column", height: 36 + 3 * 26 });
  const names = sceneOf(SHOP, { detail: "names" });
  expect(names.nodes.get("table:users").height).toBe(36);
  expect([...names.edges.values()].map(({ from }) => from.offsets)).toEqual([[18], [18], [18]]);
});

test.each([
  [">", "not null", "many", "one"],
  [">", "null", "many", "zero-or-one"],
  ["?>", "not null", "zero-or-many", "one"],
  [">?", "null", "one-or-many", "zero-or-one"],
  ["-", "not null", "one", "one"],
  ["?-?", "null", "zero-or-one", "zero-or-one"],
  ["<>", "null", "many", "many"],
  ["?<>", "null", "zero-or-many", "one-or-many"],
])("%s from a %s column is drawn from %s to %s", (operator, nullability, from, to) => {
  const scene = sceneOf(
    `Table a {\nb_id int [${nullability}, ref: ${operator} b.id]\n}\nTable b {\nid int [pk]\n}`,
  );
  const [edge] = scene.edges.values();
  expect({ [edge.from.node]: edge.from.mark, [edge.to.node]: edge.to.mark }).toEqual({
    "table:a": from,
    "table:b": to,
  });
});

test.each([
  ["Tables { logs }\nTableGroups { Sales }", ["table:shop.orders", "table:shop.lines", "table:logs"]],
  ["Schemas { public }\nNotes { hello }", ["table:users", "table:logs", "note:hello"]],
  ["Tables { * }", ["table:users", "table:shop.orders", "table:shop.lines", "table:logs"]],
])("a view shows the union of what it lists: %j", (body, ids) => {
  expect(idsOf(sceneOf(`${SHOP}\nDiagramView v {\n${body}\n}`, { view: "v" }))).toEqual(ids);
});

test("a selection keeps its nodes, the tables of its groups, and the lines among them", () => {
  const scene = sceneOf(SHOP, { only: new Set(["group:Sales", "table:logs"]) });
  expect(idsOf(scene)).toEqual(["table:shop.orders", "table:shop.lines", "table:logs"]);
  expect(endsOf(scene)).toEqual(["table:shop.lines > table:shop.orders"]);
});

test("a collapsed group stands at the top left of its tables, and takes their lines as one", () => {
  const positions = new Map([
    ["table:shop.orders", { x: 500, y: 0 }],
    ["table:shop.lines", { x: 100, y: 300 }],
  ]);
  const scene = sceneOf(SHOP, { collapsed: new Set(["Sales"]) });
  expect(idsOf(scene)).toEqual(["table:users", "group:Sales", "table:logs", "note:hello"]);
  expect(endsOf(scene)).toEqual(["group:Sales > table:users"]);
  expect(scene.frames).toEqual([]);
  expect([...nodeBoxes(scene, positions)]).toMatchObject([["group:Sales", { x: 100, y: 0 }]]);
  const open = sceneOf(SHOP);
  expect(frameBox(open.frames[0], nodeBoxes(open, positions))).toMatchObject({ x: 68, y: -44 });
});

describe("partitions", () => {
  function partitioned(parents, withOwnReference = false) {
    const table = (name, ref) => `Table ${name} {\nuser_id int${ref ? " [ref: > users.id]" : ""}\n}`;
    const parts = Object.keys(parents)
      .filter((name) => name !== "pay")
      .map((name) => table(name, true));
    const schema = schemaOf(
      ["Table users {\nid int\n}", table("pay", withOwnReference), ...parts].join("\n"),
    );
    const tables = schema.tables.map((table) =>
      parents[table.name]
        ? { ...table, partitionOf: { parent: { name: parents[table.name] }, bound: "DEFAULT" } }
        : table,
    );
    return { ...schema, tables };
  }

  test.each([false, true])(
    "fold under their parent, with one line for all (parent has its own: %s)",
    (own) => {
      const scene = buildScene(partitioned({ a: "pay", b: "pay", b1: "b" }, own), {});
      expect(idsOf(scene)).toEqual(["table:users", "table:pay"]);
      expect(scene.nodes.get("table:pay")).toMatchObject({
        footer: "2 partitions",
        rows: [{ foreign: true }],
      });
      expect(endsOf(scene)).toEqual(["table:pay > table:users"]);
    },
  );

  test("unfold one level at a time, each with a dashed line to its parent", () => {
    const scene = buildScene(partitioned({ a: "pay", b: "pay", b1: "b" }), { unfolded: new Set(["pay"]) });
    expect(idsOf(scene)).toEqual(["table:users", "table:pay", "table:a", "table:b"]);
    expect(scene.edges.get("partition:b")).toMatchObject({ to: { node: "table:pay" }, dashed: true });
  });

  test("that are each other's parents do not both vanish", () => {
    expect(buildScene(partitioned({ pay: "a", a: "pay" }), {}).nodes.size).toBe(2);
  });
});

test("after a keystroke, all that did not change is the same object", () => {
  const analyzer = new Analyzer();
  const after = (text, previous) => {
    analyzer.setFile("main.dbml", text);
    return buildScene(analyzer.analyze().schema, {}, previous);
  };
  const before = after(SHOP);
  const text = SHOP.replace("total int", "total int\ntax int");
  const scene = after(text, before);
  const changed = (kind) =>
    [...scene[kind]].filter(([id, value]) => before[kind].get(id) !== value).map(([id]) => id);
  expect(changed("nodes")).toEqual(["table:shop.orders"]);
  expect(changed("edges")).toEqual(["shop.orders(user_id)>users(id)"]);
  expect(scene).toEqual(sceneOf(text));
  // A reference written elsewhere changes a table that is itself untouched.
  expect(after(`${text}\nRef: logs.at > users.id`, scene).nodes.get("table:logs").rows[0].foreign).toBe(true);
});
