import { describe, expect, test } from "vitest";
import { analyzerOf, applyPlan, edited, editedFiles, MAIN, oracleFaults } from "@/test/edits/apply";
import { planEdits } from "./plan";

const table = (key) => ({ kind: "table", key }) as const;
const column = (table, key) => ({ kind: "column", table, key }) as const;
const planOf = (text, ...edits) => planEdits(analyzerOf({ [MAIN]: text }), edits);

describe("a file's own style", () => {
  test("a new table follows the last one, with the keyword, quotes, indentation and key of the others", () => {
    const users = 'table "users" {\n\t"id" uuid [pk, default: `uuid()`, note: \'Ours\']\n}\n';
    expect(edited(`${users}\nNote n { 'x' }`, { kind: "add-table", name: "posts" })).toBe(
      `${users}\ntable "posts" {\n\t"id" uuid [pk, default: \`uuid()\`]\n}\n\nNote n { 'x' }`,
    );
  });

  test("the first tables of an empty file get free names and a usual key", () => {
    const block = (name) => `Table ${name} {\n  id bigint [pk, increment]\n}\n`;
    expect(edited("", { kind: "add-table" }, { kind: "add-table" })).toBe(
      `${block("new_table")}\n${block("new_table_2")}`,
    );
  });

  test("aligned columns stay aligned", () => {
    const text = "Table t {\n  id        int      [pk]\n  name      text\n  age       int      [null]\n}\n";
    expect(
      edited(
        text,
        { kind: "rename", element: column("t", "id"), to: "code" },
        { kind: "update-column", table: "t", column: "age", changes: { type: "bigint", notNull: true } },
        { kind: "update-column", table: "t", column: "name", changes: { unique: true } },
        { kind: "add-column", table: "t", name: "born_on", changes: { notNull: true } },
      ),
    ).toBe(
      "Table t {\n  code      int      [pk]\n  name      text     [unique]\n  age       bigint   [not null]\n  born_on   date     [not null]\n}\n",
    );
  });

  test("a table on one line stays so until it needs a second", () => {
    const text = "Table t { id int } // short\n";
    expect(
      edited(text, { kind: "update-column", table: "t", column: "id", changes: { primaryKey: true } }),
    ).toBe("Table t { id int [pk] } // short\n");
    expect(edited(text, { kind: "add-column", table: "t", name: "is_new" })).toBe(
      "Table t {\n  id int\n  is_new boolean\n} // short\n",
    );
  });

  test("a column's comments move with it, and go with it", () => {
    const text = "Table t {\n  a int\n  // above\n  b int // beside\n\n  // apart\n\n  c int\n}\n";
    expect(edited(text, { kind: "move-column", table: "t", column: "b", before: "a" })).toBe(
      "Table t {\n  // above\n  b int // beside\n  a int\n\n  // apart\n\n  c int\n}\n",
    );
    expect(edited(text, { kind: "delete", elements: [column("t", "b")] })).toBe(
      "Table t {\n  a int\n\n  // apart\n\n  c int\n}\n",
    );
  });

  test("comments among settings stay", () => {
    const text = "Table t {\n  a int [\n    not null, // always\n    unique // so far\n  ]\n}\n";
    const after = edited(text, {
      kind: "update-column",
      table: "t",
      column: "a",
      changes: { unique: false },
    });
    expect(after.replace(/\s+/g, " ")).toBe("Table t { a int [ not null // always // so far ] } ");
  });

  test("the Project block goes below the comment that heads the file", () => {
    expect(
      edited("// Ours\n\n// The table\nTable t { id int }\n", {
        kind: "update-project",
        changes: { engine: "mysql" },
      }),
    ).toBe("// Ours\n\nProject {\n  database_type: 'MySQL'\n}\n\n// The table\nTable t { id int }\n");
  });

  test.each([
    ["user_id", "integer"],
    ["createdAt", "timestamptz"],
    ["is_paid", "boolean"],
    ["title", "text"],
  ])("a new column %s gets the type %s", (name, type) => {
    expect(
      edited("Table users {\n  id serial [pk]\n}\n", { kind: "add-column", table: "users", name }),
    ).toContain(`  ${name} ${type}\n`);
  });

  test("an index changes only in what was asked, and its section goes with it", () => {
    const text = 'Table t {\n  a int\n\n  Indexes {\n    (a) [name: "i"] // hot\n  }\n}\n';
    const index = {
      name: "i",
      parts: [{ kind: "column", value: "a" }],
      unique: true,
      where: "a > 0",
    } as const;
    expect(edited(text, { kind: "replace-index", table: "t", at: 0, index })).toContain(
      "(a) [unique, name: \"i\"] /*@ where: 'a > 0' */ // hot",
    );
    expect(edited(text, { kind: "replace-index", table: "t", at: 0 })).toBe("Table t {\n  a int\n}\n");
  });
});

