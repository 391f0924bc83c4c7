import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli } from "@/lib/cli/program";
import { readDbml } from "@/lib/dbml/read";
import { configure, projectConfig } from "@/lib/lint/config";
import { lintSchema } from "@/lib/lint/lint";
import { parseRulesFile } from "@/lib/lint/settings-yaml";
import { parseColumnType } from "@/lib/schema/column-type";
import { EMPTY_SCHEMA } from "@/lib/schema/model";
import { edited, MAIN, oracleFaults } from "@/test/edits/apply";
import { seeded } from "@/test/random";
import { temporaryFolder } from "@/test/temporary-folder";
import { describePath, describeReason } from "./describe";
import { findCycles, MOST_CYCLES } from "./find-cycles";
import { fixesOf } from "./fixes";
import { sqlOfFixes } from "./sql/fix-sql";

function read(text) {
  const { schema, diagnostics } = readDbml([{ name: MAIN, text }]);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return schema;
}

const shops = ({ column = "int [not null]", ref = ">", settings = "", more = "" } = {}) => `Table staff {
  id int [pk]
  store_id int [not null, ref: > stores.id]
}
Table stores {
  id int [pk]
  manager_id ${column}
  ${more}
}
Ref managed: stores.manager_id ${ref} staff.id ${settings}
`;
const composite = (second, settings = "") => `Table a {
  tenant int [not null, ref: > tenants.id]
  id int
  b_id int ${second}
  indexes { (tenant, id) [pk] }
}
Table b {
  tenant int
  id int
  a_id int [not null]
  indexes { (tenant, id) [pk] }
}
Table tenants { id int [pk] }
Ref: a.(tenant, b_id) > b.(tenant, id) ${settings}
Ref: b.(tenant, a_id) > a.(tenant, id) [delete: cascade]
`;
const selfish = (settings) => `Table people {\n id int [pk]\n boss_id int [${settings}ref: > people.id]\n}`;

describe("verdicts", () => {
  const IMPOSSIBLE = /^Every key is required/;
  const deferred = shops({ settings: "[deferrable: 'deferred']" });
  const deferrable = shops({ settings: "[deferrable: 'immediate']" });
  test.each([
    ["required keys", shops(), undefined, IMPOSSIBLE],
    ["a nullable key", shops({ column: "int" }), undefined, /^stores.manager_id can be null/],
    ["a serial key", shops({ column: "serial" }), undefined, IMPOSSIBLE],
    ["a deferred key", deferred, "postgres", /manager_id is checked only at commit/],
    ["a deferred key", deferred, "sqlite", /only at commit/],
    ["a deferred key", deferred, "mysql", IMPOSSIBLE],
    ["a deferred key", deferred, "mssql", IMPOSSIBLE],
    ["a deferrable key", deferrable, "oracle", /SET CONSTRAINTS/],
    ["a deferrable key", deferrable, "sqlite", IMPOSSIBLE],
    [
      "an unenforced key",
      shops({ settings: "[not_enforced: true]" }),
      undefined,
      /manager_id is not enforced/,
    ],
    ["required keys", shops(), "snowflake", /not enforced/],
    ["a half nullable key", composite(""), undefined, /^a.\(tenant, b_id\) can be null/],
    ["a half nullable MATCH FULL", composite("", "[match_full: true]"), undefined, IMPOSSIBLE],
    ["a half nullable MATCH FULL", composite("", "[match_full: true]"), "mysql", /can be null/],
    ["a nullable self-reference", selfish(""), undefined, /boss_id can be null/],
    ["a required self-reference", selfish("not null, "), undefined, /first row has to refer to itself/],
  ])("%s: %#", (_, text, engine, reason) => {
    const { cycles } = findCycles(read(text), { engine });
    expect(cycles.map(describeReason)).toEqual([expect.stringMatching(reason)]);
    expect(cycles[0].isImpossible).toBe(reason === IMPOSSIBLE);
  });

  test("a domain's NOT NULL makes a key required", () => {
    const domains = [{ name: "person", type: parseColumnType("int"), notNull: true, checks: [] }];
    expect(findCycles({ ...read(shops({ column: "person" })), domains }).cycles[0].isImpossible).toBe(true);
  });

  test.each([{ settings: "[inactive]" }, { ref: "<>" }])("%o is no foreign key", (options) => {
    expect(findCycles(read(shops(options))).cycles).toEqual([]);
  });
});

