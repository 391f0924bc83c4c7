import { describe, expect, it } from "vitest";
import { referenceKey } from "@/lib/schema/elements";
import { MAX_NESTING, MAX_TABLES } from "@/lib/schema/limits";
import { nameKey } from "@/lib/schema/names";
import { readDbml } from "./read";

const readFiles = (files) => readDbml(Object.entries(files).map(([name, text]) => ({ name, text })));
const read = (text) => readFiles({ "main.dbml": text });
const USERS = "Table users {\n  id int [pk]\n  name text\n}\n";

function clean(source) {
  const { schema, diagnostics } = typeof source === "string" ? read(source) : readFiles(source);
  expect(diagnostics).toEqual([]);
  return schema;
}

describe("references", () => {
  const keysOf = (schema) => schema.references.map(referenceKey);

  it.each([
    ["user_id int [ref: - users.id]\n}", "profiles(user_id)>users(id)"],
    ["user_id int [ref: < users.id]\n}", "users(id)>profiles(user_id)"],
    ["user_id int\n}\nRef: users.id - profiles.user_id", "profiles(user_id)>users(id)"],
    ["user_id int\n}\nRef: users.id < profiles.user_id", "profiles(user_id)>users(id)"],
    ["id int\n  parent int [ref: > id]\n}", "profiles(parent)>profiles(id)"],
  ])("puts the foreign key on the right table: %j", (rest, key) => {
    expect(keysOf(clean(`${USERS}Table profiles {\n  ${rest}`))).toEqual([key]);
  });

  it("points out a one-to-one Ref that looks written the wrong way round", () => {
    const { schema, diagnostics } = read(`${USERS}Table p { user_id int }\nRef: p.user_id - users.id`);
    expect(keysOf(schema)).toEqual(["users(id)>p(user_id)"]);
    expect(diagnostics).toMatchObject([{ severity: "info", code: "one-to-one-direction", line: 6 }]);
  });

  it("merges one that is written inline and again as a Ref, with a warning", () => {
    const { schema, diagnostics } = read(
      `${USERS}Table posts { user_id int [ref: > users.id] }\nRef author: users.id < posts.user_id [delete: SetNull]`,
    );
    expect(schema.references).toMatchObject([{ name: "author", onDelete: "set null" }]);
    expect(diagnostics).toMatchObject([{ severity: "warning", code: "duplicate-reference", line: 6 }]);
  });

  it("keeps two foreign keys that point at each other", () => {
    expect(
      clean(`${USERS}Table p { id int }\nRef: p.id > users.id\nRef: users.id > p.id`).references,
    ).toHaveLength(2);
  });

  it("gives each table its own copy of a partial's reference to itself", () => {
    const text =
      "TablePartial tree {\n  id int\n  up int [ref: > tree.id]\n}\nTable a { ~tree }\nTable b { ~tree }";
    expect(keysOf(clean(text))).toEqual(["a(up)>a(id)", "b(up)>b(id)"]);
  });
});

describe("text as people save it", () => {
  const text = `---\ntitle: it's {\n---\n${USERS}Note n {\n  '''\n  one\n  two\n  '''\n}\nRef: users.name > users.id // self\n`;

  it.each([
    ["a byte-order mark", `\uFEFF${text}`],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["no-break spaces", text.replaceAll(" ", "\u00A0")],
  ])("reads the same with %s", (_, saved) => {
    expect(clean(saved)).toEqual(clean(text));
    expect(clean(saved).stickyNotes[0].text).toBe("one\ntwo\n");
  });

  it("reads a generator's note that runs over lines in single quotes, with a warning", () => {
    const { schema, diagnostics } = read(
      "Table t {\n  a int [note: 'one\ntwo']\n\n  Note: 'the case\\'s\nown'\n}",
    );
    expect([schema.tables[0].columns[0].note, schema.tables[0].note]).toEqual([
      "one\ntwo",
      "the case's\nown",
    ]);
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).toEqual(
      Array(2).fill("warning line-break-in-string"),
    );
  });

  it("names LINQ to SQL's XML", () => {
    const { diagnostics } = read(
      '\uFEFF<?xml version="1.0"?>\n<Database Name="Shop"><Table Name="dbo.Users" /></Database>',
    );
    expect(diagnostics).toMatchObject([
      { code: "linq-to-sql", message: expect.stringContaining("LINQ to SQL") },
    ]);
  });

  it("takes no ordinary comment for a directive, and a faulty directive for no error", () => {
    expect(clean(`/*@author Ada */\n${USERS}`).tables).toHaveLength(1);
    expect(read(`/*@ to do */\n${USERS}`).diagnostics).toMatchObject([{ severity: "warning", line: 1 }]);
    expect(read(`/*@ View */\n${USERS}`).diagnostics.map(({ severity }) => severity)).not.toContain("error");
  });
});

