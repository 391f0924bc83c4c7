import { describe, expect, it, onTestFinished } from "vitest";
import { projectConfig, configure } from "@/lib/lint/config";
import { parseRulesFile } from "@/lib/lint/settings-yaml";
import { openWorkspace, textOf, type } from "@/test/workspace";
import { whenState } from "../state";
import { applyRemedy } from "./apply-remedy";
import { followFindings } from "./follow-findings";
import { problemRows } from "./problem-rows";

const KEYLESS = "Table logs {\n  line text\n}\n";
const withRules = (yaml, rest = "") =>
  `Project {\n  lint_rules: '''\n${yaml.replace(/^(?=.)/gm, "    ")}\n  '''\n}\n\n${rest}`;

/** The page's findings, asked for at once. */
async function open(text, role = "owner") {
  const workspace = await openWorkspace(text, role);
  const { analysis } = workspace;
  let known = [];
  const findings = async () => {
    const delta = await analysis.query("findingsDelta");
    return (known = delta?.map((item) => known.find(({ id }) => id === item) ?? item) ?? known);
  };
  const marked = async (offset = 0) =>
    (await analysis.query("markersNear", "main.dbml", offset)).markers.map(
      ({ rule, start, end }) => `${rule}: ${textOf(workspace).slice(start, end)}`,
    );
  const plan = (name, ...args) => workspace.apply(() => analysis.query(name, ...args));
  const choose = async (rule, title) => {
    const { id } = (await findings()).find((it) => it.rule === rule);
    const offers = await analysis.query("offersFor", id);
    await applyRemedy(workspace, offers.find((it) => it.title === title).remedy);
  };
  return { workspace, analysis, findings, marked, plan, choose };
}

describe("findings", () => {
  it("follow the schema, and those of text that has changed since are never shown", async () => {
    const { workspace, analysis } = await open(KEYLESS);
    const query = analysis.query.bind(analysis);
    analysis.query = (name, ...args) => {
      const answer = query(name, ...args);
      if (name === "findingsDelta" && textOf(workspace) === KEYLESS) void type(workspace, "logs", "events");
      return answer;
    };
    onTestFinished(followFindings(workspace));
    expect(workspace.state.lint).toBeUndefined();
    await whenState(workspace.store, ({ lint }) => !!lint);
    expect(workspace.state.lint.findings).toMatchObject([{ rule: "missing_primary_key", table: "events" }]);
  });

  it("are sent once, and only as numbers after that", async () => {
    const { workspace, analysis, findings } = await open(KEYLESS);
    const [{ id }] = await findings();
    await type(workspace, "line", "entry");
    expect(await analysis.query("findingsDelta")).toBeUndefined();
    await type(workspace, "}", "}\nTable more { line text }");
    expect(await analysis.query("findingsDelta")).toMatchObject([id, { table: "more" }]);
  });

  it("stay through a syntax error, and a broken block gets no new one", async () => {
    const { workspace, findings, marked } = await open(KEYLESS);
    const before = await findings();
    await type(workspace, "line text\n}\n", "line text [\n}\n\nTable more {\n  a text\n  b text [\n}\n");
    expect(await findings()).toBe(before);
    expect(await marked()).toEqual(["missing_primary_key: logs"]);
    await type(workspace, "b text [", "b text");
    expect(await marked()).toEqual(["missing_primary_key: logs", "missing_primary_key: more"]);
  });

  it("are marked around the place in view when there are too many", async () => {
    const text = Array.from({ length: 450 }, (_, at) => `Table t${at} { line text }\n`).join("");
    const workspace = await openWorkspace("");
    await type(workspace, "", text);
    const { markers, isAll } = await workspace.analysis.query("markersNear", "main.dbml", text.length);
    expect([isAll, markers.length, text.slice(markers.at(-1).start, markers.at(-1).end)]).toEqual([
      false,
      400,
      "t449",
    ]);
  });

  it.each([
    ["missing_primary_key: warn\ntable_naming_cas: warn", "table_naming_cas: warn"],
    ["table_naming_case:\n  enabled: warn\n  pattern: (a", "pattern: (a"],
    ["# House style\n\nmissing_primary_key: loud", "missing_primary_key: loud"],
  ])("tell of a broken lint_rules once, at its line: %j", async (yaml, line) => {
    const { marked, plan } = await open(withRules(yaml, KEYLESS));
    expect(await marked()).toEqual([`lint_rules: ${line}`, "missing_primary_key: logs"]);
    await expect(plan("planRuleSetting", "missing_primary_key", { level: "off" })).rejects.toThrow("Mend");
  });

  it("are listed after syntax errors, errors first, and can be filtered", async () => {
    const { workspace, findings } = await open(
      withRules("table_naming_case: enforce", `${KEYLESS}Table Bad { id int [pk] }\nRef: a.b > c.d`),
    );
    const list = async (options) =>
      problemRows(workspace.state.diagnostics.slice(0, 1), await findings(), {
        closed: new Set(),
        titleOf: (rule) => rule,
        ...options,
      }).map((row) => row.label ?? row.kind);
    expect(await list({ by: "rule", closed: new Set(["rule:table_naming_case"]) })).toEqual([
      "Syntax and names",
      "diagnostic",
      "table_naming_case",
      "missing_primary_key",
      "finding",
    ]);
    expect(await list({ by: "table", matches: (text) => text.includes("logs") })).toEqual([
      "logs",
      "finding",
    ]);
  });
});

