import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { unzipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { queryMariadb, startMariadb } from "@/test/mariadb-server";
import { runSql, startPostgres } from "@/test/postgres-server";
import { isMissing } from "@/test/programs";
import { runSqlite } from "@/test/sqlite";
import { refusal, startTds } from "@/test/tds-server";
import { temporaryFolder } from "@/test/temporary-folder";
import { runCli } from "./program";
import { writeStreams } from "./streamed-output";

const SHOP = `Table users {
  id int [pk, increment]
  email varchar(80) [not null, unique]
  note text
  balance decimal(10,2)
  big bigint
}
Table orders {
  id int [pk]
  user_id int [not null, ref: > users.id]
  quantity int [not null]
}
Table tags {
  id int [pk]
}
`;

/** Runs in a new folder that holds the files. */
async function run(args, files = {}, stdout = undefined) {
  const before = process.cwd();
  const folder = temporaryFolder({ "shop.dbml": SHOP, ...files });
  const result = { stdout: "", stderr: "" };
  const stream = (name) => ({ write: (chunk, done) => ((result[name] += chunk), done?.()) });
  process.chdir(folder);
  try {
    const status = await runCli(args.split(" "), {
      stdout: stdout ?? stream("stdout"),
      stderr: stream("stderr"),
    });
    return { ...result, status, folder, read: (name) => readFileSync(join(folder, name), "utf8") };
  } finally {
    process.chdir(before);
  }
}

const sample = (args, files?, stdout?) => run(`sample-data shop.dbml ${args}`.trim(), files, stdout);
const ddlFor = async (dialect) => (await run(`convert shop.dbml --to ${dialect}`)).stdout;
const withTemplate = (text, args = "") => sample(`--template t.yaml ${args}`.trim(), { "t.yaml": text });
const forUsers = (columns) =>
  `tables:\n  users:\n    columns:\n      ${columns.split("\n").join("\n      ")}`;

async function jsonOf(template, args = "") {
  const { stdout, stderr } = await withTemplate(template, `--output-format json ${args}`);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe("output", () => {
  test("is the same each time, and another with another seed", async () => {
    const { stdout, status } = await sample("--dialect MariaDB --rows 3");
    expect(status).toBe(0);
    expect(stdout).toContain("INSERT INTO");
    expect((await sample("--dialect mysql --rows 3")).stdout).toBe(stdout);
    expect((await sample("--dialect mysql --rows 3 --seed 2")).stdout).not.toBe(stdout);
  });

  test("is in the dialect of the schema's engine", async () => {
    const files = { "shop.dbml": `Project p { database_type: 'SQL Server' }\n${SHOP}` };
    expect((await sample("", files)).stdout).toContain("SET IDENTITY_INSERT");
  });

  test("of one table has its ancestors and no others", async () => {
    expect(Object.keys(await jsonOf("", "--table orders"))).toEqual(["users", "orders"]);
  });

  test.skipIf(isMissing("sqlite3"))(
    "to a folder has the INSERTs and the DELETEs that undo them",
    async () => {
      const { read } = await sample("--dialect sqlite --rows 4 -o out");
      const count = "SELECT count(*) FROM orders;";
      const script = [
        "PRAGMA foreign_keys = ON;",
        await ddlFor("sqlite"),
        read("out/insert.sql"),
        count,
        read("out/delete.sql"),
        count,
      ];
      expect(runSqlite(script.join("\n"))).toBe("4\n0\n");
    },
  );

  test.each([
    ["note: { value: '=1+1' }", "'=1+1"],
    ["note: { value: '@SUM(A1)' }", "'@SUM(A1)"],
    ["note: { value: '-2+3' }", "'-2+3"],
    ["note: { value: 'a,\"b\"' }", '"a,""b"""'],
    ["note: { value: '' }", '""'],
    ["note: { nulls: 1 }", ""],
    ["balance: -12.5", "-12.50"],
    ["balance: 0.05", "0.05"],
    ["big: -9007199254740993", "-9007199254740993"],
  ])("in CSV, %s is %s", async (setting, cell) => {
    const name = setting.split(":")[0];
    const others = ["note", "balance", "big"].filter((it) => it !== name).map((it) => `${it}: 1`);
    const { read } = await withTemplate(
      forUsers([setting, "email: [x]", ...others].join("\n")),
      "--rows 1 --table users -o u.csv",
    );
    const cells = Object.values({ id: 1, email: "x", note: "1", balance: "1.00", big: "1", [name]: cell });
    expect(read("u.csv")).toBe(`id,email,note,balance,big\n${cells.join(",")}\n`);
  });

  test("in JSON keeps every digit of a big number", async () => {
    const { users } = await jsonOf(forUsers("big: 9007199254740993\nbalance: -0.1"), "--rows 1");
    expect(users[0]).toMatchObject({ big: "9007199254740993", balance: -0.1 });
  });

  test.each(["12345678901234567.891", "-0.0000001234"])(
    "keeps every digit of the decimal %s",
    async (digits) => {
      const files = {
        "shop.dbml": "Table users {\n  d decimal(30,10)\n}",
        "t.yaml": forUsers(`d: ${digits}`),
      };
      expect((await sample("--template t.yaml --rows 1 --output-format csv", files)).stdout).toBe(
        `d\n${digits}\n`,
      );
    },
  );

  test("in a zip has a file for each table, under a name that is safe on every system", async () => {
    const tables = ["../up", "CON", "a", "A"].map((name) => `Table "${name}" {\n  id int [pk]\n}`);
    const { folder } = await sample("--output-format csv --rows 2 -o r.zip", {
      "shop.dbml": tables.join("\n"),
    });
    const files = unzipSync(readFileSync(join(folder, "r.zip")));
    expect(Object.keys(files).sort()).toEqual(["A_2.csv", "CON_.csv", "_._up.csv", "a.csv"]);
    expect(parse(Buffer.from(files["a.csv"]))).toEqual([["id"], ["1"], ["2"]]);
  });

  test("waits for its reader, and stops quietly when that has gone", async () => {
    const write = vi.fn((_, done) => setImmediate(done, Object.assign(new Error(), { code: "EPIPE" })));
    expect(await sample("--rows 5000", {}, { write })).toMatchObject({ status: 0, stderr: "" });
    expect(write).toHaveBeenCalledOnce();
  });

  test("that fails midway leaves every file as it was", async () => {
    const folder = temporaryFolder({ a: "old" });
    function* failing() {
      yield "half";
      throw new Error("midway");
    }
    const files = [
      { name: join(folder, "a"), chunks: () => ["new"] },
      { name: join(folder, "b"), chunks: failing },
    ];
    await expect(writeStreams(files)).rejects.toThrow("midway");
    expect(readdirSync(folder)).toEqual(["a"]);
    expect(readFileSync(join(folder, "a"), "utf8")).toBe("old");
  });

  test("names a table that is short of rows, which --strict makes a failure", async () => {
    const files = { "shop.dbml": "Table flags {\n  is_on boolean [pk]\n}" };
    expect(await sample("--rows 5", files)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/loss: .*flags/),
    });
    expect((await sample("--rows 5 --strict", files)).status).toBe(1);
  });

  test.each([
    ["--rows -1", "whole number"],
    ["--dialect db2", "The dialects are"],
    ["--table order", 'Did you mean "orders"?'],
    ["-o rows.csv", "Give a folder or a .zip"],
    ["--delete --output-format json", "cannot write JSON"],
    ["--load postgres://ann:hunter2@127.0.0.1:1/x --dialect mysql", "Leave out --dialect"],
    ["--load mongodb://ann:hunter2@127.0.0.1:1/x", "its own client"],
    ["--load sqlite:absent.db", "no SQLite database"],
    ["--rows postgres://ann:hunter2@127.0.0.1:1/x", "whole number"],
  ])("%s is refused", async (args, message) => {
    const { status, stdout, stderr } = await sample(args);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
    expect(stderr).not.toContain("hunter2");
  });
});

