import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { runSql, startPostgres } from "@/test/postgres-server";
import { isMissing } from "@/test/programs";
import { applyMigrations, readMigrations } from "../store/migrations";
import { decodeBackup, encodeBackup } from "./backup-file";
import { findTables } from "./catalog";
import { restore } from "./restore";
import { takeSnapshot } from "./snapshot";

const TODAY = await readMigrations("prisma/migrations");
const LATER = [
  ...TODAY,
  {
    name: "9998_folders",
    sql: `CREATE TABLE "Folder" (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, parent int REFERENCES "Folder",
            tags text[], weight float8, twice int GENERATED ALWAYS AS (id * 2) STORED);
          INSERT INTO "Folder" (tags) VALUES ('{first}')`,
  },
  { name: "9999_titles", sql: `ALTER TABLE "Project" RENAME name TO title` },
];
const ROWS = `
  INSERT INTO "User" (id, name, email, "updatedAt") VALUES ('u', 'Ann', 'ann@example.com', '2026-02-01 03:04:05.678');
  INSERT INTO "Project" (id, name, "ownerId") VALUES ('p', 'Shop', 'u');
  INSERT INTO "DocumentUpdate" VALUES (41, 'p', '\\x00ff5c')`;

describe.skipIf(isMissing("postgres"))("a backup", () => {
  let postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres?.stop());

  async function database(migrations = [], sql = "") {
    const url = await postgres.createDatabase();
    const client = new pg.Client(url);
    await client.connect();
    onTestFinished(() => client.end());
    if (migrations.length > 0) await applyMigrations(client, migrations);
    await client.query(sql);
    return { url, client, rows: (query) => runSql(url, query) };
  }

  const backUp = async ({ client }, known) => buffer(encodeBackup(await takeSnapshot(client, known)));
  const load = async ({ client }, bytes, known) =>
    restore(
      client,
      await decodeBackup(
        Readable.from([bytes]),
        known.map(({ name }) => name),
      ),
      known,
    );

  test("leaves out no table that the migrations make", async () => {
    const { tables, others } = await findTables((await database(TODAY)).client, TODAY);
    expect(others).toEqual([]);
    expect(tables.map(({ name }) => name)).toContain("Secret");
  });

  test("carries a later release's table, whatever the servers' settings, and its numbering goes on", async () => {
    const source = await database(
      LATER.slice(0, -1),
      `${ROWS}; INSERT INTO "Folder" (tags, weight) VALUES ('{"a b",NULL}', 0.1::float8 + 0.2);
       UPDATE "Folder" SET parent = 3 - id;
       SET DateStyle = 'SQL, DMY'; SET extra_float_digits = 0; SET bytea_output = escape`,
    );
    const target = await database();
    await load(target, await backUp(source, LATER), LATER);
    for (const table of ["Folder", "User", "DocumentUpdate"]) {
      const query = `SELECT * FROM "${table}" ORDER BY id`;
      expect(await target.rows(query)).toEqual(await source.rows(query));
    }
    expect(await target.rows(`INSERT INTO "Folder" DEFAULT VALUES RETURNING id`)).toEqual([{ id: 3 }]);
    const append = `INSERT INTO "DocumentUpdate" ("projectId", data) VALUES ('p', '') RETURNING id`;
    expect(await target.rows(append)).toEqual([{ id: "42" }]);
  });

  test("of an earlier release is brought up to date, in a database that a later one has started on", async () => {
    const target = await database(LATER, `INSERT INTO "Secret" VALUES ('auth', 'unused')`);
    await load(target, await backUp(await database(TODAY.slice(0, 1), ROWS), TODAY), LATER);
    expect(await target.rows(`SELECT title FROM "Project"`)).toEqual([{ title: "Shop" }]);
    expect(await target.rows(`SELECT * FROM "Secret"`)).toEqual([]);
    await expect(target.rows(`DELETE FROM "User"`)).rejects.toThrow("Project_ownerId_fkey");
  });

  test("shows one moment, though the rows change while it is read", async () => {
    const source = await database(TODAY, ROWS);
    const snapshot = await takeSnapshot(source.client, TODAY);
    await source.rows(`DELETE FROM "Project"; DELETE FROM "User"`);
    const target = await database();
    await load(target, await buffer(encodeBackup(snapshot)), TODAY);
    expect(await target.rows(`SELECT id FROM "DocumentUpdate"`)).toEqual([{ id: "41" }]);
  });

  test("leaves another program's tables alone, on both sides", async () => {
    const theirs = "CREATE TYPE role AS ENUM ('x'); CREATE TABLE name AS SELECT 'x'::role";
    const source = await database(TODAY, `${ROWS}; CREATE TABLE invoices (id int)`);
    const snapshot = await takeSnapshot(source.client, TODAY);
    expect(snapshot.others).toEqual(["invoices"]);
    const target = await database(TODAY, theirs);
    await load(target, await buffer(encodeBackup(snapshot)), TODAY);
    expect(await target.rows("SELECT * FROM name")).toEqual([{ role: "x" }]);
  });

  test("that is refused changes nothing", async () => {
    const bytes = await backUp(await database(TODAY, ROWS), TODAY);
    const started = await database(TODAY, `INSERT INTO "Secret" VALUES ('auth', 'kept')`);
    await expect(load(started, bytes.subarray(0, -4), TODAY)).rejects.toThrow("cut short");
    await started.rows(ROWS);
    await expect(load(started, bytes, TODAY)).rejects.toThrow("already holds 1 project and 1 person");
    expect(await started.rows(`SELECT value FROM "Secret"`)).toEqual([{ value: "kept" }]);
  });
});
