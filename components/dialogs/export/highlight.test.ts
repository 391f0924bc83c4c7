import { expect, test } from "vitest";
import { highlight } from "./highlight";

/** Each line with its coloured tokens marked by the first letter of their kind. */
function marked(name, text, format?) {
  const { lines, tokensOf } = highlight(name, text, format);
  return Array.from({ length: lines }, (_, line) =>
    tokensOf(line)
      .map(({ kind, text }) => (kind === "plain" ? text : `${kind[0]}<${text}>`))
      .join(""),
  );
}

test("in SQL, strings, bodies and comments keep their colour over several lines, and quoted names have none", () => {
  expect(marked("a.sql", `SET "TABLE's" 12 -- it's\n'a\n\nNULL' AS $f$ x\n$$ $f$;\n`)).toEqual([
    `k<SET> "TABLE's" n<12> c<-- it's>`,
    "s<'a>",
    "",
    "s<NULL'> k<AS> s<$f$ x>",
    "s<$$ $f$>;",
  ]);
});

test.each([
  ["mysql", "`it's` 'a\\'b' ENGINE", "`it's` s<'a\\'b'> k<ENGINE>"],
  ["mssql", "[it's]] KEY] N'a\\' GO", "[it's]] KEY] s<N'a\\'> k<GO>"],
])("%s has its own quotes", (format, sql, line) => {
  expect(marked("a.sql", sql, format)).toEqual([line]);
});

test("DBML and Prisma have their blocks, settings and attributes coloured", () => {
  expect(marked("a.dbml", "Table t { // x\n  id int [pk, note: '''a\n// b''']\n  n Int @default(1)")).toEqual(
    ["k<Table> t { c<// x>", "  id int [k<pk>, k<note>: s<'''a>", "s<// b'''>]", "  n Int k<@default>(n<1>)"],
  );
});

test.each([
  [
    "a.ts",
    "@Entity() export class A { b = `c` } // d",
    "k<@Entity>() k<export> k<class> A { b = s<`c`> } c<// d>",
  ],
  ["a.go", 'type A struct { B int `c:"\\"` }', 'k<type> A k<struct> { B int s<`c:"\\"`> }'],
  ["a.php", "return $class->use('it\\'s'); # a", "k<return> $class->use(s<'it\\'s'>); c<# a>"],
  ["a.rb", 't.text "a#", null: false # b', 't.text s<"a#">, null: k<false> c<# b>'],
  ["a.py", 'class A: """a "b" c""" # d', 'k<class> A: s<"""a "b" c"""> c<# d>'],
  ["a.cs", 'public string A = @"b\\"; /// c', 'k<public> k<string> A = s<@"b\\">; c</// c>'],
  ["a.json", '{ "null": "a\\": 1", "b": [2, true] }', '{ "null": s<"a\\": 1">, "b": [n<2>, k<true>] }'],
  ["a.yml", "  - name: it's 2 'o' # a", "  - k<name>: it's 2 'o' c<# a>"],
  ["a.yaml", "a: 'b # c'", "k<a>: s<'b # c'>"],
  ["a.dctx", '<Table Name="a">"it"</Table>', 'k<<Table> Name=s<"a">k<>>"it"k<</Table>>'],
  ["a.html", "<!doctype html><p>it's</p>", "c<<!doctype html>>k<<p>>it'sk<</p>>"],
  ["a.md", "## The `users` table", "k<## The >s<`users`>k< table>"],
  ["a.mmd", 'a ||--o{ b : "c" %% d', 'a k<||--o{> b : s<"c"> c<%% d>'],
])("%s has its own keywords, strings and comments", (name, code, line) => {
  expect(marked(name, code)).toEqual([line]);
});

test("a line of megabytes is cut short, and says so", () => {
  const code = highlight("a.dbml", `Note n { '''${"x".repeat(3_000_000)}''' }`);
  expect(code.columns).toBe(2001);
  expect(code.tokensOf(0).at(-1).text).toBe("…");
});
