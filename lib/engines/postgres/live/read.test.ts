import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { introspect } from "@/lib/engines/introspect";
import { readPostgresScript } from "@/lib/engines/postgres/script/read";
import { nameKey } from "@/lib/schema/names";
import { runSql, startPostgres } from "@/test/postgres-server";
import { isMissing } from "@/test/programs";

// The real limit takes too long to reach.
vi.mock("@/lib/schema/limits", async (original) => ({ ...(await original()), MAX_TABLES: 50 }));

const RICH_SCHEMA = readFileSync(new URL("rich-schema.sql", import.meta.url), "utf8");
const read = (url, signal) => introspect(url, { policy: { kind: "local" }, signal });

describe.skipIf(isMissing("postgres"))("live import", () => {
  let server, rich, imported;
  beforeAll(async () => {
    server = await startPostgres();
    rich = await server.createDatabase(RICH_SCHEMA);
    imported = await read(rich);
  });
  afterAll(() => server?.stop());

  /** The URL by way of a proxy that shows `watch` what a client sends, before the server gets it. */
  async function watched(url, watch) {
    const proxy = createServer((client) => {
      const upstream = connect(server.port, "127.0.0.1").on("error", () => {});
      client.on("data", watch).on("error", () => {});
      client.on("close", () => upstream.destroy());
      client.pipe(upstream).pipe(client);
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void proxy.close());
    return `${url}?port=${proxy.address().port}&sslmode=disable`;
  }

  async function recordImport(url) {
    const chunks = [];
    await read(await watched(url, (chunk) => chunks.push(chunk)));
    // The first message has no type byte.
    const sent = Buffer.concat([Buffer.from("^"), ...chunks]);
    const messages = [];
    for (let at = 0; at < sent.length; at += 1 + sent.readInt32BE(at + 1)) {
      const body = sent.toString("utf8", at + 5, at + 1 + sent.readInt32BE(at + 1));
      messages.push({ type: String.fromCharCode(sent[at]), body });
    }
    return { startup: messages[0].body, queries: messages.filter(({ type }) => "QP".includes(type)) };
  }

  it("gives the same model as the database's dump", async () => {
    const dumped = await readPostgresScript([{ name: "dump.sql", text: await server.dump(rich) }]);
    expect(imported.schema).toEqual(dumped.schema);
    expect(imported.schema.tables).toHaveLength(15);
    expect(imported.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  });

  it("keeps a two-column primary key, in its order", () => {
    const lines = imported.schema.tables.find(({ name }) => name === "order_lines");
    expect(lines).toMatchObject({ primaryKey: { columns: ["order_id", "line"] }, indexes: [] });
  });

  it("lists a view after those that it reads", () => {
    const chain = ["open_orders", "by_customer", "a_best_customer"];
    expect(imported.schema.views.map(({ name }) => name).filter((name) => chain.includes(name))).toEqual(
      chain,
    );
  });

  it("needs no privileges, and does not depend on the user's settings", async () => {
    await runSql(
      rich,
      `CREATE USER visitor PASSWORD 'visiting';
       ALTER USER visitor SET search_path = shop;
       ALTER USER visitor SET datestyle = german;
       ALTER USER visitor SET intervalstyle = iso_8601;
       ALTER USER visitor SET quote_all_identifiers = on;
       ALTER USER visitor SET standard_conforming_strings = off`,
    );
    expect(await read(`${rich}?user=visitor&password=visiting`)).toEqual(imported);
  });

  it("sends the same queries whatever the size, in a form that a pooler accepts", async () => {
    const small = await recordImport(await server.createDatabase("CREATE TABLE one (id int)"));
    const { startup, queries } = await recordImport(rich);
    expect(queries).toEqual(small.queries);
    expect(startup).toMatch(
      /^.{4}user\0\w+\0database\0\w+\0application_name\0\w+\0client_encoding\0UTF8\0\0$/s,
    );

    const [first, ...rest] = queries;
    expect(first.body).toMatch(/^\s*BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;/);
    expect(first.body).not.toMatch(/\bSET (?!LOCAL)/);
    expect(rest.pop().body).toBe("ROLLBACK\0");
    for (const { body } of rest) expect(body, "a statement with no name").toMatch(/^\0\s*WITH /);
  });

  it("with ?schema=, imports that schema and only what it needs from others", async () => {
    const { schema } = await read(
      `${await server.createDatabase(`
        CREATE SCHEMA auth; CREATE SCHEMA app; CREATE EXTENSION citext; CREATE EXTENSION hstore;
        CREATE TYPE auth.role AS ENUM ('admin'); CREATE TYPE auth.unused AS ENUM ('x');
        CREATE TABLE auth.users (id int PRIMARY KEY, roles auth.role[], email citext);
        CREATE TABLE auth.sessions (user_id int REFERENCES auth.users);
        CREATE TABLE app.posts (author int REFERENCES auth.users)`)}?schema=app`,
    );
    expect(schema.tables.map(nameKey)).toEqual(["app.posts", "auth.users"]);
    expect(schema.tables[1].primaryKey.columns).toEqual(["id"]);
    expect(schema.references).toHaveLength(1);
    expect(schema.enums.map(nameKey)).toEqual(["auth.role"]);
    expect(schema.sqlObjects.map(nameKey)).toEqual(["citext"]);
    await expect(read(`${rich}?schema=Shop`)).rejects.toThrow('no schema "Shop"');
  });

  it("names what it leaves out", async () => {
    const url = await server.createDatabase(`
      CREATE TABLE twice (n int); INSERT INTO twice VALUES (1), (1);
      CREATE FOREIGN DATA WRAPPER remote; CREATE SERVER far FOREIGN DATA WRAPPER remote;
      CREATE FOREIGN TABLE away (n int CHECK (n > 0)) SERVER far;
      CREATE TRIGGER goes_with_it BEFORE UPDATE ON away EXECUTE FUNCTION suppress_redundant_updates_trigger();
      CREATE PUBLICATION feed FOR TABLE twice;
      CREATE OPERATOR FAMILY loose USING btree`);
    await expect(runSql(url, "CREATE UNIQUE INDEX CONCURRENTLY broken ON twice (n)")).rejects.toThrow();
    const { diagnostics } = await read(url);
    expect(diagnostics.map(({ severity, message }) => `${severity}: ${message}`)).toEqual([
      "loss: The foreign table public.away is not imported.",
      "loss: The foreign-data wrapper remote is not imported.",
      "loss: The invalid index public.broken is not imported.",
      "loss: The operator family public.loose for access method btree is not imported.",
      "loss: The publication feed is not imported.",
      "loss: The server far is not imported.",
    ]);
  });

  it("says that a database has no tables", async () => {
    await expect(read(server.url)).rejects.toMatchObject({ name: "InputError", code: "no-tables" });
    await expect(read(`${rich}?schema=unused`)).rejects.toThrow("no tables in the schema unused");
  });

  it("refuses too many tables, unless one schema is picked", async () => {
    const tables = Array.from({ length: 50 }, (_, at) => `CREATE TABLE t${at} ();`).join("");
    const url = await server.createDatabase(`${tables} CREATE SCHEMA few; CREATE TABLE few.one ()`);
    await expect(read(url)).rejects.toThrow("The database has 51 tables, and the limit is 50.");
    expect((await read(`${url}?schema=public`)).schema.tables).toHaveLength(50);
  });

  it("does not wait for ever behind a migration's lock", async () => {
    const migration = new pg.Client(rich);
    await migration.connect();
    onTestFinished(() => migration.end());
    await migration.query("BEGIN; LOCK shop.orders");
    await expect(read(rich)).rejects.toMatchObject({ code: "lock-timeout" });
  });

  it("stops when cancelled, and asks the server to stop its query", async () => {
    const cancel = new AbortController();
    let cancelRequest;
    const url = await watched(rich, (chunk) => {
      if (chunk.length === 16 && chunk.readInt32BE(4) === 80877102) cancelRequest = chunk;
      if (chunk.includes("WITH RECURSIVE")) cancel.abort();
    });
    await expect(read(url, cancel.signal)).rejects.toMatchObject({ name: "AbortError" });
    await expect.poll(() => cancelRequest).toBeDefined();
  });
});
