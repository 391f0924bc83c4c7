import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { FACETS } from "@/test/formats/facets";
import { checkMutations, checkRoundTrip, checkSavedForms, read, saved } from "@/test/formats/laws";
import { convert } from "../convert";

const id = { name: "id", type: "integer", precision: 32, not_null: true, is_primary_key: true, sequence: 1 };
const BOATS = {
  name: "boats",
  description: "Amarrés",
  columns: {
    hull: { name: "hull", type: "varchar", length: 30, default: "'oak'::character varying", sequence: 2 },
    id: { ...id, auto_increment: true, default: "nextval('boats_id_seq'::regclass)" },
    rig: { name: "rig", type: "rig", comment: "Sails", sequence: 4 },
    tons: { name: "tons", type: "numeric", precision: 6, scale: 2, default: "", sequence: 3 },
  },
  constraints: {
    boats_pkey: { type: "primary_key", columns: ["id"] },
    heavy: { type: "check", expression: "CHECK ((tons > 0))" },
    "2200_1_2_not_null": { type: "check", expression: "hull IS NOT NULL" },
  },
  indexes: {
    boats_pkey: { columns: ["id"], unique: true, type: "btree" },
    by_hull: { columns: ["lower(hull)", "tons DESC"], where: "(tons > 1)", type: "btree" },
  },
};
const TRIPS = {
  name: "trips",
  columns: { id, boat_id: { type: "integer", sequence: 2 }, tug_id: { type: "integer", sequence: 3 } },
  constraints: {
    fk_boat: {
      type: "FOREIGN KEY",
      columns: ["boat_id"],
      referenced_table: "boats",
      referenced_columns: ["id"],
      on_delete: "SET NULL",
    },
  },
  relationships: {
    boat: { type: "one_to_many", from_table: "trips", to_table: "boats", foreign_key: "fk_boat" },
    tug: {
      type: "one_to_many",
      from_table: "boats",
      from_columns: ["id"],
      to_table: "trips",
      to_columns: ["tug_id"],
    },
  },
};
const HARBOUR = {
  name: "harbour",
  database_type: "pgsql",
  schemas: [
    {
      name: "public",
      tables: [BOATS],
      enums: [{ name: "rig", values: ["sloop", "ketch"] }],
      views: [
        { name: "big", definition: " SELECT id FROM boats;", columns: { id: { description: "Boat" } } },
      ],
      sequences: [
        {
          name: "boats_id_seq",
          start_value: 1,
          increment_by: 1,
          owned_by_table: "boats",
          owned_by_column: "id",
        },
        { name: "tickets", start_value: 100, increment_by: 5, cycle: true },
      ],
    },
    { name: "log", tables: [TRIPS] },
  ],
  domains: [{ name: "Fleet", tables: [{ table_name: "boats", schema_name: "public" }] }],
};

const readData = (data) => read([saved("a.json", JSON.stringify(data))]);
const textOf = async (name, text, to, options?) =>
  (await convert({ files: [saved(name, text)], to, options })).files[0].content;

test("a catalog's export reads as a person would have written it", async () => {
  const { schema, diagnostics } = await readData(HARBOUR);
  const [boats] = schema.tables;
  expect([schema.engine, diagnostics]).toEqual(["postgres", []]);
  expect(boats.columns.map(({ type, ...rest }) => ({ ...rest, type: type.spelling }))).toEqual([
    { name: "id", type: "integer", notNull: true, identity: {} },
    { name: "hull", type: "varchar(30)", notNull: true, default: { kind: "string", value: "oak" } },
    { name: "tons", type: "numeric(6,2)" },
    { name: "rig", type: "rig", note: "Sails" },
  ]);
  expect([boats.primaryKey, boats.checks]).toEqual([
    { columns: ["id"] },
    [{ name: "heavy", expression: "tons > 0" }],
  ]);
  expect(boats.indexes).toEqual([
    {
      name: "by_hull",
      parts: [
        { kind: "expression", value: "lower(hull)" },
        { kind: "column", value: "tons", descending: true },
      ],
      where: "tons > 1",
    },
  ]);
  expect(schema.sequences).toEqual([{ name: "tickets", options: "START WITH 100 INCREMENT BY 5 CYCLE" }]);
  expect(schema.views).toEqual([{ name: "big", query: "SELECT id FROM boats", columnNotes: { id: "Boat" } }]);
  expect(schema.groups).toEqual([{ name: "Fleet", tables: [{ name: "boats" }] }]);
  expect(
    schema.references.map((it) => [it.from.columns[0], it.to.table, it.name, it.onDelete]).sort(),
  ).toEqual([
    ["boat_id", { name: "boats" }, "fk_boat", "set null"],
    ["tug_id", { name: "boats" }, undefined, undefined],
  ]);
});