describe("refusals", () => {
  const text = `TablePartial stamps { at date }
Table a {\n  id int [pk]\n  ~stamps\n}
Table b {\n  a_id int [ref: > a.id]\n  ~stamps\n}
Table one { id int }
Table broken { id int [ }
Enum e { only }
`;
  const change = (changes) => ({ kind: "update-column", table: "a", column: "id", changes });
  test.each([
    [
      { kind: "update-table", table: "broken", changes: { note: "x" } },
      'Table "broken" has an error in main.dbml',
    ],
    [{ kind: "add-table", name: "a" }, 'There is already a table named "a"'],
    [{ kind: "add-table", name: " " }, "The table needs a name"],
    [{ kind: "add-column", table: "a", name: "at" }, '"a" already has a column named "at"'],
    [
      { kind: "connect", start: { table: "a" }, end: { table: "b" } },
      "There is already a reference between b.a_id and a.id",
    ],
    [{ kind: "delete", elements: [column("one", "id")] }, '"one" needs at least one column'],
    [{ kind: "delete-enum-value", enum: "e", value: "only" }, "the last value"],
    [
      { kind: "rename", element: column("a", "at"), to: "on" },
      'comes from partial "stamps", which 2 tables share',
    ],
    [{ kind: "update-table", table: "a", changes: { color: "red] {" } }, "is not a colour"],
    [{ kind: "update-table", table: "gone", changes: {} }, "not in the project any more"],
    [{ kind: "paste", dbml: "CREATE TABLE x (id int);" }, "not DBML"],
    [{ kind: "paste", dbml: "Table x {\n  id int [\n}" }, "error on line 2"],
    [change({ type: "int [pk]" }), "is not a type"],
    [change({ type: "varchar(" }), "is not a type"],
    [change({ type: "int not null" }), "is not a type"],
    [change({ default: { kind: "number", value: "1]" } }), "is not a number"],
    [change({ default: { kind: "expression", value: "now(" } }), "is not one SQL expression"],
    [change({ notNull: false }), "is in the primary key"],
  ])("%j", (edit, message) => {
    expect(() => planOf(text, edit)).toThrow(
      expect.objectContaining({ name: "InputError", message: expect.stringContaining(message) }),
    );
  });

  test("an error elsewhere stops nothing", () => {
    expect(edited(text, { kind: "rename", element: table("a"), to: "z" })).toBe(
      text.replace("Table a", "Table z").replace("> a.", "> z."),
    );
  });

  test("a table that shows as its last good shape is not edited", () => {
    const analyzer = analyzerOf({ [MAIN]: "Table t {\n  id int\n}\n" });
    analyzer.analyze();
    analyzer.setFile(MAIN, "Table t {\n  id int [\n}\n");
    expect(() => planEdits(analyzer, [{ kind: "add-column", table: "t" }])).toThrow("has an error");
  });

  test("a partial that one table has is edited for it", () => {
    expect(
      edited("TablePartial p { at date }\nTable t { ~p }\n", {
        kind: "rename",
        element: column("t", "at"),
        to: "day",
      }),
    ).toBe("TablePartial p { day date }\nTable t { ~p }\n");
  });
});