describe("a template", () => {
  test("sets counts and generators, and a flag goes before its defaults", async () => {
    const template = `rows: 9
tables:
  tags: 2
  users:
    rows: 3
    columns:
      email: { sequence: "u{n}@example.com", start: 10, step: 5 }
      note: { faker: string.numeric, args: [{ length: 4 }], nulls: 0 }
      big: { min: 7, max: 7, nulls: 0 }
  public.orders:
    columns:
      quantity: { values: [1, 2], weights: [0, 1] }`;
    const { users, orders, tags } = await jsonOf(template, "--rows 4");
    expect(tags).toHaveLength(2);
    expect(orders.map((it) => it.quantity)).toEqual([2, 2, 2, 2]);
    expect(users).toMatchObject(
      [10, 15, 20].map((n) => ({
        email: `u${n}@example.com`,
        note: expect.stringMatching(/^\d{4}$/),
        big: 7,
      })),
    );
  });

  test.each(["yaml", "json"])("that is new changes nothing, in %s", async (syntax) => {
    const name = `t.${syntax}`;
    const text = (await sample(`--new-template --rows 3 -o ${name}`)).read(name);
    expect(text).toContain("balance");
    expect((await sample(`--template ${name}`, { [name]: text })).stdout).toBe(
      (await sample("--rows 3")).stdout,
    );
  });

  test.each([
    ["row: 3", /1:1: .*Did you mean "rows"/],
    ["rows: 1.5", /1:7: .*whole number/],
    ["tables:\n  user: 3", /2:3: .*Did you mean "users"/],
    ["tables:\n  users: 3\n  public.users: 4", /3:3: .*twice/],
    [forUsers("emial: internet.email"), /4:7: .*Did you mean "email"/],
    [forUsers("__proto__: 1"), /4:7: .*no column "users.__proto__"/],
    [forUsers("email: internet.emial"), /4:14: .*Did you mean "internet.email"/],
    [forUsers("email: name.firstName"), /4:14: .*Did you mean "person.firstName"/],
    [forUsers("email: person.constructor"), /4:14: .*not one of Faker's/],
    [forUsers("email: helpers.fake"), /4:14: .*not one of Faker's/],
    [forUsers("note: { faker: lorem.words, args: [{ min: 1, max: 1e9 }] }"), /4:\d+: .*at most/],
    [forUsers("note: { faker: number.float, args: { fractionDigits: 5000 } }"), /4:\d+: .*at most/],
    [forUsers("big: { min: 9, max: 1 }"), /4:\d+: .*Swap them/],
    [forUsers("big: { min: 9 }"), /4:\d+: .*"max" is missing/],
    [forUsers("big: { value: 1, max: 1 }"), /4:\d+: .*one generator/],
    [forUsers("big: { values: [1, 2], weights: [1] }"), /4:\d+: .*one weight for each/],
    [forUsers("big: { nulls: 50 }"), /4:\d+: .*from 0 to 1/],
    [forUsers("note: [a]\nbig: [many]"), /5:7: .*cannot hold/],
  ])("with a fault is refused at its line: %j", async (text, message) => {
    const { status, stdout, stderr } = await withTemplate(text);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(new RegExp(`^t\\.yaml:${message.source}`));
  });
});

const COUNT = "SELECT (SELECT count(*) FROM users) + (SELECT count(*) FROM orders) AS n";
const refusing = (ddl) =>
  ddl.replace(/quantity\W? \w+ NOT NULL/i, "$&, CONSTRAINT no_orders CHECK (quantity <> quantity)");

function loadsWholeOrNotAtAll(dialect, create, count) {
  test("loads the rows, refuses them a second time, and deletes them", async () => {
    const url = await create(await ddlFor(dialect));
    const load = (more = "") =>
      withTemplate(forUsers(`note: ["it's \\\\ é\\n.quit\\ngo\\n;"]`), `--rows 250 --load ${url} ${more}`);
    expect(await load()).toMatchObject({ status: 0, stdout: "", stderr: "Loaded 750 rows into 3 tables.\n" });
    expect(await load()).toMatchObject({ status: 2, stderr: expect.stringContaining("--delete") });
    expect(await count(url)).toBe(500);
    expect((await load("--delete")).status).toBe(0);
    expect(await count(url)).toBe(0);
  });

  test("rolls everything back at a refusal, and names the table and the constraint", async () => {
    const url = await create(refusing(await ddlFor(dialect)));
    const { status, stderr } = await sample(`--load ${url}`);
    expect(status).toBe(2);
    expect(stderr).toMatch(/the table "orders": .*no_orders.* Everything was rolled back\./);
    expect(stderr).not.toMatch(/secret|127\.0/);
    expect(await count(url)).toBe(0);
  });
}

describe.skipIf(isMissing("postgres"))("on PostgreSQL, --load", () => {
  let server;
  beforeAll(async () => void (server = await startPostgres()), 60_000);
  afterAll(() => server.stop());
  loadsWholeOrNotAtAll(
    "postgres",
    (ddl) => server.createDatabase(ddl),
    async (url) => Number((await runSql(url, COUNT))[0].n),
  );
});

describe.skipIf(isMissing("mariadbd"))("on MariaDB, --load", () => {
  let server;
  beforeAll(async () => void (server = await startMariadb()), 60_000);
  afterAll(() => server.stop());
  const count = async (url) => Number((await queryMariadb(url, COUNT))[0].n);
  loadsWholeOrNotAtAll("mysql", (ddl) => server.createDatabase(ddl), count);

  test("leaves alone a database with a table that cannot roll back", async () => {
    const url = await server.createDatabase(`${await ddlFor("mysql")} ALTER TABLE tags ENGINE = MyISAM;`);
    expect((await sample(`--load ${url}`)).stderr).toContain('"tags" is stored by MyISAM');
    expect(await count(url)).toBe(0);
  });
});

describe.skipIf(isMissing("sqlite3"))("on SQLite, --load", () => {
  const create = (ddl) => {
    const path = join(temporaryFolder(), "shop.db");
    runSqlite(ddl, path);
    return `sqlite:${path}`;
  };
  loadsWholeOrNotAtAll("sqlite", create, (url) => Number(runSqlite(COUNT, url.slice("sqlite:".length))));
});

describe("on a stand-in for SQL Server, --load", () => {
  const load = async (change?) => {
    const { port, batches } = await startTds({ change });
    return {
      batches,
      ...(await sample(`--load sqlserver://ann:secret@127.0.0.1:${port}/shop?encrypt=false`)),
    };
  };

  test("sends the rows between BEGIN and COMMIT", async () => {
    const { status, batches } = await load();
    expect(status).toBe(0);
    expect(batches.join("\n")).toMatch(
      /BEGIN TRANSACTION.*INSERT INTO \W?users.*INSERT INTO \W?orders.*COMMIT$/s,
    );
  });

  test("does not commit after a refusal", async () => {
    const { stderr, batches } = await load((sql) =>
      /INSERT INTO \W?orders/.test(sql) ? refusal(547, "Conflict with no_orders.") : undefined,
    );
    expect(stderr).toMatch(/the table "orders": Conflict with no_orders\. Everything was rolled back/);
    expect(batches.join()).not.toContain("COMMIT");
  });
});
