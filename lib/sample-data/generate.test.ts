import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { writeSchema } from "@/lib/formats/convert";
import { prepareSource, readSource } from "@/lib/formats/input/source";
import { HARD_SCHEMA } from "@/test/hard-schema";
import { startMariadb } from "@/test/mariadb-server";
import { parseOracle } from "@/test/oracle-parser";
import { createPglite, resetPglite } from "@/test/pglite";
import { isMissing } from "@/test/programs";
import { loadAndDelete, onMariadb, onPglite, onSqlite, scriptOf } from "@/test/sample-loading";
import { parseSnowflake } from "@/test/snowflake-parser";
import { refusedBatches } from "@/test/tsql-parser";
import { generateSampleData } from "./generate";
import { deleteStatements, insertStatements } from "./statements";

const caseOf = (engine) => readFileSync(new URL(`cases/${engine}.sql`, import.meta.url), "utf8");
const read = async (text, from = "postgres") =>
  (await readSource(await prepareSource({ from, files: [{ name: "source", bytes: Buffer.from(text) }] })))
    .schema;
const ddlOf = async (schema, to) => (await writeSchema(schema, { to })).files[0].content;
const sampleOf = async (sql, request = {}) =>
  generateSampleData(await read(sql), { engine: "postgres", rows: 50, ...request });
const lossesOf = ({ diagnostics }) =>
  diagnostics.filter((it) => it.severity === "loss").map((it) => it.message);
const bothScripts = (data) => scriptOf([...insertStatements(data), ...deleteStatements(data)]);

function recordsOf({ tables }, name) {
  const { columns, rows } = tables.find(({ table }) => table.name === name);
  return [...rows()].map((row) => Object.fromEntries(columns.map((column, at) => [column.name, row[at]])));
}

const TEXTS = [
  "it's",
  "a\\'b",
  "'); DROP TABLE notes; --",
  "line\nGO\n/\n&x $(y)",
  "名前😀",
  "\\",
  "$sample$",
];
const NOTES = "CREATE TABLE notes (body varchar(60) NOT NULL)";
const withTexts = (engine) =>
  sampleOf(NOTES, {
    engine,
    settings: [
      { table: "notes", columns: [{ column: "body", generator: { kind: "values", values: TEXTS } }] },
    ],
  });

const ENGINES = {
  postgres: {
    hex: "encode(convert_to(body, 'UTF8'), 'hex')",
    start: createPglite,
    stop: (db) => db.close(),
    async open(db, ddl) {
      await resetPglite(db);
      await db.exec(ddl);
      return onPglite(db);
    },
  },
  mysql: {
    program: "mariadbd",
    hex: "lower(hex(body))",
    start: startMariadb,
    stop: (server) => server.stop(),
    open: async (server, ddl) => onMariadb(server, await server.createDatabase(ddl)),
  },
  sqlite: { program: "sqlite3", hex: "lower(hex(body))", open: async (_, ddl) => onSqlite(ddl) },
};