describe("several files", () => {
  const files = {
    "shop/orders.dbml": "Table orders {\n  id int [pk]\n}\n",
    "users.dbml": "Table users { id int [pk] }\n",
  };
  const connect = { kind: "connect", start: { table: "orders" }, end: { table: "users" } } as const;

  test("a file gets the use that it needs, which then follows a rename and a delete", () => {
    const connected = editedFiles(files, connect);
    expect(connected["shop/orders.dbml"]).toBe(
      "use { table users } from '../users'\n\nTable orders {\n  id int [pk]\n  user_id int\n}\n\nRef: orders.user_id > users.id\n",
    );
    expect(
      editedFiles(connected, { kind: "rename", element: table("users"), to: "people" })["shop/orders.dbml"],
    ).toBe(
      connected["shop/orders.dbml"].replace("table users", "table people").replace("> users", "> people"),
    );
    expect(editedFiles(connected, { kind: "delete", elements: [table("users")] })).toEqual({
      "shop/orders.dbml": "Table orders {\n  id int [pk]\n  user_id int\n}\n",
      "users.dbml": "",
    });
  });

  test("a group stands with its first table, and lists another file's where other tools do not look", () => {
    const grouped = editedFiles(files, { kind: "add-group", name: "g", tables: ["users", "orders"] });
    expect(grouped).toEqual({
      ...files,
      "users.dbml": `${files["users.dbml"]}\nTableGroup g {\n  users\n  /*@ orders */\n}\n`,
    });
  });

  test("a file that knows a table by another name uses that", () => {
    const aliased = {
      ...files,
      "shop/orders.dbml": `use { table users as u } from '../users'\n${files["shop/orders.dbml"]}`,
    };
    expect(editedFiles(aliased, connect)["shop/orders.dbml"]).toMatch(
      /^use [^\n]*\nTable[^]*Ref: orders.user_id > u.id\n$/,
    );
  });
});

describe("plans", () => {
  const keys = Array.from({ length: 200 }, (_, at) => `t${at}`);
  const text = keys.map((key) => `Table ${key} {\n  id int [pk]\n}\n`).join("\n");

  test.each([
    ["colours", (key) => ({ kind: "update-table", table: key, changes: { color: "#abc" } })],
    ["deletions", (key) => ({ kind: "delete", elements: [table(key)] })],
    ["renames", (key) => ({ kind: "rename", element: table(key), to: `${key}s` })],
    ["references", (key) => ({ kind: "connect", start: { table: key }, end: { table: "t0" } })],
  ])("hundreds of %s take a step or two, and not one each", (_, editOf) => {
    expect(planOf(text, ...keys.map(editOf)).steps.length).toBeLessThanOrEqual(2);
  });

  test("planning leaves the analyzer's blocks where they are", () => {
    const analyzer = analyzerOf({ [MAIN]: text });
    const places = () => analyzer.file(MAIN).blocks.map(({ start, stale }) => [start, stale]);
    const [before, { schema }] = [places(), analyzer.analyze()];
    const plan = planEdits(analyzer, [
      { kind: "rename", element: table("t0"), to: "first" },
      { kind: "add-column", table: "first" },
    ]);
    expect(places()).toEqual(before);
    analyzer.setFile(MAIN, applyPlan({ [MAIN]: text }, plan)[MAIN]);
    expect(analyzer.analyze().schema.tables[199]).toBe(schema.tables[199]);
  });
});

describe("diagram views", () => {
  const tables = "Table a { id int }\nTable b { id int }\nTableGroup g {\n  a\n  b\n}\nNote n { 'x' }\n";
  const viewAfter = (view, key, shown) =>
    edited(`${tables}DiagramView v ${view}`, {
      kind: "show-in-view",
      view: "v",
      elements: [table(key)],
      shown,
    }).slice(tables.length);

  test("a table joins a view once", () => {
    expect(viewAfter("{ Tables { a } }", "a", true)).toBe("DiagramView v { Tables { a } }");
    expect(viewAfter("{\n  Tables { a }\n}", "b", true)).toBe(
      "DiagramView v {\n  Tables {\n    a\n    b\n  }\n}",
    );
  });

  test("hiding a table that a group or * shows lists the others", () => {
    expect(viewAfter("{\n  TableGroups { g }\n}", "a", false)).toBe(
      "DiagramView v {\n  Tables {\n    b\n  }\n}",
    );
    expect(viewAfter("{ * }", "a", false)).toBe(
      "DiagramView v {\n  Tables {\n    b\n  }\n  Notes {\n    n\n  }\n}",
    );
  });
});

