import { expect, test } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { nodeBoxes, overlaps } from "@/lib/diagram/geometry";
import { buildScene } from "@/lib/diagram/scene";
import { FACETS } from "@/test/formats/facets";
import { checkMutations, checkRoundTrip, checkSavedForms } from "@/test/formats/laws";
import { tableSize } from "./cards";
import { readDrawdb } from "./read/read";
import { writeDrawdb } from "./write/write";

const field = (id, name, more?) => ({ id, name, type: "INTEGER", default: "", increment: false, ...more });
const key = { primary: true, unique: true, increment: true };
const link = {
  startTableId: "b",
  startFieldId: "k",
  endTableId: 0,
  endFieldId: 0,
  cardinality: "many_to_one",
};
const DIAGRAM = {
  title: "Zoo",
  database: "postgresql",
  tables: [
    {
      id: 0,
      name: "keepers",
      x: 100,
      y: 100,
      comment: "Café staff",
      color: "#ff4f81",
      fields: [field(0, "id", key), field(1, "shift", { type: "SHIFT", default: "day" })],
    },
    {
      id: "b",
      name: "pens",
      x: 600,
      y: 140,
      color: "#175e7a",
      locked: true,
      fields: [
        field("i", "id", key),
        field("k", "keeper_id", { check: "keeper_id > 0" }),
        field("s", "spot", { type: "SPOT" }),
      ],
    },
  ],
  relationships: [{ ...link, deleteConstraint: "Set null" }],
  notes: [{ id: 0, x: 100, y: 500, title: "To do", content: "Feed", color: "#fcf7ac", height: 88 }],
  subjectAreas: [{ id: 0, name: "Staff", x: 50, y: 50, width: 400, height: 300, color: "#32c9b0" }],
  enums: [{ name: "Shift", values: ["day", "night"] }],
  types: [{ name: "spot", comment: "It's where", fields: [{ name: "lat", type: "NUMERIC", size: "8,5" }] }],
};
const TEXT = JSON.stringify(DIAGRAM, null, 2);
const readText = (text) => readDrawdb([{ name: "a.json", text }]);
const read = (changes) => readText(JSON.stringify({ ...DIAGRAM, ...changes }));
const write = (schema, positions?) => writeDrawdb(schema, { options: {}, positions }).files[0].content;
const overlapping = (boxes) => boxes.filter((a) => boxes.some((b) => a !== b && overlaps(a, b)));

test("areas, notes, colours and places are read, and written back", () => {
  const { schema, positions, diagnostics } = readText(TEXT);
  expect(diagnostics).toEqual([]);
  expect(schema.groups).toEqual([{ name: "Staff", color: "#32c9b0", tables: [{ name: "keepers" }] }]);
  expect(schema.stickyNotes).toEqual([{ name: "To do", text: "Feed" }]);
  expect(schema.tables.map((it) => [it.color, it.settings])).toEqual([
    ["#ff4f81", undefined],
    [undefined, { drawdb_locked: "true" }],
  ]);
  expect(schema.sqlObjects[0].sql).toBe(
    "CREATE TYPE spot AS (lat numeric(8,5));\nCOMMENT ON TYPE spot IS 'It''s where'",
  );
  expect(Object.fromEntries(positions)).toEqual({
    "table:keepers": { x: 100, y: 100 },
    "table:pens": { x: 600, y: 140 },
    "note:To do": { x: 100, y: 500 },
  });
  expect(readText(write(schema, positions))).toEqual({ schema, positions, diagnostics });
});

test.each([
  [{ type: "INT", size: 255, values: ["a"] }, "int", undefined],
  [{ type: "TEXT", size: 65535, default: "7" }, "text", "string 7"],
  [{ type: "DECIMAL", size: "10, 2", default: 0 }, "decimal(10,2)", "number 0"],
  [{ type: "BIGINT", unsigned: true, default: "NULL" }, "bigint unsigned", "null null"],
  [{ type: "ENUM", values: ["a", "it's"], default: "'a'" }, "enum('a','it''s')", "string a"],
  [{ type: "VARCHAR", size: 9, isArray: true }, "varchar(9)[]", undefined],
  [{ type: "BOOLEAN", default: false }, "boolean", "boolean false"],
  [{ type: "TIMESTAMP", size: 255, default: "now()" }, "timestamp", "expression now()"],
  [{ type: "DATE", default: "2020-01-01" }, "date", "string 2020-01-01"],
])("the field %j is a %s", (given, spelling, value) => {
  const [column] = read({ database: "generic", tables: [{ name: "t", fields: [field(0, "c", given)] }] })
    .schema.tables[0].columns;
  expect([column.type.spelling, column.default && `${column.default.kind} ${column.default.value}`]).toEqual([
    spelling,
    value,
  ]);
});