/** Each edge is `[from, to, isNullable]`. */
function graph(size, edges) {
  const type = parseColumnType("int");
  const columns = [
    { name: "required", type, notNull: true },
    { name: "nullable", type },
  ];
  const tables = Array.from({ length: size }, (_, at) => ({ name: `t${at}`, columns }));
  const ends = tables.map((table) => columns.map(({ name }) => ({ table, columns: [name] })));
  const references = edges.map(([from, to, isNullable = false]) => ({
    from: ends[from][Number(isNullable)],
    to: ends[to][0],
    cardinality: "many-to-one",
  }));
  return { ...EMPTY_SCHEMA, tables, references };
}

/** Every simple cycle, as the places of its edges. */
function bruteForce(size, edges) {
  const cycles = [];
  const walk = (start, here, path) =>
    edges.forEach(([from, to], at) => {
      if (from !== here || to < start) return;
      if (to === start) cycles.push([...path, at]);
      else if (to !== here && !path.some((it) => edges[it][0] === to)) walk(start, to, [...path, at]);
    });
  for (let start = 0; start < size; start++) walk(start, start, []);
  return cycles;
}

describe("the search", () => {
  test("agrees with brute force, and leaves out only the longest", () => {
    const random = seeded(8);
    let capped = 0;
    for (let round = 0; round < 200; round++) {
      const size = 1 + random(7);
      const edges = Array.from({ length: random(size * 6) }, () => [
        random(size),
        random(size),
        random(4) === 0,
      ]);
      const schema = graph(size, edges);
      const { cycles, isCapped } = findCycles(schema);
      const isHard = (path) => path.length > 1 && path.every((at) => !edges[at][2]);
      const idOf = (path) => path.toSorted().join();
      const listed = cycles.map(({ links }) => links.map((it) => schema.references.indexOf(it.reference)));
      const all = bruteForce(size, edges);
      const ids = new Set(listed.map(idOf));
      const missing = all.filter((path) => !ids.has(idOf(path)));
      expect(all.length - missing.length).toBe(listed.length);
      expect(cycles.map((it) => it.isImpossible)).toEqual(listed.map(isHard));
      expect(listed.some(isHard)).toBe(all.some(isHard));
      if (!isCapped) expect(missing).toEqual([]);
      else capped++;
      for (const path of missing) {
        const rivals = listed.filter((it) => it.length <= path.length && (isHard(it) || !isHard(path)));
        expect(rivals.length).toBeGreaterThanOrEqual(MOST_CYCLES);
      }
    }
    expect(capped).toBeGreaterThan(3);
  });

  const range = (size) => [...Array(size).keys()];
  test("finds one long impossible cycle in a complete graph of harmless ones", () => {
    const size = 300;
    const edges = range(size).flatMap((a) => range(size).map((b) => [a, b, b !== (a + 1) % size]));
    const { cycles, isCapped } = findCycles(graph(size, edges));
    expect(cycles.filter((it) => it.isImpossible).map((it) => it.links.length)).toEqual([size]);
    expect([isCapped, cycles.length]).toEqual([true, 1 + MOST_CYCLES + size]);
  });

  test("lists every table's short cycles before it looks for long ones", () => {
    const edges = range(2000).flatMap((at) => [
      [at, at + 1],
      [at + 1, at],
    ]);
    expect(findCycles(graph(2001, edges)).cycles.map((it) => it.links.length)).toEqual(
      Array(MOST_CYCLES).fill(2),
    );
  });

  test("follows a ring of 20,000 tables, and names it briefly", () => {
    const edges = range(20_000).map((at) => [at, (at + 1) % 20_000]);
    const { cycles, isCapped } = findCycles(graph(20_000, edges));
    expect([isCapped, ...cycles.map(describePath)]).toEqual([
      false,
      "t0 → t1 → t2 → t3 → t4 → t5 → t6 → t7 → (19,992 more tables) → t0",
    ]);
    expect(findCycles(graph(20_000, edges.slice(1))).cycles).toEqual([]);
  });
});

function fixesIn(text, engine) {
  const found = findCycles(read(text), { engine });
  return { found, fixes: fixesOf(found.cycles[0], found) };
}
const titlesIn = (text, engine) => fixesIn(text, engine).fixes.map(({ title }) => title);

