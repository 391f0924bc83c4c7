import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { MAX_UPLOAD_BYTES } from "@/lib/schema/limits";
import { convert } from "./convert";

const SQL = "CREATE TABLE users (id int PRIMARY KEY);\n";
const DBML = "// People\nTable users {\n  id int [pk] // the key\n}\n";
const POSTS = "\n// What they write\nTable posts {\n  user_id int [ref: > users.id]\n}\n";

const run = (files, request = {}) =>
  convert({
    files: Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) })),
    to: "dbml",
    ...request,
  });
const tablesOf = ({ summary }) => summary.tables.map(({ key }) => key);
const failure = (files, request?) =>
  run(files, request).then(
    () => expect.unreachable(),
    (error) => error,
  );

describe("the source's format", () => {
  test.each([
    ["paste", SQL, "postgres"],
    ["paste", DBML, "dbml"],
    ["paste", "CREATE TABLE `a` (`id` int) ENGINE=InnoDB;", "mysql"],
    ["a.sql", "CREATE TABLE [dbo].[a] ([id] int)\nGO\n", "mssql"],
    ["paste", "model User {\n  id Int @id\n}", "prisma"],
    ["wrong.sql", DBML, "dbml"],
    ["wrong.dbml", SQL, "postgres"],
    ["EMPTY.DBML", "// Nothing yet", "dbml"],
    ["a.sql", `/*\nTable users {\n*/\n${SQL}`, "postgres"],
    ["a.dbml", `Note n {\n  '''\n${SQL}'''\n}\n${DBML}`, "dbml"],
  ])("of %s is told by its content, then by its extension: %#", async (name, text, from) => {
    expect((await run({ [name]: text })).from).toBe(from);
  });

  test.each([
    ["a.dbml", iconv.encode('\uFEFF<?xml version="1.0"?>\n<Database Name="a">', "utf-16le"), /XML/],
    ["a.sql", "<!DOCTYPE html>\n<html>", /web page/],
    ["a.ts", "export const a = 1;", /looks like JavaScript or TypeScript with no model.*Prisma/],
    ["a.txt", "Dear diary", /cannot be told.*DBML \(\.dbml\)/],
    ["a.sql", " \n", /empty/],
  ])("of %s is named when it cannot be read: %#", async (name, text, message) => {
    expect(await failure({ [name]: text })).toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });
});

test.each([
  [{ to: "prsima" }, 'Did you mean "prisma"?'],
  [{ to: "sql" }, 'Did you mean "postgres"?'],
  [{ from: "postgress" }, 'Did you mean "postgres"?'],
  [{ from: "svg" }, "cannot be read"],
  [{ to: "svg", options: { them: "dark" } }, 'Did you mean "theme"?'],
  [{ to: "svg", options: { theme: "drak" } }, 'Did you mean "dark"?'],
  [{ options: JSON.parse('{ "__proto__": "x" }') }, 'no option "__proto__"'],
  [{ to: "prisma", options: { dialect: "oracle" } }, "Use one of: "],
  [{ tables: ["user"] }, 'Did you mean "users"?'],
])("a mistaken request gets advice: %j", async (request, advice) => {
  expect((await failure({ "a.sql": SQL }, request)).message).toContain(advice);
});

test("SQL that is pasted with no-break spaces reads as the clean text, and keeps those in its strings", async () => {
  const sql = (space) =>
    `-- it's\nCOPY a FROM stdin;\nit's\n\\.\nCREATE${space}TABLE a (\n${space}id int,${space}"b\u00a0c" text DEFAULT E'\\'\u00a0'${space});`;
  const { files } = await run({ paste: sql("\u00a0") }, { to: "prisma" });
  expect(files).toEqual((await run({ paste: sql(" ") }, { to: "prisma" })).files);
  expect(files[0].content).toContain(`@default("'\u00a0") @map("b\u00a0c")`);
});

test("a source past the size limit is refused", async () => {
  expect((await failure({ "a.sql": new Uint8Array(MAX_UPLOAD_BYTES + 1) })).code).toBe("too-large");
});