for (const [engine, { program, hex, start, stop, open }] of Object.entries(ENGINES))
  describe.skipIf(program && isMissing(program))(`on ${engine}`, { timeout: 60_000 }, () => {
    let server;
    beforeAll(async () => void (server = await start?.()), 60_000);
    afterAll(() => stop?.(server));

    test("every table of a hard script gets its rows, and loses them again", async () => {
      const data = await generateSampleData(await read(caseOf(engine), engine), { engine, rows: 50 });
      expect(lossesOf(data)).toEqual([]);
      await loadAndDelete(data, await open(server, caseOf(engine)));
    });

    test.each([
      "dbml",
      engine === "mysql" ? "sqlite" : "mysql",
      ...(engine === "sqlite" ? ["postgres"] : []),
    ])("rows for a schema from %s load into Crowfoot's DDL", async (from) => {
      const schema = from === "dbml" ? HARD_SCHEMA : await read(caseOf(from), from);
      const data = await generateSampleData(schema, { engine, rows: 20 });
      expect(data.tables.length).toBeGreaterThan(2);
      await loadAndDelete(data, await open(server, await ddlOf(schema, engine)));
    });

    test.each([
      ["mssql", "CREATE TABLE a (id int PRIMARY KEY, v rowversion NOT NULL)"],
      ["oracle", "CREATE TABLE a (id NUMBER(5) PRIMARY KEY, doc BLOB, CHECK (doc IS JSON))"],
    ])("bytes that meant more on %s load", async (from, sql) => {
      const schema = await read(sql, from);
      const data = await generateSampleData(schema, { engine, rows: 40 });
      expect(lossesOf(data)).toEqual([]);
      await loadAndDelete(data, await open(server, await ddlOf(schema, engine)));
    });

    test("a user's text arrives as it was given", async () => {
      const data = await withTexts(engine);
      const run = await open(server, await ddlOf(await read(NOTES), engine));
      const lines = await loadAndDelete(data, run, `SELECT ${hex} FROM notes;`);
      expect(lines).toEqual(expect.arrayContaining(TEXTS.map((text) => Buffer.from(text).toString("hex"))));
    });

    test("the user's next row gets a new number, and the DELETEs leave it", async () => {
      const schema = await read("CREATE TABLE posts (id serial PRIMARY KEY, title text)");
      const data = await generateSampleData(schema, { engine, rows: 50 });
      const run = await open(server, await ddlOf(schema, engine));
      const own = "INSERT INTO posts (title) VALUES ('mine')";
      const lines = await run(
        scriptOf([...insertStatements(data), own, ...deleteStatements(data), "SELECT id FROM posts"]),
      );
      expect(lines.filter(Boolean).at(-1)).toBe("51");
    });

    if (engine !== "mysql")
      test("a cycle of required columns loads when it takes many statements", async () => {
        const schema = await read(`
        CREATE TABLE shops (id int PRIMARY KEY, keeper_id int NOT NULL UNIQUE);
        CREATE TABLE keepers (id int PRIMARY KEY, shop_id int NOT NULL REFERENCES shops);
        ALTER TABLE shops ADD FOREIGN KEY (keeper_id) REFERENCES keepers`);
        const data = await generateSampleData(schema, {
          engine,
          rows: 700,
          settings: [{ table: "keepers", rows: 450 }],
        });
        expect(data.tables.map(({ count }) => count)).toEqual([450, 450]);
        await loadAndDelete(data, await open(server, await ddlOf(schema, engine)));
      });
  });

describe("for the engines that do not run here", { timeout: 60_000 }, () => {
  // What the parser lacks is taken out.
  const PARSERS = {
    mssql: async (sql) =>
      expect(await refusedBatches(sql.replace(/^ALTER SEQUENCE .*|\bgeometry::/gm, ""))).toEqual([]),
    oracle: (sql) =>
      parseOracle(sql.replace(/^(?:ALTER (?:SEQUENCE|TABLE \S+ MODIFY)|SET CONSTRAINTS) .*/gm, "")),
    snowflake: parseSnowflake,
  };

  test.each(Object.keys(PARSERS))("another parser reads the statements for %s", async (engine) => {
    for (const schema of [HARD_SCHEMA, await read(caseOf("postgres")), await read(caseOf("mysql"), "mysql")])
      await PARSERS[engine](bothScripts(await generateSampleData(schema, { engine, rows: 3 })));
    await PARSERS[engine](bothScripts(await withTexts(engine)));
  });

  test.each([
    ["mssql", /^SET IDENTITY_INSERT \[t\] ON;\nINSERT [^;]+;\nSET IDENTITY_INSERT \[t\] OFF;\n$/],
    [
      "oracle",
      /^ALTER .* BY DEFAULT AS IDENTITY\);\nINSERT [^;]+;\nALTER .* ALWAYS AS IDENTITY \(START WITH LIMIT VALUE\)\);\n$/,
    ],
  ])("%s is told to take the rows' own numbers", async (engine, pattern) => {
    const data = await sampleOf("CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY)", {
      engine,
      rows: 1,
    });
    expect(scriptOf(insertStatements(data))).toMatch(pattern);
  });
});