describe("fixes", () => {
  test("start with the link that does not say whose a row is, and defer only where the engine can", () => {
    expect(titlesIn(shops()).slice(0, 4)).toEqual([
      "Make stores.manager_id nullable",
      "Defer the check of stores.manager_id",
      "Move stores.manager_id to a junction table",
      "Make staff.store_id nullable",
    ]);
    expect(titlesIn(shops(), "mysql").join()).not.toContain("Defer");
  });

  test("leave a primary key's columns as they are", () => {
    expect(titlesIn(composite("[not null]"), "mysql")).toEqual([
      "Make a.b_id nullable",
      "Make b.a_id nullable",
    ]);
    expect(titlesIn(composite("[not null]", "[match_full: true]"))[0]).toMatch(/^Defer/);
  });

  test.each([
    "checks { `manager_id > 0` }",
    "indexes { (id, manager_id) }",
    "records (id, manager_id) {\n1, 1\n}",
  ])("move no column that %s rests on", (more) =>
    expect(titlesIn(shops({ more }))).not.toContain("Move stores.manager_id to a junction table"),
  );

  test.each([shops(), shops({ column: "int [not null, unique]" }), composite("[not null]")])(
    "each make inserts possible, in DBML that others read: %#",
    (text) => {
      const { fixes } = fixesIn(text);
      expect(fixes.length).toBeGreaterThan(3);
      for (const { edits, kind } of fixes) {
        const after = edited(text, ...edits);
        expect(findCycles(read(after)).cycles.map((it) => it.isImpossible)).toEqual(
          kind === "junction" ? [] : [false],
        );
        expect(oracleFaults({ [MAIN]: after })).toEqual([]);
      }
    },
  );

  test.each([
    ["mssql", 0, /ALTER TABLE \[stores\] ALTER COLUMN \[manager_id\] int NULL;/i],
    ["mssql", 1, /INSERT INTO[^]*DROP CONSTRAINT \[managed\];[^]*DROP COLUMN/],
    ["mssql", 3, /^SQL Server has to drop a column's constraints by name/],
    ["oracle", 1, /DROP CONSTRAINT managed;[^]*DEFERRABLE INITIALLY DEFERRED/i],
    ["oracle", 4, /^Oracle has to drop the foreign key by name/],
    ["snowflake", 0, /no ALTER/],
  ])("for %s have SQL, or a reason: %d", async (engine, at, expected) => {
    const { fixes, found } = fixesIn(shops(), engine);
    const { sql, whyNot } = (await sqlOfFixes(fixes, found))[at];
    expect(sql ?? whyNot).toMatch(expected);
  });
});

describe("circular_dependency", () => {
  const findings = (text, config) =>
    lintSchema(read(text), config).filter(({ rule }) => rule === "circular_dependency");

  test("by default finds only impossible cycles, and each fix clears its finding", async () => {
    const config = await projectConfig({});
    expect(findings(shops({ column: "int" }), config)).toEqual([]);
    const [finding] = findings(shops(), config);
    expect(finding.element).toEqual({ kind: "reference", key: "stores(manager_id)>staff(id)" });
    const cleared = finding
      .fixes(read(shops()))
      .map(({ edits }) => findings(edited(shops(), ...edits), config));
    expect(cleared).toEqual(Array(6).fill([]));
  });

  test("under a RelSpec file finds harmless ones too", async () => {
    const text = "rules:\n  circular_dependency:\n    enabled: warn\n    function: circular_dependency";
    const config = await configure((await parseRulesFile({ name: "rules.yaml", text })).settings);
    expect(findings(shops({ column: "int" }) + selfish(""), config)).toHaveLength(2);
  });
});

describe("crowfoot cycles", () => {
  async function cycles(text, ...flags) {
    let stdout = "";
    const write = (chunk, done) => ((stdout += chunk), done?.());
    const source = join(temporaryFolder({ [MAIN]: text }), MAIN);
    const status = await runCli(["cycles", source, ...flags], { stdout: { write }, stderr: { write() {} } });
    return [status, stdout];
  }

  test("exits with 1 only where inserts are impossible on that engine", async () => {
    const text = shops({ settings: "[deferrable: 'deferred']" });
    expect(await cycles(text)).toEqual([0, expect.stringMatching(/^harmless: staff → stores → staff\n/)]);
    expect(await cycles(text, "--dialect", "mysql")).toEqual([1, expect.stringContaining("fix: Make")]);
    expect(await cycles(text, "--dialect", "db2")).toEqual([2, ""]);
  });

  test("gives each fix's SQL in JSON, and one fix a cycle in a script", async () => {
    const [, json] = await cycles(shops(), "--output-format", "json");
    const sql = "ALTER TABLE stores ALTER COLUMN manager_id DROP NOT NULL;\n";
    expect(JSON.parse(json).cycles[0].fixes[0]).toMatchObject({ kind: "nullable", link: 1, sql });
    const [, script] = await cycles(shops(), "--output-format", "sql");
    expect(script.replace(/^(?:--.*)?\n/gm, "")).toBe(sql);
  });
});
