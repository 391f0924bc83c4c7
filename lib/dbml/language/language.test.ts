import { describe, expect, it } from "vitest";
import { Analyzer } from "../analyzer";
import { applyEdits } from "../text-edit";
import { completionsAt, settingHelpAt } from "./completion";
import { hoverAt } from "./hover";
import { quickFixesIn } from "./quick-fixes";
import { foldsOf, nameTokensIn, outlineOf } from "./structure";
import { definitionAt, editsForFileRename, referencesAt, renameAt } from "./symbols";

const SHOP = `Enum status {
  open
  "on hold"
}

TablePartial stamps {
  created_at timestamptz
}

Table auth.users as U {
  id serial [pk, note: 'The *key*']
  "full name" text
}

Table orders {
  id int [pk]
  user_id int [ref: > auth.users.id]
  state status
  ~stamps
}
`;

/** `|` marks the cursor in main.dbml. It is typed into a project that was whole before. */
function open(marked, others = { "shop.dbml": SHOP }) {
  const analyzer = new Analyzer({ keepLastGood: true });
  for (const [name, text] of Object.entries(others)) analyzer.setFile(name, text);
  analyzer.analyze();
  analyzer.setFile("main.dbml", marked.replace("|", ""));
  return [analyzer, "main.dbml", marked.indexOf("|")];
}

function applied(analyzer, steps) {
  for (const step of steps) {
    for (const { name, text } of analyzer.files())
      analyzer.setFile(
        name,
        applyEdits(
          text,
          step.filter(({ file }) => file === name),
        ),
      );
  }
  return Object.fromEntries(analyzer.files().map(({ name, text }) => [name, text]));
}

describe("completion", () => {
  const labels = (marked) => completionsAt(...open(marked)).items.map(({ label }) => label);

  it.each([
    ["Ta|", ["Table", "Ref", "Enum"]],
    ["Table a {\n  id int\n}\n|", ["Table"]],
    ["Table a {\n  id |\n}", ["text", "status", '"double precision"']],
    ["Table a {\n  id int [pk, |]\n}", ["not null", "ref"]],
    ["Table a {\n  id int [\n    pk,\n    |\n  ]\n}", ["not null"]],
    ["Table a [|] {\n  id int\n}", ["headercolor"]],
    ["Table a {\n  id int\n  ind|\n}", ["indexes"]],
    ["Ref: |", ["orders", "auth.users", "U"]],
    ["Ref: orders.id > auth.users.id [delete: |]", ["cascade", "set null"]],
    ["Project {\n  database_type: |\n}", ["'PostgreSQL'"]],
  ])("offers what fits in %j", (marked, expected) => {
    expect(labels(marked)).toEqual(expect.arrayContaining(expected));
  });

  it.each([
    ["Table a {\n  id int [ref: |]\n}", [">", "<", "-", "<>"]],
    ["Table a {\n  id int [ref: > U.|]\n}", ["id", '"full name"']],
    ["Table a {\n  id int [ref: > auth.|\n}", ["users"]],
    ["Ref: orders.(id, |", ["id", "user_id", "state", "created_at"]],
    ["Ref {\n  orders.id |\n}", [">", "<", "-", "<>"]],
    ["Table a {\n  s status [default: |]\n}", ["'open'", "'on hold'"]],
    ["Table a {\n  ~|\n}", ["stamps"]],
    ["Table a {\n  x int\n  y int\n  indexes {\n    (x, |\n  }\n}", ["x", "y"]],
    ["TableGroup g {\n  |\n}", ["auth.users", "U", "orders"]],
    ["use * from '|'", ["'./shop'"]],
    ["// Ta|", []],
    ["Table |", []],
    ["Table a {\n  id int [note: 'a |']\n}", []],
    ["Table a {\n  id int |\n}", []],
  ])("offers exactly what fits in %j", (marked, expected) => {
    expect(labels(marked)).toEqual(expected);
  });

  it("offers neither a setting that is there nor the half-typed type", () => {
    expect(labels("Table a {\n  id int [pk, |]\n}")).not.toContain("pk");
    expect(labels("Table a {\n  id timest|\n}")).not.toContain("timest");
  });

  it("replaces the whole word, and explains the setting being filled in", () => {
    expect(completionsAt(...open("Ref: ord|ers"))).toMatchObject({ start: 5, end: 11 });
    expect(settingHelpAt(...open("Table a {\n  id int [ref: |]\n}")).example).toBe("ref: > table.column");
  });
});

describe("hover", () => {
  it("gives a column's type, note and references", () => {
    expect(hoverAt(...open("Ref: orders.id > U.i|d"))).toMatchObject({
      dbml: "id serial [pk]",
      paragraphs: ["The *key*", "Referred to by orders.user_id, orders.id."],
    });
  });

  it("gives an enum's values, a partial's text and a setting's meaning", () => {
    expect(hoverAt(...open("Table a {\n  s sta|tus\n}")).dbml).toBe('Enum status {\n  open\n  "on hold"\n}');
    expect(hoverAt(...open("Table a {\n  ~st|amps\n}")).dbml).toContain("created_at timestamptz");
    expect(hoverAt(...open("Table a {\n  s int [n|ot null]\n}")).paragraphs).toEqual([
      "Every row has a value.",
    ]);
  });
});