describe("remedies", () => {
  it.each([
    ['Add the primary key "id"', "id bigint [pk, increment]"],
    ["Silence here", "Table logs [lint_ignore: 'missing_primary_key']"],
    ["Turn this rule off", "missing_primary_key: off"],
  ])("%s clears the finding, as one step of undo", async (title, written) => {
    const { workspace, findings, choose } = await open(KEYLESS);
    await choose("missing_primary_key", title);
    expect(textOf(workspace)).toContain(written);
    expect(await findings()).toEqual([]);
    workspace.history.undo();
    expect(textOf(workspace)).toBe(KEYLESS);
  });

  it("silence a reference on the column that it is written on", async () => {
    const tables = "Table a { id int [pk] }\nTable b {\n  id int [pk]\n  a_id int [ref: > a.id]\n}\n";
    const { workspace, findings, choose } = await open(withRules("foreign_key_index: warn", tables));
    await choose("foreign_key_index", "Silence here");
    expect(textOf(workspace)).toContain("a_id int [ref: > a.id, lint_ignore: 'foreign_key_index']");
    expect(await findings()).toEqual([]);
  });

  it("fix all of a rule, several in a table too, and pass over a block that is broken", async () => {
    const tables =
      "Table a {\n  Id int [pk]\n  FirstName text\n  LastName text\n}\nTable b {\n  Id int [pk]\n  aId int [ref: > a.Id]\n}\n";
    const { workspace } = await open(
      withRules("column_naming_case: warn", `${tables}${KEYLESS}Table c { x text }\n`),
    );
    await applyRemedy(workspace, { kind: "fix-all", rule: "column_naming_case" });
    expect(textOf(workspace)).toContain(
      "first_name text\n  last_name text\n}\nTable b {\n  id int [pk]\n  a_id int [ref: > a.id]",
    );
    await type(workspace, "line text", "line text [");
    await applyRemedy(workspace, { kind: "fix-all", rule: "missing_primary_key" });
    expect(workspace.state.schema.tables.map((it) => !!it.primaryKey)).toEqual([true, true, false, true]);
  });

  it("are not promised where no name would match the pattern", async () => {
    const { findings } = await open(withRules("table_naming_case: { enabled: warn, pattern: ^x }", KEYLESS));
    const fixable = Object.fromEntries((await findings()).map((it) => [it.rule, it.isFixable]));
    expect(fixable).toEqual({ table_naming_case: false, missing_primary_key: true });
  });

  it("are refused once the finding has gone, and to a viewer", async () => {
    const { workspace, findings } = await open(KEYLESS);
    const [{ id }] = await findings();
    await type(workspace, "text", "text [pk]");
    await expect(applyRemedy(workspace, { kind: "silence", id })).rejects.toThrow("no longer applies");
    const viewer = await open(KEYLESS, "viewer");
    await expect(viewer.choose("missing_primary_key", "Silence here")).rejects.toThrow("not change it");
  });
});

describe("rules", () => {
  it("are changed one by one, and the rest stays as it was typed", async () => {
    const yaml =
      "# House style\ntable_naming_case: warn # agreed in May\n\n# Oracle\ntable_name_length: { enabled: warn, max_length: 30 }";
    const { workspace, plan } = await open(withRules(yaml));
    await plan("planRuleSetting", "table_naming_case", { level: "enforce" });
    await plan("planRuleSetting", "missing_primary_key", { level: "off" });
    const changed = yaml.replace("warn", "enforce");
    expect(textOf(workspace)).toBe(withRules(`${changed}\nmissing_primary_key: off`));
    await plan("planRuleSetting", "missing_primary_key", { level: "warn" });
    expect(textOf(workspace)).toBe(withRules(changed));
  });

  it("take a pattern with quotes and backslashes, and refuse one that is not valid", async () => {
    const { workspace, analysis, plan } = await open(KEYLESS);
    const add = (pattern) =>
      plan("planRuleSetting", "own", { function: "table_regexpr", parameters: { pattern } });
    await expect(add("(?=a)")).rejects.toThrow("lookaround");
    expect(textOf(workspace)).toBe(KEYLESS);
    await add("^\\d+'''#: \\\\$");
    await plan("planRuleSetting", "own", { message: "It's odd" });
    expect((await analysis.query("ruleRows")).at(-1)).toMatchObject({
      isCustom: true,
      message: "It's odd",
      parameters: { pattern: "^\\d+'''#: \\\\$" },
    });
  });

  it("run as an imported file says, and download as a file that says the same", async () => {
    const text = "rules:\n  pk:\n    enabled: enforce\n    function: have_primary_key\n";
    const { workspace, analysis, findings, plan } = await open(KEYLESS);
    await plan("planRulesImport", { name: "rules.yaml", text });
    expect(await findings()).toMatchObject([{ rule: "pk", level: "error" }]);
    const { rules } = await projectConfig(workspace.state.schema);
    for (const file of [text, await analysis.query("printRulesFile")])
      expect((await configure((await parseRulesFile({ name: "", text: file })).settings)).rules).toEqual(
        rules,
      );
    await expect(plan("planRulesImport", { name: "bad.yaml", text: "rules:\n  nope: warn" })).rejects.toThrow(
      "bad.yaml:2",
    );
  });
});