describe("custom settings, deferral and keys", () => {
  const PROJECT = { kind: "project" };
  const REFERENCE = { kind: "reference", key: "t(a)>t(id)" };
  const set = (element, value, key = "mine") => ({ kind: "set-setting", element, key, value });
  const t = (...lines) => `Table t {\n${lines.map((line) => line && `  ${line}`).join("\n")}\n}\n`;
  const PLAIN = t("id int [pk]", "a int");
  const INLINE = t("id int [pk]", "a int [ref: > t.id]");
  const withRef = (settings) => `${PLAIN}\nRef: t.a > t.id${settings}\n`;
  const defer = (deferrable) => ({
    kind: "update-reference",
    reference: REFERENCE.key,
    changes: { deferrable },
  });
  const primary = (...columns) => ({ kind: "set-primary-key", table: "t", key: columns[0] && { columns } });
  const unique = (...columns) => ({ kind: "add-unique-key", table: "t", key: { columns } });
  const notUnique = { kind: "delete-unique-key", table: "t", at: 0 };
  const BLOCK = "mine: '''\n    a: warn\n    b:\n      pattern: '\\\\d'\n  '''";
  const YAML = "a: warn\nb:\n  pattern: '\\d'\n";
  const PAIR = t("id int [pk]", "a int", "", "indexes {", "  (id, a) [unique] /*@ constraint */", "}");
  const COMPOSITE = t("id int", "a int", "", "indexes {", "  (a, id) [pk]", "}");

  test.each([
    [
      "a Project block is made once",
      PLAIN,
      [set(PROJECT, "x"), set(PROJECT, "y", "other")],
      `Project {\n  mine: 'x'\n  other: 'y'\n}\n\n${PLAIN}`,
    ],
    ["none is made to remove a setting", PLAIN, [set(PROJECT, null)], PLAIN],
    [
      "several lines stand indented above the note",
      "Project p {\n  Note: 'n'\n}\n",
      [set(PROJECT, YAML)],
      `Project p {\n  ${BLOCK}\n  Note: 'n'\n}\n`,
    ],
    [
      "they are changed in place",
      `Project p {\n  ${BLOCK} // why\n}\n`,
      [set(PROJECT, YAML.replace("warn", "off"))],
      `Project p {\n  ${BLOCK.replace("warn", "off")} // why\n}\n`,
    ],
    ["and removed", `Project p {\n  ${BLOCK}\n}\n`, [set(PROJECT, null)], "Project p {\n}\n"],
    [
      "on a table and its column",
      PLAIN,
      [set(table("t"), "x"), set(column("t", "id"), "it's")],
      "Table t [mine: 'x'] {\n  id int [pk, mine: 'it\\'s']\n  a int\n}\n",
    ],
    ["off a column", t("id int [pk]", "a int [mine: 'x']"), [set(column("t", "a"), null)], PLAIN],
    [
      "in the Metadata that holds it",
      `${PLAIN}Metadata Table t {\n  mine: 'x'\n}\n`,
      [set(table("t"), "y")],
      `${PLAIN}Metadata Table t {\n  mine: 'y'\n}\n`,
    ],
    ["an inline reference becomes a Ref", INLINE, [set(REFERENCE, "x")], withRef(" [mine: 'x']")],
    ["off a reference", withRef(" [mine: 'x']"), [set(REFERENCE, null)], withRef("")],
    ["a reference is deferred", INLINE, [defer("deferred")], withRef(" [deferrable: 'deferred']")],
    ["and no longer", withRef(" [deferrable: 'deferred']"), [defer(null)], withRef("")],
    ["a unique column", PLAIN, [unique("a")], t("id int [pk]", "a int [unique]")],
    ["a unique pair", PLAIN, [unique("id", "a")], PAIR],
    ["a unique column is no longer so", t("id int [pk]", "a int [unique]"), [notUnique], PLAIN],
    ["nor a pair", PAIR, [notUnique], PLAIN],
    ["the primary key moves", PLAIN, [primary("a")], t("id int", "a int [pk]")],
    ["it takes two columns", PLAIN, [primary("a", "id")], COMPOSITE],
    ["it goes", COMPOSITE, [primary()], t("id int", "a int")],
  ])("%s", (_, before, edits, after) => {
    expect(edited(before, ...edits)).toBe(after);
    expect(oracleFaults({ [MAIN]: after })).toEqual([]);
  });
});