describe("names across files", () => {
  it("lead to their declaration and all their mentions", () => {
    const at = open("Ref: orders.id > auth.us|ers.id");
    const start = SHOP.indexOf("users");
    expect(definitionAt(...at)).toEqual({ file: "shop.dbml", start, end: start + 5 });
    expect(referencesAt(...at).map(({ file }) => file)).toEqual(["shop.dbml", "shop.dbml", "main.dbml"]);
    expect(definitionAt(...open("use * from './sh|op'")).file).toBe("shop.dbml");
  });

  it.each([
    ["Ref: orders.id > auth.us|ers.id", /users/g, "people"],
    ["Ref: orders.id > U|.id", /\bU\b/g, "P"],
    ["Ref: orders.id > au|th.users.id", /auth/g, "identity"],
    ["Table a {\n  ~sta|mps\n}", /stamps/g, "times"],
    ["Table a {\n  s status [default: status.op|en]\n}", /open/g, "fresh"],
  ])("are renamed everywhere from %j", (marked, old, to) => {
    const at = open(marked);
    expect(applied(at[0], renameAt(...at, to).steps)).toEqual({
      "main.dbml": marked.replace("|", "").replace(old, to),
      "shop.dbml": SHOP.replace(old, to),
    });
  });

  it("are not renamed to a name that is taken", () => {
    expect(() => renameAt(...open("Table a| {\n  id int\n}"), "orders")).toThrow(/orders/);
    expect(() => renameAt(...open("TablePartial a| {\n  id int\n}"), "stamps")).toThrow(/taken/);
  });

  it("keep their `use` when a file is renamed", () => {
    const [analyzer] = open("use * from './shop'");
    expect(
      applied(analyzer, [editsForFileRename(analyzer, "shop.dbml", "parts/sales.dbml")])["main.dbml"],
    ).toBe("use * from './parts/sales'");
  });
});

describe("structure", () => {
  const [analyzer] = open("");

  it("has an outline and folds", () => {
    const outline = outlineOf(analyzer, "shop.dbml");
    expect(outline.map(({ name }) => name)).toEqual(["status", "stamps", "auth.users", "orders"]);
    expect(outline[3].children.map(({ name, detail }) => `${name} ${detail}`)).toEqual([
      "id int",
      "user_id int",
      "state status",
    ]);
    expect(foldsOf(analyzer, "shop.dbml").map(({ firstLine, lastLine }) => [firstLine, lastLine])).toEqual([
      [1, 4],
      [6, 8],
      [10, 13],
      [15, 20],
    ]);
  });

  it("tells an enum from any other type", () => {
    const tokens = nameTokensIn(analyzer, "shop.dbml", SHOP.indexOf("Table orders"), SHOP.length);
    expect(tokens.filter(({ isDeclaration }) => !isDeclaration).map(({ kind }) => kind)).toEqual([
      "schema",
      "table",
      "column",
      "enum",
      "partial",
    ]);
  });
});

describe("a quick fix", () => {
  const A = "Table a {\n  id serial [pk]\n  b_id uuid\n}\n";

  it.each([
    [`${A}Ref: a.b_id > ordrs.id`, 'Change to "orders"', `${A}Ref: a.b_id > orders.id`],
    [`${A}Ref: a.b_id > users.id`, 'Change to "auth.users"', `${A}Ref: a.b_id > auth.users.id`],
    [`${A}Ref: a.b_id > U.fullname`, 'Change to "full name"', `${A}Ref: a.b_id > U."full name"`],
    ["Tabel a {\n  id int\n}", 'Change to "Table"', "Table a {\n  id int\n}"],
    ["Table a {\n  id int [uniqe]\n}", 'Change to "unique"', "Table a {\n  id int [unique]\n}"],
    ["Table a {\n  id\n}", "Give it the type text", "Table a {\n  id text\n}"],
    [
      `${A}Ref: a.b_id > x.b.id\n`,
      'Create the table "x.b"',
      `${A}Ref: a.b_id > x.b.id\n\nTable x.b {\n  id uuid [pk]\n}\n`,
    ],
    [
      "Table a {\n  k uuid [ref: > b.code]\n}",
      'Create the table "b"',
      "Table a {\n  k uuid [ref: > b.code]\n}\n\nTable b {\n  id bigint [pk, increment]\n  code uuid\n}",
    ],
    [
      `${A}Ref: a.owner > U.id`,
      'Add the column "owner" to "a"',
      `${A.replace("}", "  owner integer\n}")}Ref: a.owner > U.id`,
    ],
    [`${A}Ref: a.b_id - orders.id`, "Swap the two ends", `${A}Ref: orders.id - a.b_id`],
    [
      "Table a {\n  o int [not null, ref: > orders.id] // why\n}\nRef: a.o > orders.id [delete: cascade]\n",
      "Merge the duplicate references",
      "Table a {\n  o int [not null] // why\n}\nRef: a.o > orders.id [delete: cascade]\n",
    ],
    [
      `${A}Ref: a.id > orders.id [delete: cascade]\nRef: orders.id < a.id [update: restrict]\n`,
      "Merge the duplicate references",
      `${A}Ref: a.id > orders.id [delete: cascade, update: restrict]\n`,
    ],
  ])("mends %j: %s", (text, title, expected) => {
    const [analyzer] = open(text);
    const fix = quickFixesIn(analyzer, "main.dbml", 1, 99).find((offered) => offered.title === title);
    expect(applied(analyzer, fix.steps)["main.dbml"]).toBe(expected);
    expect(analyzer.analyze().diagnostics).toEqual([]);
  });
});