describe("the rows", () => {
  const SHOP = `
    CREATE TABLE users (id int PRIMARY KEY, first_name text NOT NULL, last_name text NOT NULL, email text NOT NULL UNIQUE,
      created_at timestamp NOT NULL, updated_at timestamp NOT NULL, score int, code varchar(8), born date, extra jsonb);
    CREATE TABLE orders (id int PRIMARY KEY, user_id int NOT NULL REFERENCES users);
    CREATE TABLE invoices (order_id int REFERENCES orders)`;
  const usersWith = async (column, generator, nullRate?) =>
    recordsOf(
      await sampleOf(SHOP, { settings: [{ table: "users", columns: [{ column, generator, nullRate }] }] }),
      "users",
    );

  test("are the same bytes for one seed, whatever the clock and the time zone say", async () => {
    const script = async (seed) => bothScripts(await sampleOf(caseOf("postgres"), { seed, rows: 10 }));
    const first = await script(7);
    vi.useFakeTimers({ now: Date.UTC(2031, 5), toFake: ["Date"] });
    vi.stubEnv("TZ", "Pacific/Kiritimati");
    const [again, other] = [await script(7), await script(8)];
    vi.useRealTimers();
    vi.unstubAllEnvs();
    expect(again).toBe(first);
    expect(other).not.toBe(first);
  });

  test("give a person an email that fits their name, and an update that follows their creation", async () => {
    const moved = await usersWith("created_at", { kind: "range", min: "2030-01-01", max: "2030-12-31" });
    for (const user of [...recordsOf(await sampleOf(SHOP), "users"), ...moved]) {
      expect(user.email).toContain(user.last_name.toLowerCase().replace(/[^a-z]/g, ""));
      expect(user.updated_at > user.created_at).toBe(true);
    }
  });

  test("of one table come with its ancestors, and are those that the whole schema has", async () => {
    const [part, whole] = [await sampleOf(SHOP, { tables: ["Orders"] }), await sampleOf(SHOP)];
    expect(part.tables.map(({ table }) => table.name)).toEqual(["users", "orders"]);
    expect(recordsOf(part, "orders")).toEqual(recordsOf(whole, "orders"));
  });

  test("use every pair that a junction has", async () => {
    const sql = `${SHOP}; CREATE TABLE pairs (a int REFERENCES users, b int REFERENCES orders, PRIMARY KEY (a, b))`;
    const data = await sampleOf(sql, { settings: [{ table: "pairs", rows: 2500 }] });
    expect(new Set(recordsOf(data, "pairs").map(({ a, b }) => `${a} ${b}`)).size).toBe(2500);
  });

  test.each([
    ["score", { kind: "constant", value: "7" }, /^7$/],
    ["score", { kind: "range", min: 3, max: 4 }, /^[34]$/],
    ["born", { kind: "range", min: "1999-02-01", max: "1999-02-28" }, /^1999-02-\d\d$/],
    ["born", { kind: "faker", method: "date.past" }, /^2024-\d\d-\d\d$/],
    ["code", { kind: "values", values: ["a", "b", "c"], weights: [1, 0, 5] }, /^[ac]$/],
    ["code", { kind: "sequence", start: 100, format: "INV-{n}" }, /^INV-1[0-4]\d$/],
    ["code", { kind: "faker", method: "string.numeric", args: [12] }, /^\d{8}$/],
    ["extra", { kind: "constant", value: { a: [1] } }, /^\{"a":\[1\]\}$/],
  ])("take %s from %j", async (column, generator, pattern) => {
    for (const user of await usersWith(column, generator)) expect(String(user[column])).toMatch(pattern);
  });

  test("are null as often as is asked", async () => {
    const nulls = async (rate) =>
      (await usersWith("score", undefined, rate)).filter(({ score }) => score === null).length;
    expect([await nulls(0), await nulls(1)]).toEqual([0, 50]);
  });

  test.each([
    ["scor", undefined, 'There is no column "users.scor". Did you mean "score"?'],
    ["code", { kind: "faker", method: "person.firstname" }, 'Did you mean "person.firstName"?'],
    ["code", { kind: "faker", method: "constructor.constructor" }, "which Faker does not have"],
    ["score", { kind: "faker", method: "person.firstName" }, "which its type integer cannot hold"],
    ["score", { kind: "range", min: 5, max: 1 }, "needs a min that is not above its max"],
    ["code", { kind: "constant", value: "far too long" }, "which its type varchar(8) cannot hold"],
    ["email", { kind: "constant", value: null }, "gives null, but the column is required"],
  ])("are refused for %s with %j", async (column, generator, message) => {
    await expect(usersWith(column, generator)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringContaining(message),
      setting: { table: "users", column },
    });
  });
});

