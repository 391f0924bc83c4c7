import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { temporaryFolder } from "@/test/temporary-folder";
import { runCli } from "./program";

/** Runs in a new folder that holds the files. */
async function lint(files, args, isTTY = false) {
  const before = process.cwd();
  const folder = temporaryFolder(files);
  const result = { stdout: "", stderr: "", folder };
  const stream = (name) => ({ isTTY, write: (chunk) => (result[name] += chunk) });
  process.chdir(folder);
  try {
    const terminal = { stdout: stream("stdout"), stderr: stream("stderr") };
    const status = await runCli(["lint", ...args.split(" ")], terminal);
    return { ...result, status };
  } finally {
    process.chdir(before);
  }
}

async function json(files, args) {
  const { stdout, ...rest } = await lint(files, `${args} --output-format json`);
  expect(stdout, rest.stderr).not.toBe("");
  return { ...JSON.parse(stdout), ...rest };
}

const SHOP = `Project shop {
  database_type: 'PostgreSQL'
}
Table users {
  id_user bigint [pk]
}
Table sales.orders {
  id bigint [pk]
  rid_user bigint [not null, ref: > users.id_user]
}
`;
const RULES = `version: "1.0"
rules:
  key_prefix:
    enabled: enforce
    function: primary_key_naming
    pattern: "^id_"
    message: "Keys start with 'id_'"
  foreign_key_index:
    enabled: warn
    function: foreign_key_index
    require_index: true
  table_naming_case:
    enabled: off
    function: table_regexpr
    case: lowercase
`;
const PROJECT = { "shop.dbml": SHOP, ".relspec-rules.yaml": RULES };
const only = (rule) => ({ ".relspec-rules.yaml": `rules:\n  ${rule}` });

describe("reports", () => {
  test("the folder's RelSpec file gives RelSpec's Markdown, and an enforced rule exits with 1", async () => {
    const { stdout, stderr, status } = await lint(PROJECT, "shop.dbml");
    expect([status, stderr]).toEqual([1, ""]);
    expect(stdout.replace(/\d{4}-[\d-]+T[\d:]+Z/, "NOW")).toBe(`# Crowfoot Lint Report

**Database:** shop
**Source Format:** dbml
**Generated:** NOW

## Summary
- Rules Checked: 2
- Errors: 1
- Warnings: 1
- Passed: 1

## Violations

### Errors (1)

#### key_prefix
**Location:** sales.orders.id
**Message:** Keys start with 'id_'
**Details:** expected_pattern=^id_
**Source:** shop.dbml:8:3

### Warnings (1)

#### foreign_key_index
**Location:** sales.orders.rid_user
**Message:** No index starts with the foreign key sales.orders.rid_user.
**Details:** has_index=false
**Source:** shop.dbml:9:30
`);
  });

  test("JSON has RelSpec's fields", async () => {
    const report = await json(PROJECT, "shop.dbml");
    expect(report).toMatchObject({ database: "shop", source_format: "dbml" });
    expect(report.summary).toEqual({
      ...{ total_rules: 3, rules_checked: 2, rules_skipped: 1 },
      ...{ error_count: 1, warning_count: 1, passed_count: 1 },
    });
    expect(report.violations[0]).toEqual({
      ...{ rule_name: "key_prefix", level: "error", message: "Keys start with 'id_'", passed: false },
      ...{ location: "sales.orders.id", file: "shop.dbml", line: 8, column: 3 },
      context: { schema: "sales", table: "orders", column: "id", expected_pattern: "^id_" },
    });
  });

  test("SARIF goes to a file, with addresses from the working folder", async () => {
    const files = { "my#db/shop.dbml": SHOP, "r.yaml": RULES };
    const { folder, stdout } = await lint(files, "my#db --rules r.yaml --output-format sarif --output out");
    const [{ tool, results }] = JSON.parse(readFileSync(`${folder}/out`, "utf8")).runs;
    expect(stdout).toBe("");
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([
      "key_prefix",
      "foreign_key_index",
    ]);
    expect(results[0].message.text).toBe("sales.orders.id: Keys start with 'id_'");
    expect(results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: "my%23db/shop.dbml" },
      region: { startLine: 8, startColumn: 3, endLine: 8, endColumn: 5 },
    });
  });

  test("a name is text in Markdown and on a terminal, which alone gets colour", async () => {
    vi.stubEnv("NO_COLOR", "").stubEnv("TERM", "xterm");
    onTestFinished(() => vi.unstubAllEnvs());
    const files = {
      "a.sql": 'CREATE TABLE "<b>[x](y)\x1b[2J\n# *z*" (a int);',
      ...only("missing_primary_key: warn"),
    };
    const { stdout } = await lint(files, "a.sql --from postgres");
    expect(stdout).toContain("**Location:** `public.<b>[x](y)\ufffd[2J # *z*`\n");
    expect(stdout).toContain('**Message:** "\\<b>[x\\](y)\ufffd[2J # \\*z\\*" has no');
    expect(stdout).not.toContain("\x1b");
    const colored = (await lint(files, "a.sql --from postgres", true)).stdout;
    expect(colored).toContain("\x1b[33m- Warnings: 1\x1b[0m");
    expect(colored).not.toContain("\x1b[2J");
  });

  test.each([
    [
      "a.sql",
      "-- orders\nCREATE TABLE users (\n  id int PRIMARY KEY,\n  orders int\n);\nCREATE TABLE public.orders (\n  note text,\n  id int PRIMARY KEY\n);",
      [3, 8],
    ],
    [
      "a.prisma",
      'model User {\n  id Int @id\n  items Line[]\n}\nmodel Line {\n  id Int @id\n  @@map("order_items")\n}',
      [2, 6],
    ],
  ])("a finding in %s has its column's line", async (name, text, lines) => {
    const { violations } = await json({ [name]: text, ".relspec-rules.yaml": RULES }, name);
    const found = violations.filter(({ level }) => level === "error").map(({ file, line }) => [file, line]);
    expect(found).toEqual(lines.map((line) => [name, line]));
  });

  test("--list-rules needs no source", async () => {
    expect((await lint({}, "--list-rules")).stdout).toMatch(/^table_name_length +off .* max_length$/m);
  });
});

