import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { FACETS, factsOf } from "@/test/formats/facets";
import { checkMutations, checkRoundTrip, checkSavedForms, read, saved } from "@/test/formats/laws";
import { convert } from "../convert";
import { dbtFormat } from "./format";
import { render, verbatim } from "./jinja";

const LIBRARY = `version: 2
sources:
  - name: desk
    schema: "{{ var('desk_schema', 'raw') }}"
    description: What the desk records.
    tables:
      - name: cards
        identifier: tbl_cards
        columns:
          - { name: card_no, data_type: INT64, tests: [unique, not_null] }
          - { name: labels, data_type: ARRAY<STRING> }
models:
  - name: readers
    description: Everyone who borrows, café guests too.
    config: { materialized: table, contract: { enforced: true }, meta: { owner: desk } }
    columns:
      - name: reader_id
        data_type: bigint
        constraints: [{ type: primary_key }]
      - name: level
        data_type: varchar(10)
        data_tests:
          - accepted_values: { arguments: { values: [child, adult] } }
  - name: loans
    columns:
      - name: reader_id
        tests:
          - not_null
          - relationships: { to: ref('readers'), field: reader_id }
      - name: state
        description: '{{ doc("loan_state") }}'
        tests:
          - accepted_values: { values: [out, back] }
    tests:
      - dbt_utils.relationships_where:
          column_name: card_no
          to: source('desk', 'cards')
          field: card_no
          from_condition: card_no > 0
`;

const schemaOf = async (text) => (await read([saved("schema.yml", text)])).schema;
const facts = async (text, facet) => factsOf(await schemaOf(text), facet);
const written = async (name, text, to, options?) =>
  (await convert({ files: [saved(name, text)], to, options })).files[0].content;
const model = (body) =>
  `models:\n  - { name: shelves, columns: [{ name: id, data_type: uuid, tests: [unique, not_null] }] }\n  - { name: books, ${body} }`;

describe("reading dbt", () => {
  test("tests and constraints become keys, references, enums and checks", async () => {
    const schema = await schemaOf(LIBRARY);
    expect(factsOf(schema, "primaryKeys")).toEqual(["raw.tbl_cards: card_no", "readers: reader_id"]);
    expect(factsOf(schema, "references")).toEqual([
      "loans(card_no)>raw.tbl_cards(card_no)",
      "loans(reader_id)>readers(reader_id)",
    ]);
    expect(factsOf(schema, "checks")).toEqual([`readers: "level" IN ('child', 'adult')`]);
    expect(schema.enums).toEqual([{ name: "loans_state", values: [{ name: "out" }, { name: "back" }] }]);
    expect(schema.tables[2].columns.map(({ name, type }) => `${name} ${type.spelling}`)).toEqual([
      "reader_id bigint",
      "state loans_state",
      "card_no INT64",
    ]);
  });

  test.each([
    `columns: [{ name: shelf, tests: [{ relationships: { to: "{{ ref( 'pkg', \\"shelves\\" ) }}", field: ID } }] }]`,
    `columns: [{ name: shelf, tests: [{ name: x, test_name: relationships, to: "ref('shelves')", field: id }] }]`,
    `data_tests: [{ relationships: { arguments: { column_name: shelf, to: "ref('shelves')", field: id } } }]`,
    `tests: [{ dbt_constraints.foreign_key: { fk_column_names: [shelf], pk_table_name: "ref('shelves')", pk_column_names: [id] } }]`,
    `constraints: [{ type: foreign_key, columns: [shelf], to: "ref('shelves')", to_columns: [id] }]`,
    `columns: [{ name: shelf, constraints: [{ type: foreign_key, expression: "{{ ref('shelves') }} (id)" }] }]`,
    `columns: [{ name: shelf, constraints: [{ type: foreign_key, expression: "{{ target.schema }}.shelves" }] }]`,
    `relationships: [{ type: many_to_one, table: shelves, join: [{ local: shelf, remote: id }] }]`,
  ])("a reference is found in %s", async (body) => {
    const schema = await schemaOf(model(body));
    expect(factsOf(schema, "cardinalities")).toEqual(["books(shelf)>shelves(id): many-to-one"]);
    expect(schema.tables[1].columns[0].type.spelling).toBe("uuid");
  });

  test.each([
    ["one_to_many", "pages(book)>books(id): many-to-one", ["books: id"]],
    ["many_to_one", "books(id)>pages(book): many-to-one", ["pages: book"]],
    ["one_to_one", "books(id)>pages(book): one-to-one", ["books: id", "pages: book"]],
    ["many_to_many", "books(id)>pages(book): many-to-many", []],
  ])("a %s relationship has its cardinality, and its table is added", async (type, reference, unique) => {
    const text = model(
      `relationships: [{ type: ${type}, table: pages, join: [{ local: id, remote: book }] }]`,
    );
    expect(await facts(text, "cardinalities")).toEqual([reference]);
    expect(await facts(text, "uniqueness")).toEqual(unique);
  });

  test.each([
    [`{ dbt_utils.unique_combination_of_columns: { combination_of_columns: [a, b] } }`, ["books: a,b"]],
    [`{ unique: { column_name: "a || '-' || b" } }`, ["books: a,b"]],
    [`{ unique: { column_name: "lower(a)" } }`, []],
    [`{ unique: { column_name: a, config: { where: "b > 0" } } }`, []],
    [`{ unique: { column_name: a, config: { enabled: false } } }`, []],
  ])("%s makes the keys %j", async (rule, keys) => {
    expect(await facts(model(`tests: [${rule}]`), "uniqueness")).toEqual(keys);
  });

  test.each([
    ["NUMBER(38,0)", "NUMBER(38,0)"],
    ["STRUCT<a INT64, b STRING>", "json"],
    ["ARRAY<STRUCT<a INT64>>", "json"],
    ["BIGNUMERIC(50,2)", "numeric(50,2)"],
    ["LowCardinality(Nullable(String))", "String"],
    ["{{ dbt.type_timestamp() }}", "timestamp"],
  ])("the type %s is read as %s, and written as it was", async (given, spelling) => {
    const text = model(`columns: [{ name: a, data_type: "${given}" }]`);
    expect((await schemaOf(text)).tables[1].columns[0].type.spelling).toBe(spelling);
    expect(parse(await written("a.yml", text, "dbt")).models[1].columns[0].data_type).toBe(given);
  });

  test("each version is a table, and ref() finds the one that it names", async () => {
    const text = `models:
  - name: books
    latest_version: 2
    columns: [{ name: id }, { name: old }]
    versions: [{ v: 1 }, { v: 2, columns: [{ include: all, exclude: [old] }, { name: new }] }]
  - name: loans
    columns:
      - { name: a, tests: [{ relationships: { to: "ref('books', v=1)", field: id } }] }
      - { name: b, tests: [{ relationships: { to: "ref('books')", field: id } }] }`;
    expect(await facts(text, "columns")).toEqual(["books: id, new", "books_v1: id, old", "loans: a, b"]);
    expect(await facts(text, "references")).toEqual(["loans(a)>books_v1(id)", "loans(b)>books(id)"]);
    expect(await schemaOf(await written("a.yml", text, "dbt"))).toEqual(await schemaOf(text));
  });

  test("a folder gives its name, variables, docs blocks and seeds' types, and a fault costs one element", async () => {
    const { schema, diagnostics } = await read([
      saved(
        "dbt_project.yml",
        "name: lib\nvars: { desk_schema: landing }\nseeds: { lib: { towns: { +column_types: { zip: char(5) } } } }",
      ),
      saved("models/a.yaml", LIBRARY),
      saved("models/loans.sql", "select 1"),
      saved("models/docs.md", "{% docs loan_state %}\nWhere the book is.\n{% enddocs %}"),
      saved(
        "seeds/b.yml",
        "seeds:\n  - name: towns\n    columns:\n      - name: zip\n        tests: [relationships, positive]",
      ),
    ]);
    expect(schema.name).toBe("lib");
    expect(factsOf(schema, "tables")).toEqual(["landing.tbl_cards", "loans", "readers", "towns"]);
    expect(factsOf(schema, "columnNotes")).toEqual(['loans: state: "Where the book is."']);
    expect(schema.tables.at(-1).columns[0].type.spelling).toBe("char(5)");
    expect(diagnostics.filter(({ severity }) => severity !== "info")).toMatchObject([
      {
        file: "seeds/b.yml",
        line: 5,
        message: 'The test "relationships" needs "field". The test is left out.',
      },
      { severity: "loss", message: 'These dbt tests are left out: "positive".' },
    ]);
  });

  test.each([
    "models:\n  orders:\n    fields: {}\nname: x",
    "app:\n  models:\n    - name: a\n      columns: []",
    "Table a {\n}",
  ])("%j is not taken for dbt", (text) => expect(dbtFormat.detect(text)).toBe(0));
  test("it reads the same however it is saved", () => checkSavedForms("dbt", "schema.yml", LIBRARY));
  test("a damaged file is refused or opens", () => checkMutations("dbt", "schema.yml", LIBRARY));
});