describe("the rest of the language", () => {
  it.each([
    ['"VARCHAR(160)"', "VARCHAR(160)"],
    ['"uuid"', "uuid"],
    ['"Role"[]', '"Role"[]'],
    ['shop."status[]"', "shop.status[]"],
    ["enum('it\\'s', \"b\")", "enum('it''s', 'b')"],
    ["int(--1)", "int(1)"],
  ])("spells the type %s as %s", (written, spelling) => {
    expect(clean(`Table t { c ${written} }`).tables[0].columns[0].type.spelling).toBe(spelling);
  });

  it("lets the table win over its partials, and a later partial over an earlier one", () => {
    const [table] = clean(`
      TablePartial p [headercolor: #111, note: 'p'] {
        a p
        b p
        indexes { a [name: 'i'] }
        checks { \`a > 0\` [name: 'positive'] }
      }
      TablePartial q [headercolor: #222] { b q }
      Table t {
        ~p
        a own
        ~q
        indexes { b [name: 'i'] }
      }`).tables;
    expect(table.columns.map(({ name, type }) => `${name} ${type.name}`)).toEqual(["a own", "b q"]);
    expect(table).toMatchObject({
      color: "#222",
      note: "p",
      indexes: [{ parts: [{ value: "b" }] }],
      checks: [{ name: "t.positive" }],
    });
  });

  it("reads records inside and outside a table", () => {
    const [inside, outside] = clean(
      `Enum e { x }\nTable t {\n  a int\n  b e\n  records {\n    -1, e.x\n    ,\n  }\n}\n${USERS}records users(name) [example] {\n  \`f()\`\n}`,
    ).tables;
    expect(inside.records[0].columns).toEqual(["a", "b"]);
    expect(inside.records[0].rows.map((row) => row.map(({ kind, value }) => `${kind} ${value}`))).toEqual([
      ["number -1", "string x"],
      ["null null", "null null"],
    ]);
    expect(outside.records).toEqual([
      { columns: ["name"], rows: [[{ kind: "expression", value: "f()" }]], example: true },
    ]);
  });

  it("applies Metadata, and accepts lineage", () => {
    const schema = clean(`${USERS}
      Table b [dep: <- users, owner: 'a'] { id int [dep: <- users.id] }
      Ref r: b.id > users.id
      Dep flow [color: #abc] {
        users.name -> b.id
        note: 'nightly'
      }
      Metadata Table b {
        owner: 'b'
        headercolor: #fff
      }
      Metadata Ref r { reviewed: true }`);
    expect(schema.tables[1]).toMatchObject({ color: "#fff", settings: { owner: "b" } });
    expect(schema.references[0].settings).toEqual({ reviewed: "true" });
  });

  it("leaves a custom setting alone that only shares a name with one of Crowfoot's", () => {
    const [column] = clean("Table t { c int [identity: 'person', virtual: true] }").tables[0].columns;
    expect(column.identity).toBeUndefined();
    expect(column.settings).toEqual({ identity: "person", virtual: "true" });
  });

  it("keeps a second primary key as a unique key, with a warning", () => {
    const { schema, diagnostics } = read("Table t {\n  a int [pk]\n  b int\n  indexes { b [pk] }\n}");
    expect(schema.tables[0]).toMatchObject({
      primaryKey: { columns: ["b"] },
      uniqueKeys: [{ columns: ["a"] }],
    });
    expect(diagnostics).toMatchObject([{ code: "second-primary-key", line: 2 }]);
  });
});