describe("what runs", () => {
  const names = ({ violations }) => violations.map(({ rule_name, level }) => `${rule_name} ${level}`);
  const OWN = SHOP.replace("}", "  lint_rules: 'primary_key_naming: warn'\n}");

  test("warnings exit with 0, and house style is off until the project turns it on", async () => {
    const report = await json({ "shop.dbml": `${SHOP}Table Log {\n  line text\n}` }, "shop.dbml");
    expect([report.status, names(report)]).toEqual([0, ["missing_primary_key warning"]]);
    expect(names(await json({ "shop.dbml": OWN }, "shop.dbml"))).toContain("primary_key_naming warning");
  });

  test("a rules file runs alone, unless it extends the defaults and the project's rules", async () => {
    const file = "rules:\n  foreign_key_index: enforce\n";
    const alone = await json({ "shop.dbml": OWN, "r.yaml": file }, "shop.dbml --rules r.yaml");
    expect(names(alone)).toEqual(["foreign_key_index error"]);
    expect(alone.stderr).toContain("not the project's lint_rules");
    const both = await json(
      { "shop.dbml": OWN, "r.yaml": `extends: crowfoot\n${file}` },
      "shop.dbml --rules r.yaml",
    );
    expect(names(both)).toEqual(["foreign_key_index error", "primary_key_naming warning"]);
  });

  test("--schema reports on one schema, whose references to others are no orphans", async () => {
    expect(await json(PROJECT, "shop.dbml --schema public")).toMatchObject({
      status: 0,
      violations: [],
      summary: { passed_count: 1 },
    });
    const report = await json(
      { "shop.dbml": SHOP, ...only("orphaned_foreign_key: enforce") },
      "shop.dbml --schema sales",
    );
    expect(report).toMatchObject({ status: 0, summary: { passed_count: 1 } });
  });

  test.each([
    [{}, "--from dbml", "missing required argument"],
    [PROJECT, "shop.dbml --output-format xml", "markdown, json, sarif"],
    [PROJECT, "shop.dbml --rules none.yaml", 'Cannot read "none.yaml"'],
    [PROJECT, "shop.dbml --schema sale", 'Did you mean "sales"?'],
    [{ ...PROJECT, ...only("missing_primary_key: error") }, "shop.dbml", ".relspec-rules.yaml:2:24: error:"],
    [{ "a.dbml": OWN.replace("warn", "wran") }, "a.dbml", "a.dbml:1:9: error: In line 1 of lint_rules:"],
    [{ "a.dbml": `${SHOP}TableGroup g {\n  gone\n}` }, "a.dbml", 'Table "gone" does not exist'],
  ])("bad input exits with 2 and no report (%#)", async (files, args, message) => {
    expect(await lint(files, args)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe("orphaned_foreign_key", () => {
  const ORPHANS = only("orphaned_foreign_key: enforce");
  const sql = (target) =>
    `CREATE TABLE a (id int PRIMARY KEY, b_id int, FOREIGN KEY (b_id) REFERENCES ${target});`;
  const dbml = (settings, ref = "") => `Table a {\n  id int [pk]\n  b_id int ${settings}\n}\n${ref}`;
  const constraint = {
    type: "foreign_key",
    columns: ["id"],
    referenced_table: "b",
    referenced_columns: ["id"],
  };
  const table = { name: "a", columns: { id: { name: "id", type: "int" } }, constraints: { fk: constraint } };

  test.each([
    ["dbml", "a.dbml", dbml("[ref: > b.id]"), "public.a.b_id"],
    ["dbml", "a.dbml", dbml("", "Ref: a.b_id > a.gone"), "public.a.b_id"],
    ["dbml", "a.dbml", dbml("", "Ref: b.id < a.b_id"), "public.a.b_id"],
    ["postgres", "a.sql", sql("b (id)"), "public.a"],
    ["postgres", "a.sql", sql("a (gone)"), "public.a"],
    ["mysql", "a.sql", sql("b (id)"), "public.a.b_id"],
    ["sqlite", "a.sql", sql("b"), "public.a"],
    [
      "relspec-json",
      "a.json",
      JSON.stringify({ name: "d", schemas: [{ name: "public", tables: [table] }] }),
      "public.a",
    ],
    [
      "prisma",
      "db.prisma",
      "model a {\n  id Int @id\n  b B @relation(fields: [id], references: [id])\n}",
      "db",
    ],
    [
      "drizzle",
      "a.ts",
      'import { pgTable, integer } from "drizzle-orm/pg-core";\nexport const a = pgTable("a", { b: integer().references(() => b.id) });',
      "public.a",
    ],
    [
      "typeorm",
      "db.ts",
      'import { Entity, PrimaryColumn, ManyToOne } from "typeorm";\n@Entity() export class A { @PrimaryColumn() id: number; @ManyToOne(() => B) b: B }',
      "db",
    ],
    [
      "gorm",
      "db.go",
      'package m\nimport "gorm.io/gorm"\ntype A struct {\n  gorm.Model\n  B *B `gorm:"foreignKey:ID"`\n}',
      "db",
    ],
    [
      "bun",
      "db.go",
      'package m\nimport "github.com/uptrace/bun"\ntype A struct {\n  bun.BaseModel\n  ID int `bun:",pk"`\n  B *B `bun:"rel:belongs-to,join:id=id"`\n}',
      "db",
    ],
  ])("fires once in %s (%#)", async (from, name, text, location) => {
    const report = await json({ [name]: text, ...ORPHANS }, `${name} --from ${from}`);
    expect(report).toMatchObject({ status: 1, violations: [{ location, file: name }] });
  });

  test.each(["postgres", "mssql"])(
    "in %s, someone else's schema is an orphan only to RelSpec",
    async (from) => {
      const files = { "a.sql": sql("auth.users (id)") };
      expect((await lint({ ...files, ...ORPHANS }, `a.sql --from ${from}`)).status).toBe(0);
      const relspec = only("orphans: { enabled: enforce, function: orphaned_foreign_key }");
      expect((await lint({ ...files, ...relspec }, `a.sql --from ${from}`)).status).toBe(1);
    },
  );
});
