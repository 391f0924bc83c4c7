import { describe, expect, test } from "vitest";
import { ENGINE_IDS } from "@/lib/schema/model";
import { checkMutations, checkRoundTrip, checkSavedForms, read, saved } from "@/test/formats/laws";
import { convert } from "../convert";
import { annotationOf, noteOf } from "./value-list";

const key = (name, more?) => ({ name, type: "integer", is_pk: true, not_null: true, ...more });
const edge = (from, to, type = "foreign_key") => {
  const [[from_entity, from_field], [to_entity, to_field]] = [from.split(" "), to.split(" ")];
  return { from_entity, from_field, to_entity, to_field, type };
};
const SHOP = {
  version: "ctxexport.v0",
  entities: [
    {
      name: "billing.bills",
      type: "table",
      description: "One for each café.",
      fields: [
        key("year"),
        key("serial"),
        { name: "state", type: "text", default: "'open'", description: "Now.", values: ["open", "a, b"] },
        { name: "mood", type: "mood", values: ["calm", "cross"] },
      ],
      access_paths: [{ name: "by_state", columns: ["state", "mood"], is_unique: false }],
    },
    {
      name: "lines",
      type: "table",
      fields: [
        key("id", { default: "nextval('lines_id_seq'::regclass)" }),
        { name: "year", type: "integer" },
        { name: "bill", type: "integer" },
        { name: "parent", type: "integer" },
        { name: "extra", type: "jsonb", subfields: [{ name: "tag", type: "text" }] },
      ],
      access_paths: [{ name: "lines_parent_key", columns: ["parent"], is_unique: true }],
    },
    { name: "totals", type: "view", fields: [{ name: "sum", type: "numeric" }] },
  ],
  edges: [
    edge("lines year", "billing.bills year"),
    edge("lines bill", "billing.bills serial"),
    edge("lines parent", "lines id", "inferred_ref"),
  ],
};
const TEXT = JSON.stringify(SHOP, null, 2);

async function run(files, to, more?) {
  const result = await convert({
    files: Object.entries(files).map(([name, it]) => saved(name, it)),
    to,
    ...more,
  });
  return { ...result, text: result.files.map(({ content }) => content).join("") };
}

describe("ctxexport", () => {
  test("a file comes back the same by way of DBML", async () => {
    const { text } = await run({ "a.json": TEXT }, "dbml");
    const back = await run({ "a.dbml": text }, "ctxexport");
    expect(JSON.parse(back.text)).toEqual(SHOP);
    expect(back.diagnostics).toEqual([]);
  });

  test("edges that cover a key are one reference, and an inferred one is inactive", async () => {
    const { schema } = await read([saved("a.json", TEXT)]);
    expect(schema.references).toMatchObject([
      {
        from: { columns: ["year", "bill"] },
        to: { table: { schema: "billing" }, columns: ["year", "serial"] },
      },
      { inactive: true, cardinality: "one-to-one" },
    ]);
    expect(schema.enums.map(({ name }) => name)).toEqual(["mood"]);
    expect(schema.tables[1].columns[0].identity).toEqual({});
  });

  test("a bad entity costs only itself", async () => {
    const { summary, diagnostics } = await run({ "a.json": TEXT.replace('"totals"', "[]") }, "dbml");
    expect(summary.tables).toHaveLength(2);
    expect(diagnostics).toMatchObject([{ severity: "error", file: "a.json", line: expect.any(Number) }]);
  });

  test("what is written reads back", () =>
    checkRoundTrip(
      "ctxexport",
      "tables columns types notNull defaults identities primaryKeys uniqueness indexes references cardinalities tableNotes columnNotes".split(
        " ",
      ),
    ));
  test("a damaged file is refused or opens", () => checkMutations("ctxexport", "a.json", TEXT));
  test("it reads the same however it is saved", () => checkSavedForms("ctxexport", "a.json", TEXT));
});

test("a lighthouse map lists joins both ways, embedded documents and views", async () => {
  const { text } = await run({ "a.json": TEXT.replace('"totals"', '"#to|ta,ls"') }, "lighthouse");
  expect(text.split("\n").slice(2)).toEqual([
    "T:billing.bills|J:lines",
    "T:lines|E:extra|J:billing.bills,lines",
    "T:tota ls",
    "",
  ]);
});

describe("a sidecar", () => {
  const SQL = "CREATE TABLE bills (id int PRIMARY KEY, state text); COMMENT ON COLUMN bills.state IS 'Now.';";
  const SIDECAR =
    "entities:\n  bills:\n    description: Monthly\n    fields:\n      state:\n        values: [open, 007]\n";

  test.each([...ENGINE_IDS, "dbml"])("reaches %s", async (to) => {
    const { text } = await run({ "a.sql": SQL, "dbdense.yaml": SIDECAR }, to);
    expect(text).toContain("Monthly");
    expect(text).toContain("Now. Values: open, 007");
  });

  test("keeps the comments of DBML, and changes nothing the second time", async () => {
    const apply = async (dbml) => (await run({ "a.dbml": dbml, "dbdense.yml": SIDECAR }, "dbml")).text;
    const once = await apply("// Mine\nTable bills {\n  state text\n}\n");
    expect(once).toMatch(/^\/\/ Mine[^]*Values: open, 007/);
    expect(await apply(once)).toBe(once);
  });

  test("warns of entries that name nothing, at their lines", async () => {
    const sidecar =
      "entities:\n  bill:\n    description: a\n  bills:\n    descripton: a\n    fields:\n      stat: { values: [a] }\n";
    const { diagnostics } = await run({ "a.sql": SQL, "dbdense.yaml": sidecar }, "dbml");
    expect(diagnostics.map(({ line, message }) => `${line} ${message.split(". ").at(-1)}`)).toEqual([
      '2 Did you mean "bills"?',
      '5 Did you mean "description"?',
      '7 Did you mean "state"?',
    ]);
  });

  test.each([
    { description: "No stop", values: ["", " a", 'b"', "c\nd"] },
    { description: "Values: some.", values: ["a"] },
    { description: "A.", values: ["Values: b"] },
    { description: "Values: a,b" },
  ])("a note gives back its description and values: %j", (annotation) => {
    expect(annotationOf(noteOf(annotation))).toEqual(annotation);
  });
});
