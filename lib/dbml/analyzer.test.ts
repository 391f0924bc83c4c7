import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { validDocument } from "@/test/dbml-documents";
import { oracleFacts, schemaFacts } from "@/test/dbml-oracle";
import { Analyzer } from "./analyzer";

const FILE = "main.dbml";
const SHOP = `Table users {
  id int [pk]
  name text [note: 'Full name']
}

Table orders {
  id int [pk, default: \`next()\`]
  user_id int [ref: > users.id]
  Note: '''
    Placed orders
  '''
}

Enum status {
  open
}

Ref: orders.id - users.id
`;

function open(text, options) {
  const analyzer = new Analyzer(options);
  const set = (next) => {
    analyzer.setFile(FILE, next);
    return analyzer.analyze();
  };
  return { analyzer, set, first: set(text) };
}

const tableNames = ({ schema }) => schema.tables.map(({ name }) => name);
const insertAt = (text, at, inserted) => text.slice(0, at) + inserted + text.slice(at);

describe("incremental analysis", () => {
  const edit = fc.record({
    at: fc.noBias(fc.nat(9999)),
    removed: fc.constantFrom(0, 0, 1, 1, 5, 40, 600),
    inserted: fc.constantFrom(
      "",
      "x",
      " ",
      "\n",
      "{",
      "}",
      "[",
      "]",
      "(",
      "'",
      "'''",
      '"',
      "`",
      "/*",
      "/*@ ",
      "*/",
      "//",
      "\\",
      ":",
      ".",
      "---\n",
      "\nTable t {\n",
      "\nRef: users.id > ",
    ),
  });

  it("gives the result of a fresh analysis after any edits", () => {
    const property = fc.property(
      validDocument,
      fc.array(edit, { minLength: 8, maxLength: 8 }),
      (start, edits) => {
        const { analyzer, set } = open(start);
        const forgiving = open(start, { keepLastGood: true });
        let text = start;
        for (const { at, removed, inserted } of edits) {
          const offset = Math.floor((at / 9999) * text.length);
          text = text.slice(0, offset) + inserted + text.slice(offset + removed);
          const fresh = open(text);
          expect(set(text)).toEqual(fresh.first);
          const extents = (of) => of.file(FILE).blocks.map((block) => `${block.start} ${block.text}`);
          expect(extents(analyzer)).toEqual(extents(fresh.analyzer));
          forgiving.set(text);
        }
        expect(forgiving.set(start)).toEqual(open(start).first);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 120, endOnFailure: true });
  });

  it("agrees with @dbml/core as one valid document is edited into the next", () => {
    const { set } = open("");
    const property = fc.property(validDocument, (text) => {
      const { schema, diagnostics } = set(text);
      expect(diagnostics.filter(({ severity }) => severity !== "info")).toEqual([]);
      expect(schemaFacts(schema)).toEqual(oracleFacts(text));
    });
    fc.assert(property, { seed: 4, numRuns: 60, endOnFailure: true });
  });

  it("parses only the edited block, and keeps every unchanged object", () => {
    const { analyzer, set, first } = open(SHOP);
    const before = analyzer.file(FILE).blocks;
    const { schema } = set(SHOP.replace("user_id int", "user_id bigint"));
    expect(analyzer.file(FILE).blocks.map((block, at) => block === before[at])).toEqual([
      true,
      false,
      true,
      true,
    ]);
    expect(schema.tables[0]).toBe(first.schema.tables[0]);
    expect(schema.tables[1].columns[1].type.name).toBe("bigint");
    expect(schema.references).toBe(first.schema.references);
    expect(schema.enums).toBe(first.schema.enums);
  });

  it("keeps the very same schema when only a comment changes", () => {
    const { set, first } = open(SHOP);
    expect(set(SHOP.replace("id int [pk]", "id int [pk] // key")).schema).toBe(first.schema);
    expect(set(`// shop\n${SHOP}`).schema).toBe(first.schema);
  });

  it("follows a change to a partial into the tables that hold it", () => {
    const { set } = open("TablePartial p {\n  a int\n}\nTable t {\n  ~p\n}");
    expect(set("TablePartial p {\n  b int\n}\nTable t {\n  ~p\n}").schema.tables[0].columns[0].name).toBe(
      "b",
    );
  });

  it("forgets a removed file", () => {
    const { analyzer } = open(SHOP);
    analyzer.setFile("more.dbml", "Table more { id int }");
    expect(tableNames(analyzer.analyze())).toEqual(["users", "orders", "more"]);
    analyzer.removeFile(FILE);
    expect(tableNames(analyzer.analyze())).toEqual(["more"]);
    expect(analyzer.files()).toEqual([{ name: "more.dbml", text: "Table more { id int }" }]);
  });
});