test("a file may hold a schema or a table, and several make one database", async () => {
  const files = [saved("a.yaml", stringify(BOATS)), saved("b.yaml", stringify(HARBOUR.schemas[1]))];
  const { schema } = await read(files);
  expect([schema.tables.map((it) => it.schema), schema.references.length]).toEqual([[undefined, "log"], 2]);
});

test.each([
  ["text", "draft", "string", "draft"],
  ["text", "007", "string", "007"],
  ["text", "none (yet)", "string", "none (yet)"],
  ["text", "''", "string", ""],
  ["integer", "0", "number", "0"],
  ["integer", "'-1'::integer", "number", "-1"],
  ["bit", "((1))", "number", "1"],
  ["boolean", "false", "boolean", "false"],
  ["boolean", false, "boolean", "false"],
  ["timestamp", "CURRENT_TIMESTAMP", "expression", "CURRENT_TIMESTAMP"],
  ["timestamp", "now() + '1 day'::interval", "expression", "now() + '1 day'::interval"],
  ["jsonb", { a: 1 }, "string", '{"a":1}'],
])("the default of a %s may be %j", async (type, given, kind, value) => {
  const { schema } = await readData({ name: "t", columns: { id, a: { type, default: given } } });
  expect(schema.tables[0].columns[1].default).toEqual({ kind, value });
});

test("what cannot be read costs only itself, and is named", async () => {
  const constraints = { odd: { type: "EXCLUDE" } };
  const table = { name: "t", columns: { id, a: { not_null: true } }, constraints, metadata: { b: 1 } };
  expect((await readData(table)).diagnostics.map(({ message }) => message)).toEqual([
    '"type" is missing here. The column "a" is left out.',
    '"type" must be PRIMARY KEY, FOREIGN KEY, UNIQUE or CHECK here. The constraint "odd" is left out.',
    'The key "metadata" is not read, in: "t".',
  ]);
});

test.each([
  ["keywords", "PRIMARY KEY"],
  ["snake-case", "primary_key"],
])("constraint types are written as %s", async (choice, type) => {
  const text = await textOf("a.dbml", "Table t {\n  id varchar(9) [pk]\n}", "relspec-json", {
    "constraint-types": choice,
  });
  expect(JSON.parse(text).schemas[0].tables[0]).toMatchObject({
    columns: { id: { type: "varchar", length: 9, is_primary_key: true, sequence: 1 } },
    constraints: { t_pkey: { name: "t_pkey", type, columns: ["id"] } },
  });
});

describe.each([
  ["json", JSON.stringify(HARBOUR, null, 2)],
  ["yaml", stringify(HARBOUR)],
])("as %s", (syntax, text) => {
  const [format, name] = [`relspec-${syntax}`, `a.${syntax}`];
  test("a database comes back the same through DBML", async () => {
    const dbml = await textOf(name, text.replace(" DESC", ""), "dbml");
    const lines = (it) => it.split("\n").sort();
    expect(lines(await textOf(name, await textOf("a.dbml", dbml, format), "dbml"))).toEqual(lines(dbml));
  });
  test("what is written reads back", () => checkRoundTrip(format, Object.keys(FACETS)));
  test("a damaged file causes no crash", () => checkMutations(format, name, text));
  test("it does not matter how a file is saved", () => checkSavedForms(format, name, text));
});