describe("several files", () => {
  it("merges plain files", () => {
    const schema = clean({ "a.dbml": "Table posts { user_id int [ref: > users.id] }", "b.dbml": USERS });
    expect(schema.references).toHaveLength(1);
  });

  it("follows use and reuse, through folders, aliases and circles", () => {
    const schema = clean({
      "main.dbml": "use * from './lib/index'\nTable posts {\n  by int [ref: > people.id]\n  state s\n}",
      "lib/index.dbml":
        "reuse {\n  table users as people\n  enum auth.state as s\n} from '../auth.dbml'\nreuse * from '../main'",
      "auth.dbml": `${USERS}Enum auth.state { on }`,
    });
    expect(schema.references.map(referenceKey)).toEqual(["posts(by)>users(id)"]);
    expect(schema.tables[0].columns[1].type).toMatchObject({ schema: "auth", name: "state" });
  });

  it("tells two tables of one name apart by the aliases under which they are used", () => {
    const schema = clean({
      "main.dbml":
        "use { table users as staff } from './a'\nuse { table users as clients } from './b'\nRef: staff.id > clients.id",
      "a.dbml": USERS,
      "b.dbml": `${USERS}Ref: users.name > users.id`,
    });
    expect(schema.tables.map(nameKey)).toEqual(["staff", "clients"]);
    expect(schema.references.map(referenceKey)).toEqual([
      "staff(id)>clients(id)",
      "clients(name)>clients(id)",
    ]);
  });

  it("names the file of a clash, a missing file and a missing element", () => {
    const { diagnostics } = readFiles({
      "auth.dbml": USERS,
      "b.dbml": `use * from './auht'\nuse { enum e } from './auth'\n${USERS}`,
    });
    expect(diagnostics.map(({ file, line, message }) => `${file}:${line} ${message}`)).toEqual([
      `b.dbml:1 There is no file "./auht". Did you mean "auth.dbml"?`,
      'b.dbml:2 Enum "e" is not in auth.dbml.',
      'b.dbml:3 Table "users" is already declared in auth.dbml. Rename one of the two.',
    ]);
  });
});

describe("errors", () => {
  // The faulty text is between « and ».
  it.each([
    ["Ref: «user».id > users.name", "unknown-table", 'Did you mean "users"?'],
    ["Table s.t { a int }\nRef: «t».a > users.id", "unknown-table", 'Did you mean "s.t"?'],
    ["Ref: users.«nmae» > users.id", "unknown-column", 'Did you mean "name"?'],
    ["Ref: users.(id, name) «>» users.id", "invalid-reference", "same number of columns"],
    ["Ref: «users.id > users.id»", "invalid-reference", "itself"],
    ["Ref: users.name > users.id [delete: «drop»]", "invalid-setting", "cascade"],
    ["«Tabel» t {\n  a int\n}", "unknown-keyword", 'Did you mean "Table"?'],
    ["Table t {\n  «a»\n}", "missing-type", "needs a type"],
    ["Table t {\n  a double «precision»\n}", "syntax", "double quotes"],
    ["Table t {\n  a int [«not nul»]\n}", "unknown-setting", 'Did you mean "not null"?'],
    ["Table t {\n  a int [note: «'open]»\n}", "unclosed-string", "Add '"],
    ["Table t {\n  a int «[»pk\n  b int\n}", "unclosed-bracket", 'Add "]"'],
    ["Table t {\n  a int\n  «a» text\n}", "duplicate-column", "twice"],
    ["Table t {\n  a int\n  «index» { a }\n}", "unknown-keyword", 'Did you mean "indexes"?'],
    ["Table t {\n  a int\n  «Ref»: t.a > users.id\n}", "misplaced", "top level"],
    ["Table t {\n  a int\n  indexes { «b» }\n}", "unknown-column", 'no column "b"'],
    ["Table t {\n  ~«base»\n  indexes { b }\n}", "unknown-partial", '"base" does not exist'],
    ["Table t as «users» { a int }", "duplicate-name", "already names"],
    ["TableGroup a { users }\nTableGroup b { «users» }", "duplicate-member", 'already in group "a"'],
    ["DiagramView v { Notes { «n» } }", "unknown-note", "does not exist"],
    ["records users(id, name) {\n  «1»\n}", "invalid-record", "1 value for 2 columns"],
  ])("are reported once, in place: %j", (marked, code, advice) => {
    const lines = (USERS + marked).split("\n");
    const line = lines.findIndex((text) => text.includes("«"));
    const { schema, diagnostics } = read((USERS + marked).replace(/[«»]/g, ""));
    const place = {
      line: line + 1,
      column: lines[line].indexOf("«") + 1,
      endColumn: lines[line].indexOf("»"),
    };
    expect(diagnostics).toMatchObject([
      { severity: "error", code, message: expect.stringContaining(advice), ...place },
    ]);
    expect(schema.tables[0].name).toBe("users");
  });

  it("refuses more tables than the limit", () => {
    const text = Array.from({ length: MAX_TABLES + 1 }, (_, at) => `Table t${at} { id int }`).join("\n");
    expect(() => read(text)).toThrow(
      expect.objectContaining({
        code: "too-many-tables",
        place: expect.objectContaining({ line: MAX_TABLES + 1 }),
      }),
    );
  });

  it.each(["(", "[", "{"])("refuses %s nested past the limit", (mark) => {
    expect(() => read(`Table t { a int [default: ${mark.repeat(MAX_NESTING * 500)}`)).toThrow(
      expect.objectContaining({ code: "too-deep" }),
    );
  });
});