describe("errors in the source", () => {
  test("a statement that cannot be read is reported, and the rest converts", async () => {
    const result = await run({ "a.sql": `${SQL}CREATE TABEL x ();\nCREATE TABLE posts (id int);` });
    expect(tablesOf(result)).toEqual(["users", "posts"]);
    expect(result.diagnostics).toMatchObject([{ severity: "error", file: "a.sql", line: 2 }]);
  });

  const BROKEN = `${DBML}Ref: users.id > a.id\nRef: users.id > b.id\n`;

  test("DBML with errors is refused with all of them", async () => {
    expect(await failure({ "a.dbml": BROKEN }, { to: "postgres" })).toMatchObject({
      place: { file: "a.dbml", line: 5 },
      diagnostics: [{ line: 5 }, { line: 6 }],
    });
  });

  test("DBML with errors still comes out as the DBML that it is", async () => {
    const { files, diagnostics } = await run({ "a.dbml": BROKEN });
    expect(files).toEqual([{ name: "a.dbml", content: BROKEN }]);
    expect(diagnostics).toHaveLength(2);
  });
});

describe("a legacy code page that is not declared", () => {
  const saved = (text) => iconv.encode(text, "windows-1252");

  test("is harmless in SQL comments and data", async () => {
    const result = await run({ "a.sql": saved(`-- Müller\n${SQL}INSERT INTO users VALUES ('é');`) });
    expect(result.files).toEqual((await run({ "a.sql": SQL })).files);
  });

  test("stops the conversion where it would change the result, until the encoding is given", async () => {
    const files = { "a.sql": saved(`-- Müller\n${SQL}CREATE TABLE Größe (id int);`) };
    expect(await failure(files)).toMatchObject({
      code: "ambiguous-encoding",
      message: expect.stringMatching(/"Gr\uFFFD\uFFFDe".*--encoding/),
      place: { file: "a.sql", line: 3, column: 16 },
    });
    expect(tablesOf(await run(files, { encoding: "windows-1252" }))).toEqual(["users", "größe"]);
  });

  test("is pointed at where it matters, not where it first occurs", async () => {
    const files = { "a.sql": saved(`-- à\n${SQL}COMMENT ON TABLE users IS 'one\ntwo à';`) };
    expect((await failure(files)).place).toMatchObject({ line: 4, column: 5 });
  });

  test("matters in a DBML comment only when the comment is kept", async () => {
    const files = { "a.dbml": saved(`${DBML}// Müller\n`) };
    expect((await failure(files)).place.line).toBe(5);
    expect(tablesOf(await run(files, { to: "prisma" }))).toEqual(["users"]);
  });
});

describe("a folder", () => {
  test("of migrations gives the schema as the last one leaves it", async () => {
    const result = await run({
      "10_rename.sql":
        "-- +goose Down\nDROP TABLE users;\n-- +goose Up\nALTER TABLE users RENAME TO people;\nOOPS;",
      "2_users.up.sql": SQL,
      "2_users.down.sql": "DROP TABLE users;",
      "logo.png": "\0\0",
      "docs/old.dbml": "Table old {\n id int\n}",
      "1_start.sql": "",
    });
    expect(tablesOf(result)).toEqual(["people"]);
    expect(result.diagnostics).toMatchObject([
      { severity: "info", message: expect.stringContaining("2_users.down.sql") },
      { severity: "warning", message: expect.stringContaining("docs/old.dbml") },
      { severity: "error", file: "10_rename.sql", line: 5 },
    ]);
  });

  test("with no schema in it is refused", async () => {
    expect((await failure({ "a.md": "a", "b.md": "b" })).code).toBe("empty-source");
  });

  test("of DBML stays as its files, or is joined with its comments", async () => {
    const files = { "a.dbml": DBML, "b.dbml": POSTS };
    expect((await run(files)).files.map(({ content }) => content)).toEqual([DBML, POSTS]);
    const joined = await run(files, { oneFile: true });
    expect(joined.files).toEqual([{ name: "a.dbml", content: DBML + POSTS }]);
  });

  test("of DBML that cannot be joined as text is reprinted, and says so", async () => {
    const result = await run({ "a.dbml": `use * from './b'\n${POSTS}`, "b.dbml": DBML }, { oneFile: true });
    expect(result.files).toHaveLength(1);
    expect(result.files[0].content).toMatch(/^Table users /m);
    expect(result.diagnostics).toMatchObject([{ severity: "loss", code: "dbml-reprinted" }]);
  });
});

test("choosing tables of a DBML source keeps its comments", async () => {
  const result = await run({ "a.dbml": DBML + POSTS }, { tables: ["posts"] });
  expect(tablesOf(result)).toEqual(["posts"]);
  expect(result.files[0].content).toContain("// What they write\nTable posts {\n  user_id int\n}");
  expect(result.files[0].content).not.toContain("users");
  expect(result.diagnostics).toMatchObject([{ code: "needs-unselected-table" }]);
});
