import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import * as library from "@electric-sql/pglite";
import { beforeAll, describe, expect, test } from "vitest";
import { Analyzer } from "@/lib/dbml/analyzer";
import { PGLITE_PATH } from "@/lib/project/pglite-files";
import { dependencies } from "@/package.json";
import { suggestionsAt } from "./completion";
import { locateSubjects } from "./locate-subjects";
import { summaryOf, tabSeparated } from "./result-text";
import { Session } from "./session";

const DBML = `Table users {
  id int [pk]
  email citext [not null]
  code text [default: \`lower(1, 2)\`]
  place geometry
  indexes {
    email
    \`upper(email, 1)\`
  }
  checks {
    \`id > 0\`
    \`abs(id, id) > 1\`
  }
}
Table orders {
  id int [pk]
  user_id int [not null, ref: > users.id]
}
/*@ View broken {
  'SELECT nothing FROM users'
} */
/*@ Sql function odd [engine: postgres] {
  'CREATE FUNCTION odd() RETURNS no_such_type LANGUAGE sql AS $$ SELECT 1 $$'
} */
`;

const index = pathToFileURL(createRequire(import.meta.url).resolve("@electric-sql/pglite"));
const session = new Session({
  library: async () => library,
  archive: (name) => new URL(`${name}.tar.gz`, index),
  report() {},
});
const analyzer = new Analyzer();
analyzer.setFile("main.dbml", DBML);
const last = async (sql) => (await session.run(sql)).results.at(-1);
let build;
let snapshot;

beforeAll(async () => {
  build = await session.build({ schema: analyzer.analyze().schema, filling: { rows: 5, seed: 1 } });
  snapshot = await session.snapshot();
});

test("PGlite's files are served under the version that is installed", () => {
  expect(PGLITE_PATH).toContain(`/${dependencies["@electric-sql/pglite"]}/`);
});

test("each thing that Postgres rejects points at its own line", () => {
  const places = locateSubjects(
    analyzer,
    build.rejections.map(({ subject }) => subject),
  );
  const lines = build.rejections.map(({ error }, at) => [places[at]?.line, error.message]);
  expect(lines.sort(([a = 0], [b = 0]) => a - b)).toEqual([
    [undefined, 'extension "postgis" is not available'],
    [4, "function lower(integer, integer) does not exist"],
    [5, 'type "geometry" does not exist'],
    [8, "function upper(citext, integer) does not exist"],
    [12, "function abs(integer, integer) does not exist"],
    [19, 'column "nothing" does not exist'],
    [22, 'type "no_such_type" does not exist'],
  ]);
});

test("the rest is built and filled, and the first query is a join that gives rows", async () => {
  expect(build.refusals).toEqual([]);
  expect(build.firstQuery).toContain("JOIN users u ON u.id = o.user_id");
  expect((await last(build.firstQuery)).rows).toHaveLength(5);
  expect((await last("INSERT INTO users (id, email) VALUES (-1, 'a')")).error.code).toBe("23514");
});

describe("a run", () => {
  test("gives values as Postgres prints them", async () => {
    const sql = `SELECT NULL, 'NULL', '', 1.50, 9007199254740993, true, '{"a":  1}'::json, '\\xff'::bytea, ARRAY[1], date 'infinity'`;
    expect((await last(sql)).rows).toEqual([
      [null, "NULL", "", "1.50", "9007199254740993", "t", '{"a":  1}', "\\xff", "{1}", "infinity"],
    ]);
  });

  test("counts the rows beyond those that it keeps", async () => {
    const result = await last("SELECT generate_series(1, 10500)");
    expect(result.rows).toHaveLength(10_000);
    expect(summaryOf(result)).toMatch(/^10,500 rows · the first 10,000 are shown/);
  });

  test("is copied so that a spreadsheet runs none of it", async () => {
    const result = await last("SELECT '=1+1' a, -2 b, NULL c, '' d, E'x\\ty' e");
    expect(tabSeparated(result)).toBe(`a\tb\tc\td\te\n'=1+1\t-2\t\t""\t"x\ty"`);
  });

  test("stops at the first error, and says where it is", async () => {
    const text = "DO $$ BEGIN RAISE NOTICE 'a;b'; END $$; SELECT '😀', oops; SELECT 3";
    const { results, statementCount } = await session.run(text);
    expect([results.length, statementCount, results[0].notices]).toEqual([2, 3, ["NOTICE: a;b"]]);
    expect(results[1].start + results[1].error.offset).toBe(text.indexOf("oops"));
  });

  test.each([
    ["\\dt", /psql/],
    ["COPY users FROM stdin", /Use INSERT/],
  ])("refuses %s", async (sql, message) => expect((await last(sql)).error.message).toMatch(message));

  test("can be taken back to what was committed before it", async () => {
    expect((await last("DELETE FROM orders WHERE id IN (SELECT id FROM orders LIMIT 2)")).tag).toBe(
      "DELETE 2",
    );
    expect(await session.snapshot()).toBeDefined();
    expect(await session.snapshot()).toBeUndefined();
    const run = await session.run(
      "DELETE FROM orders WHERE id = (SELECT min(id) FROM orders); BEGIN; DELETE FROM orders",
    );
    expect(run.transaction).toBe("open");
    const saved = await session.snapshot();
    await session.restore(saved);
    expect((await last("SELECT count(*), 'A'::citext = 'a' FROM orders")).rows).toEqual([["2", "t"]]);
  });
});

test.each([
  ["SELECT o.| FROM orders o", ["id", "user_id"]],
  ["SELECT * FROM users AS u, orders x WHERE x.us|", ["id", "user_id"]],
  ["SELECT * FROM orders o; SELECT o.| FROM public.users o", ["id", "email", "code", "place"]],
  ["SELECT * FROM orders JOIN |", ["orders", "users"]],
  ["SELECT * FROM public.|", ["orders", "users"]],
  ["SELECT | FROM orders", expect.arrayContaining(["user_id", "DISTINCT", "count"])],
  ["UPDATE orders SET |", expect.not.arrayContaining(["email"])],
  ["SELECT 'a |b'", []],
  ["SELECT 1 -- a|", []],
])("completes %s", (marked, expected) => {
  const { suggestions } = suggestionsAt(
    marked.replace("|", ""),
    marked.indexOf("|"),
    snapshot.catalog.relations,
  );
  expect(suggestions.map(({ text }) => text)).toEqual(expected);
});