const backwards = { startTableId: 0, startFieldId: 0, endTableId: "b", endFieldId: "k" };
test.each([
  ["Many to one", link, "many-to-one"],
  ["Viele zu eins", link, "many-to-one"],
  ["one_to_many", backwards, "many-to-one"],
  ["One to many", link, "many-to-one"],
  ["一对多", backwards, "many-to-one"],
  ["Один к одному", link, "one-to-one"],
  ["one_to_one", backwards, "one-to-one"],
  ["?", backwards, "many-to-one"],
])("with %s, the foreign key is on the end that can hold it", (cardinality, ends, expected) => {
  const { references } = read({ relationships: [{ ...ends, cardinality }] }).schema;
  expect(references).toMatchObject([{ from: { columns: ["keeper_id"] }, cardinality: expected }]);
});

test("a relationship to a deleted field costs only itself", () => {
  const { schema, diagnostics } = read({
    relationships: undefined,
    references: [{ ...link, endFieldId: 7 }, link],
  });
  expect(schema.references).toHaveLength(1);
  expect(diagnostics).toMatchObject([
    { message: 'A relationship is left out. "keepers" has no field with the id 7.' },
  ]);
});

test("a table has its parent's columns, and a circle of parents is reported", () => {
  const tables = (inherits) => [
    { name: "a", fields: [field(0, "x")], inherits },
    { name: "b", fields: [field(0, "y")], inherits: ["a"] },
  ];
  expect(read({ tables: tables([]), relationships: [] }).schema.tables[1].columns).toMatchObject([
    { name: "x", inherited: true },
    { name: "y" },
  ]);
  expect(read({ tables: tables(["b"]), relationships: [] }).diagnostics).toHaveLength(2);
});

test("wider cards move apart and stay in rows and columns, and a pile gives no places", () => {
  const grid = (step) =>
    [0, 1, 2, 3].map((at) => ({
      name: `t${at}`,
      x: (at % 2) * step,
      y: (at >> 1) * step,
      fields: [field(0, "a_long_name".repeat(at ? 1 : 5))],
    }));
  const { schema, positions } = read({ tables: grid(250), notes: [] });
  expect(overlapping([...nodeBoxes(buildScene(schema, {}), positions).values()])).toEqual([]);
  expect(positions.get("table:t1").x).toBeGreaterThan(250);
  expect(positions.get("table:t3")).toEqual({ x: positions.get("table:t1").x, y: 250 });
  expect(read({ tables: grid(0), notes: [] }).positions).toBeUndefined();
});

test("drawDB's taller cards do not overlap, and composite references and groups come back", () => {
  const text = `Table a [headercolor: #f00] {\n x int\n y int\n indexes {\n (x, y) [pk]\n }\n}\nTable b {\n x int\n y int\n}\nRef: b.(x, y) > a.(x, y)\nTableGroup g {\n b\n}`;
  const { schema } = readDbml([{ name: "a.dbml", text }]);
  for (const positions of [
    undefined,
    new Map([
      ["table:a", { x: 0, y: 0 }],
      ["table:b", { x: 0, y: 100 }],
    ]),
  ]) {
    const written = write(schema, positions);
    const { tables } = JSON.parse(written);
    expect(tables[0].color).toBe("#ff0000");
    expect(overlapping(tables.map((it, at) => ({ ...it, ...tableSize(schema.tables[at]) })))).toEqual([]);
    expect(readText(written).schema).toMatchObject({ references: schema.references, groups: schema.groups });
  }
});

test("what is written reads back", () => checkRoundTrip("drawdb", Object.keys(FACETS)), 60_000);
test("a damaged file is refused or opens", () => checkMutations("drawdb", "a.json", TEXT), 60_000);
test("however it is saved, it reads the same", () => checkSavedForms("drawdb", "a.ddb", TEXT));