describe("something left open", () => {
  it.each(["{", "[", "(", "'", '"', "`", "'''", "/*"])("damages only its own block: %s", (mark) => {
    const { first } = open(SHOP.replace("name text", `name text ${mark}`));
    expect(first.schema.tables[1]).toEqual(open(SHOP).first.schema.tables[1]);
    expect(first.schema.references).toHaveLength(2);
    expect(first.diagnostics.length).toBeGreaterThan(0);
    expect(first.diagnostics.filter(({ line }) => line > 4)).toEqual([]);
  });

  it("is reported at the brace that is not closed", () => {
    const { first } = open(SHOP.replace("}", ""));
    expect(tableNames(first)).toEqual(["users", "orders"]);
    expect(first.diagnostics).toMatchObject([{ code: "unclosed-bracket", line: 1, column: 13 }]);
  });
});

describe("keeping the last good shape", () => {
  const watch = (text = SHOP) => open(text, { keepLastGood: true });

  it("loses no table, and blames no other block, at any keystroke of new lines", () => {
    const { set } = watch();
    const typed =
      "  email varchar(80) [not null, default: `f('x')`, note: '''a\n b''']\n  indexes {\n    (id, email) [unique]\n  }\n";
    for (let length = 1; length <= typed.length; length++) {
      const { schema, diagnostics } = set(insertAt(SHOP, SHOP.indexOf("}"), typed.slice(0, length)));
      expect(tableNames({ schema })).toEqual(["users", "orders"]);
      expect(schema.tables[0].columns.slice(0, 2).map(({ name }) => name)).toEqual(["id", "name"]);
      expect(schema.references).toHaveLength(2);
      expect(
        diagnostics.filter(({ line }) => line > 4 + typed.slice(0, length).split("\n").length - 1),
      ).toEqual([]);
    }
  });

  it("loses no table when any one character is deleted", () => {
    for (let at = 0; at < SHOP.length; at++)
      expect(tableNames(watch().set(SHOP.slice(0, at) + SHOP.slice(at + 1))), `at ${at}`).toHaveLength(2);
  });

  it("keeps a table while its name is empty, and reports only that", () => {
    const { set, first } = watch();
    const { schema, diagnostics } = set(SHOP.replace("Table users", "Table "));
    expect(schema).toBe(first.schema);
    expect(diagnostics).toMatchObject([{ code: "missing-name", line: 1 }]);
    expect(tableNames(set(SHOP.replace("Table users", "Table p")))).toEqual(["p", "orders"]);
  });

  it("keeps a table while its new name passes through another's", () => {
    const text = (name) => `Table ${name} {\n  a int\n}\nTable user {\n  b int\n}\n`;
    const { set } = watch(text("use"));
    const clash = set(text("user"));
    expect(tableNames(clash)).toEqual(["use", "user"]);
    expect(clash.diagnostics).toMatchObject([{ code: "duplicate-name" }]);
    expect(tableNames(set(text("user_roles")))).toEqual(["user_roles", "user"]);
  });

  it("keeps a table's columns when a stray brace closes it early", () => {
    const { set, first } = watch();
    expect(set(SHOP.replace("id int [pk]", "id int [pk] }")).schema).toBe(first.schema);
  });

  it("lets a table go when it is deleted or commented out", () => {
    const users = SHOP.slice(0, SHOP.indexOf("Table orders"));
    expect(tableNames(watch().set(SHOP.replace(users, "")))).toEqual(["orders"]);
    expect(tableNames(watch().set(SHOP.replace(users, users.replace(/^/gm, "// ") + "\n")))).toEqual([
      "orders",
    ]);
    expect(tableNames(watch().set("nonsense"))).toEqual([]);
  });

  it("follows the edits to a table that was broken from the start", () => {
    const { set } = watch("Table t {\n  a\n  b int\n}");
    expect(set("Table t {\n  a\n  c int\n}").schema.tables[0].columns.map(({ name }) => name)).toEqual(["c"]);
  });
});