test.each([
  [
    "t (a boolean CONSTRAINT k PRIMARY KEY)",
    ['"t" gets 2 rows of 50: the primary key "k" has no more values.'],
  ],
  [
    "t (id int PRIMARY KEY CONSTRAINT never CHECK (id > 5 AND id < 3)); CREATE TABLE u (a int NOT NULL REFERENCES t); CREATE TABLE v (a int REFERENCES t)",
    [
      '"t" is left out: the check "never" could not be met.',
      '"u" is left out: the foreign key to t.id has no rows to refer to.',
    ],
  ],
  [
    "t (a text NOT NULL CONSTRAINT odd CHECK (is_valid(a)))",
    [
      '"t" is left out: the check "odd" cannot be worked out. Give its columns generators whose values pass it.',
    ],
  ],
  ["t (a text NOT NULL CHECK (a ~ '^(a+)+$' AND a ~ '^b'))", [expect.stringContaining("could not be met")]],
  [
    "t (a int NOT NULL REFERENCES auth.users (id))",
    [expect.stringContaining("leads to values that are not made here")],
  ],
  ["t (a int) PARTITION BY RANGE (a)", [expect.stringContaining("its partitions")]],
])("what cannot be met is named: %s", async (sql, losses) => {
  expect(lossesOf(await sampleOf(`CREATE TABLE ${sql}`))).toEqual(losses);
});

test("the history of a temporal table is left to SQL Server", async () => {
  const sql = `CREATE TABLE dbo.old (id int NOT NULL, a datetime2 NOT NULL, b datetime2 NOT NULL);
    CREATE TABLE dbo.t (id int PRIMARY KEY, a datetime2 GENERATED ALWAYS AS ROW START, b datetime2 GENERATED ALWAYS AS ROW END,
      PERIOD FOR SYSTEM_TIME (a, b)) WITH (SYSTEM_VERSIONING = ON (HISTORY_TABLE = dbo.old))`;
  const data = await generateSampleData(await read(sql, "mssql"), { engine: "mssql", rows: 1 });
  expect([...insertStatements(data)]).toEqual(["INSERT INTO [t] ([id]) VALUES\n  (1)"]);
});

test("a cycle that MySQL cannot load is named, and its checks are never turned off", async () => {
  const data = await generateSampleData(await read(caseOf("sqlite"), "sqlite"), { engine: "mysql", rows: 5 });
  expect(lossesOf(data)).toEqual(
    Array(2).fill(expect.stringContaining("is part of a cycle of required columns")),
  );
  expect(bothScripts(data)).not.toMatch(/FOREIGN_KEY_CHECKS|`hens`/i);
});
