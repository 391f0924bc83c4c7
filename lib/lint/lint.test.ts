import { describe, expect, test } from "vitest";
import { Analyzer } from "@/lib/dbml/analyzer";
import { readDbml } from "@/lib/dbml/read";
import { RULES } from "./catalogue";
import { configure, projectConfig } from "./config";
import { lintSchema } from "./lint";
import { compilePattern } from "./pattern";
import { parseRulesFile, parseSettings, printSettings } from "./settings-yaml";

const filesOf = (text) => [{ name: "main.dbml", text }];
function schemaOf(text) {
  const { schema, diagnostics } = readDbml(filesOf(text));
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return schema;
}
const findingsOf = async (text, rules) =>
  lintSchema(schemaOf(text), await configure(await parseSettings(rules)));
const table = (name, ...lines) => `Table ${name} {\n${lines.join("\n")}\n}\n`;
const USERS = table("users", "id int [pk]");
const posts = (...lines) => USERS + table("posts", "id int [pk]", ...lines);
const REF = "user_id int [ref: > users.id]";

describe("RelSpec's rules", () => {
  test("every rule has a name of its own in snake case", () => {
    const names = RULES.flatMap((rule) => [rule.id, rule.function ?? []].flat());
    expect(names.filter((name, at) => names.indexOf(name) !== at || !/^[a-z0-9_]+$/.test(name))).toEqual([]);
  });
});

describe("lint_ignore", () => {
  const IGNORE = "lint_ignore: 'other, foreign_key_index'";
  const LINK = "Ref: posts.a > users.id";
  test.each([
    ["the reference", `${posts("a int")}${LINK} [${IGNORE}]`, 0],
    ["its column", posts(`a int [${IGNORE}]`) + LINK, 0],
    ["its table", USERS + table(`posts [${IGNORE}]`, "a int") + LINK, 0],
    ["the project", `Project p {\n${IGNORE}\n}\n${posts("a int")}${LINK}`, 0],
    ["another column", posts("a int", `b int [${IGNORE}]`) + LINK, 1],
    ["the reference, for another rule", `${posts("a int")}${LINK} [lint_ignore: 'foreign_key']`, 1],
  ])("on %s leaves as many findings as it should", async (_, text, count) => {
    expect(await findingsOf(text, "foreign_key_index: warn")).toHaveLength(count);
  });
});

test("an edit checks again only what it touches, and finds what a fresh run does", async () => {
  const rules = "missing_primary_key: warn\nforeign_key_index: warn";
  const config = await configure(await parseSettings(rules));
  const analyzer = new Analyzer();
  const run = async (text) => {
    analyzer.setFile("main.dbml", text);
    const findings = lintSchema(analyzer.analyze().schema, config);
    const messages = (list) => list.map(({ message }) => message);
    expect(messages(findings)).toEqual(messages(await findingsOf(text, rules)));
    return findings;
  };
  const log = table("log", "line text");
  const [first] = await run(log + posts(REF));
  expect((await run(log + posts(REF, "indexes {\nuser_id\n}")))[0]).toBe(first);
  expect(await run(`Project p {\nlint_ignore: 'missing_primary_key'\n}\n${log}`)).toEqual([]);
  expect(await run(log + posts(REF))).toHaveLength(2);
});

test("a change of an enum checks again the tables that use it, and no others", () => {
  const checked = [];
  const checkColumn = ({ type }, { name }, context) => {
    checked.push(name);
    return { message: String(context.meaningOf(type).values) };
  };
  const config = { rules: [{ name: "spy", level: "warning", rule: { checkColumn }, given: {} }] };
  const analyzer = new Analyzer();
  const messages = ["a", "a\nb"].map((values) => {
    analyzer.setFile("main.dbml", `${table("t", "kind e")}${USERS}Enum e {\n${values}\n}`);
    return lintSchema(analyzer.analyze().schema, config)[0].message;
  });
  expect(messages).toEqual(["a", "a,b"]);
  expect(checked).toEqual(["t", "users", "t"]);
});

describe("settings", () => {
  test("a project's lint_rules change the defaults and add rules of its own", async () => {
    const rules =
      "missing_primary_key: enforce\nprefix:\n  enabled: warn\n  function: table_regexpr\n  pattern: ^tbl_\n  message: Prefix it";
    const schema = schemaOf(`Project p {\nlint_rules: '''\n${rules}\n'''\n}\n${table("Log", "line text")}`);
    const config = await projectConfig(schema);
    expect(await projectConfig({ ...schema })).toBe(config);
    expect(lintSchema(schema, config)).toMatchObject([
      { rule: "missing_primary_key", level: "error", element: { kind: "table", key: "Log" } },
      { rule: "prefix", level: "warning", message: "Prefix it" },
    ]);
  });

  test("they are printed as they were written", async () => {
    const text =
      "missing_primary_key: off\n__proto__:\n  enabled: off\n  function: table_regexpr\n  pattern: ^a\\d\n  message: 'no'";
    expect(printSettings(await parseSettings(text))).toBe(text);
  });

  const entry = (...lines) => `rules:\n  mine:\n    ${lines.join("\n    ")}`;
  const withPattern = (pattern) => entry("enabled: warn", "function: table_regexpr", `pattern: '${pattern}'`);
  test.each([
    ["rules:\n  a: [", 2, "not valid YAML"],
    ["rules:\n  - a", 2, "a set of keys and values"],
    ["rule:\n  a: warn", 2, 'Did you mean "rules"?'],
    ["extends: other", 1, "extends: crowfoot"],
    ["rules:\n  mising_primary_key: warn", 2, 'Did you mean "missing_primary_key"?'],
    [entry("enabled: warn"), 3, 'needs a "function"'],
    [entry("enabled: enfroce", "function: have_primary_key"), 3, 'Did you mean "enforce"?'],
    [entry("enabled: warn", "function: table_regexp"), 4, 'Did you mean "table_regexpr"?'],
    [entry("enabled: warn", "function: table_name_length", "max_length: long"), 5, "must be a number"],
    [withPattern("(a"), 5, "missing closing )"],
    [withPattern("^(?!tmp)"), 5, "no lookaround"],
    [withPattern("a".repeat(1001)), 5, "more than 1,000 characters"],
    [withPattern("a{999}b{999}c{999}"), 5, "repeats too much"],
  ])("a bad rules file is refused at its line (%#)", async (text, line, message) => {
    await expect(parseRulesFile({ name: "r.yaml", text })).rejects.toMatchObject({
      place: { file: "r.yaml", line },
      message: expect.stringContaining(message),
    });
  });

  test.each([
    [
      entry("enabled: warn", "function: foreign_key_index"),
      "checks nothing, as in RelSpec, since it lacks require_index",
    ],
    [entry("enabled: warn", "function: have_primary_key", "mesage: x"), 'Did you mean "message"?'],
    [entry("enabled: off", "function: from_a_later_release"), "turns no rule on"],
  ])("what RelSpec passes over in silence is only a warning (%#)", async (text, message) => {
    const { settings, diagnostics } = await parseRulesFile({ name: "r.yaml", text });
    expect(diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining(message) }]);
    expect(lintSchema(schemaOf(posts(REF)), await configure(settings))).toEqual([]);
  });

  test("a pattern is in Go's syntax, matches anywhere, and never backtracks", () => {
    expect(compilePattern("(?i)[[:alpha:]]\\pL_ID\\z").test("1aé_id")).toBe(true);
    expect(compilePattern("^(a+)+$").test(`${"a".repeat(5000)}!`)).toBe(false);
  });
});
