import { describe, expect, it } from "vitest";
import { Analyzer } from "./analyzer";
import { elementAt, locate } from "./locate";
import { occurrenceAt, occurrences, occurrencesLike, occurrencesOf } from "./occurrences";

const FILE = "main.dbml";
const TEXT = `TablePartial base { id int [pk] }
Enum auth.role { admin }
Table auth.users as U {
  ~base
  role auth.role [default: auth.role.admin]
  indexes { role /*@ include: id */ }
}
Table posts /*@ inherits: auth.users */ {
  author int [ref: > U.id]
}
Ref again: posts.author > auth.users.role
TableGroup people { auth.users }
DiagramView v { Tables { U } }
records auth.users(id) { 1 }
Dep: auth.users -> posts
Metadata Column auth.users.id { pii: true }
/*@ Sequence s [owned_by: auth.users.id] */
Ref: ghosts.id > posts.nothing
`;
const USERS = { kind: "table", key: "auth.users" };
const ID = { kind: "column", table: "auth.users", key: "id" };

function open(options) {
  const analyzer = new Analyzer(options);
  analyzer.setFile(FILE, TEXT);
  return analyzer;
}

const textOf = ({ start, end }) => TEXT.slice(start, end);
const lineOf = ({ start }) => TEXT.slice(0, start).split("\n").length;
const listed = (found) => found.map((item) => `${lineOf(item)} ${textOf(item)}`);

describe("occurrences", () => {
  it("finds a table wherever it is named, by its alias too", () => {
    expect(listed(occurrencesOf(open(), USERS))).toEqual([
      "3 users",
      "3 U",
      "8 users",
      "9 U",
      "11 users",
      "12 users",
      "13 U",
      "14 users",
      "15 users",
      "16 users",
      "17 users",
    ]);
  });

  it("finds a partial's column from a table that holds it", () => {
    expect(listed(occurrencesOf(open(), ID))).toEqual(["1 id", "6 id", "9 id", "14 id", "16 id", "17 id"]);
  });

  it.each([
    ["U.id", ["3 U", "9 U", "13 U"]],
    ["role {", ["2 role", "5 role", "5 role"]],
    ["admin]", ["2 admin", "5 admin"]],
    ["base\n", ["1 base", "4 base"]],
  ])("finds what a rename at %j has to change", (at, expected) => {
    const analyzer = open();
    expect(listed(occurrencesLike(analyzer, occurrenceAt(analyzer, FILE, TEXT.indexOf(at))))).toEqual(
      expected,
    );
  });

  it("includes the names that do not resolve", () => {
    const unresolved = occurrences(open()).filter(({ kind, target }) => kind !== "schema" && !target);
    expect(listed(unresolved)).toEqual(["18 ghosts", "18 id", "18 nothing"]);
  });
});

describe("going between text and elements", () => {
  it.each([
    ["auth.users as", USERS, "users"],
    ["indexes", USERS, "users"],
    ["author int", { kind: "column", table: "posts", key: "author" }, "author"],
    ["ref: >", { kind: "reference", key: "posts(author)>auth.users(id)" }, "ref: > U.id"],
    [
      "Ref again",
      { kind: "reference", key: "posts(author)>auth.users(role)" },
      "posts.author > auth.users.role",
    ],
    ["admin }", { kind: "enum", key: "auth.role" }, "role"],
    ["people", { kind: "group", key: "people" }, "people"],
  ])("finds the element at %j, and its declaration", (at, element, declared) => {
    const analyzer = open();
    expect(elementAt(analyzer, FILE, TEXT.indexOf(at))).toEqual(element);
    expect(textOf(locate(analyzer, element))).toBe(declared);
  });

  it("finds a last good shape in the broken text", () => {
    const analyzer = open({ keepLastGood: true });
    const broken = `\n\n${TEXT.replace("  author int", "  oops\n  author int")}`;
    analyzer.setFile(FILE, broken);
    const author = { kind: "column", table: "posts", key: "author" };
    expect(locate(analyzer, author).start).toBe(broken.indexOf("author int"));
    expect(elementAt(analyzer, FILE, broken.indexOf("oops"))).toEqual({ kind: "table", key: "posts" });
  });
});
