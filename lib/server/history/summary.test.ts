import { expect, test } from "vitest";
import { summarizeChanges } from "./summary";

const table = (name: string, more = "") => `Table ${name} {\n  id int [pk]\n${more}}\n`;
const project = (dbml: string, x = 0, others = []) => ({
  files: [{ name: "main.dbml", dbml }, ...others],
  positions: [{ view: "", node: "table:a", x, y: 0 }],
});
const named = (...names: string[]) => ({ count: names.length, names });
const NO_TABLE = { added: named(), removed: named(), changed: named() };

test("names the tables that were added, removed and changed", () => {
  const before = project(table("a") + table("b") + table("c"));
  const after = project(table("auth.d") + table("c") + table("a", "  name text\n"));
  expect(summarizeChanges(before, after)).toEqual({
    added: named("auth.d"),
    removed: named("b"),
    changed: named("a"),
    text: true,
    layout: false,
  });
});

test("a reference changes the table that holds the foreign key", () => {
  const text = table("a") + table("b");
  expect(summarizeChanges(project(text), project(`${text}Ref: a.id < b.id`)).changed).toEqual(named("b"));
});

test("a move, a comment and a table that goes to another file change no table", () => {
  const before = project(table("a") + table("b"));
  expect(summarizeChanges(before, project(before.files[0].dbml, 5))).toEqual({
    ...NO_TABLE,
    text: false,
    layout: true,
  });
  const split = project(`// Split.\n${table("a")}`, 0, [{ name: "b.dbml", dbml: table("b") }]);
  expect(summarizeChanges(before, split)).toEqual({ ...NO_TABLE, text: true, layout: false });
  expect(summarizeChanges(split, before)).toEqual({ ...NO_TABLE, text: true, layout: false });
});

test("stays short however much changed, and holds nothing that Postgres refuses", () => {
  const names = [`"${"x".repeat(99)}😀"`, ...Array.from({ length: 50 }, (_, at) => `t${at}`)];
  const { added } = summarizeChanges(project(""), project(names.map((name) => table(name)).join("")));
  expect(added).toEqual({ count: 51, names: ["x".repeat(99), "t0", "t1", "t2", "t3"] });
});