describe("writing dbt", () => {
  const allBut = (...lost) => Object.keys(FACETS).filter((it) => !lost.includes(it));
  const lost = ["defaults", "identities", "indexes", "actions"];
  test("models read back the same", () => checkRoundTrip("dbt", allBut(...lost)));
  test("sources read back the same", () =>
    checkRoundTrip("dbt", allBut(...lost, "checks"), { resource: "sources", "test-arguments": "nested" }));

  test("dbt -> DBML -> dbt means the same", async () => {
    const again = await written("a.dbml", await written("a.yml", LIBRARY, "dbml"), "dbt");
    expect(await schemaOf(again)).toEqual(await schemaOf(LIBRARY));
  });

  test.each(["{{ env_var('KEY') }}", "{% if", "{# a", "{% endraw %}{{ x }}{", "a\n"])(
    "%j stays text",
    (text) => {
      const outside = verbatim(text).replace(/^\{% raw %\}.*\{% endraw %\}$|\{\{ '\{' \}\}/gs, "");
      expect(outside).not.toContain("{");
      expect(render(verbatim(text))).toBe(text);
    },
  );

  test("a name that is in two schemas gives two models", async () => {
    const dbml = "Table a.items { id int [pk] }\nTable b.items { id int [ref: > a.items.id] }";
    const { models } = parse(await written("a.dbml", dbml, "dbt"));
    expect(models.map(({ name, config }) => [name, config])).toEqual([
      ["items", { schema: "a" }],
      ["b_items", { schema: "b", alias: "items" }],
    ]);
    expect(models[1].columns[0].data_tests).toEqual([{ relationships: { to: "ref('items')", field: "id" } }]);
  });

  test("foreign key constraints make no cycle of models", async () => {
    const dbml =
      "Table a {\nx int\ny int\n}\nTable b {\nx int\ny int\n}\nRef: a.(x, y) > b.(x, y)\nRef: b.(y, x) > a.(x, y)";
    const text = await written("a.dbml", dbml, "dbt");
    expect(text.match(/foreign_key/g)).toHaveLength(1);
    expect(await facts(text, "references")).toHaveLength(2);
  });
});
