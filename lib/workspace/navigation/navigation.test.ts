import { describe, expect, it } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { joinPaths } from "@/lib/schema/reference-graph";
import { addressQuery, parseAddress } from "./address";
import { joinSql } from "./join-sql";
import { outlineRows } from "./outline";
import { searchSchema } from "./search";

const { schema } = readDbml([
  {
    name: "main.dbml",
    text: `
Table auth.user { id int [pk] }
Table user {
  id int [pk]
  login_id int [ref: > auth.user.id]
}
Table order_items {
  user_id int [ref: > user.id, note: 'Who pays the invoice']
  "odd \\"one\\"" int [ref: > tags.id]
}
Table tags { id int [pk] }
Enum mood { happy }
TableGroup sales { order_items }
Note plan { 'Split the invoice later' }
`,
  },
]);

describe("search", () => {
  const labels = (query) => searchSchema(schema, query, 10).map(({ label }) => label);

  it("puts a table before a column, and takes a few letters of a name", () => {
    expect(labels("USER")).toEqual(["auth.user", "user", "order_items.user_id"]);
    expect(labels("oitm")).toEqual(["order_items"]);
    expect(labels("tags.id")).toEqual(["tags.id"]);
  });

  it("finds words in notes and values in enums", () => {
    expect(labels("invoice")).toEqual(["order_items.user_id", "plan"]);
    expect(labels("happy")).toEqual(["mood"]);
  });
});

it("outlines by schema or by group, and a filter opens closed sections", () => {
  const rows = (by, filter, closed = []) =>
    outlineRows(schema, { by, filter, closed: new Set(closed) }).map(
      (row) => row.label ?? `# ${row.heading}`,
    );
  expect(rows("schema", "", ["schema:", "enums", "notes"])).toEqual([
    "# auth",
    "user",
    "# public",
    "# Enums",
    "# Sticky notes",
  ]);
  expect(rows("group", "er", ["ungrouped"])).toEqual([
    "# sales",
    "order_items",
    "# No group",
    "auth.user",
    "user",
  ]);
});

it("writes a join path as SQL, quoted for the engine, with an alias for a name that comes twice", () => {
  const [path] = joinPaths(schema, "tags", "auth.user", 1);
  expect(joinSql("tags", path)).toBe(`SELECT *
FROM tags
JOIN order_items ON order_items."odd ""one""" = tags.id
JOIN "user" ON "user".id = order_items.user_id
JOIN auth."user" user_2 ON user_2.id = "user".login_id;
`);
  expect(joinSql("tags", path.slice(0, 1), "mysql")).toContain('`order_items`.`odd "one"` = `tags`.`id`');
});

it.each([
  { view: "", detail: "all", selection: [] },
  {
    view: "a&b =",
    detail: "keys",
    selection: [
      { kind: "table", key: "auth.user" },
      { kind: "note", key: "#1" },
    ],
  },
  { view: "", detail: "all", selection: [{ kind: "column", table: "user", key: "id" }] },
])("reads back the address of %j", (address) => {
  expect(parseAddress(addressQuery(address))).toEqual(address);
});
