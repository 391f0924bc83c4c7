import { fsyncSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { copyEmptyCluster } from "@/test/empty-cluster";
import { openCluster } from "./cluster";
import { answer, poolOver } from "./wire";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, fsyncSync: vi.fn(fs.fsyncSync) };
});

let folder;
let database;
let pool;
beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "crowfoot-wire-"));
  await copyEmptyCluster(join(folder, "postgres"));
  database = await openCluster(join(folder, "postgres"));
  pool = poolOver((request) => answer(database, request));
  await pool.query("CREATE TABLE notes (id int PRIMARY KEY, data bytea)");
});
afterAll(async () => {
  await pool?.end();
  await database?.close();
  await rm(folder, { recursive: true });
});

const idsLike = async (id) => (await pool.query("SELECT id FROM notes WHERE id = $1", [id])).rows;

test("a commit is flushed to the disk before it returns", async () => {
  fsyncSync.mockClear();
  await pool.query("INSERT INTO notes VALUES ($1)", [1]);
  expect(fsyncSync).toHaveBeenCalled();
});

test("after an error, each query still gets its own answer", async () => {
  const client = await pool.connect();
  await expect(client.query("SELECT 1 / $1::int", [0])).rejects.toThrow("division by zero");
  expect((await client.query("SELECT $1::int AS n", [2])).rows).toEqual([{ n: 2 }]);
  await expect(client.query("not sql")).rejects.toThrow("syntax error");
  expect((await client.query("SELECT $1::int AS n", [4])).rows).toEqual([{ n: 4 }]);
  client.release();
});

test("a transaction ends with its connection", async () => {
  const client = await pool.connect();
  await client.query("BEGIN; INSERT INTO notes VALUES (2)");
  client.release(true);
  expect(await idsLike(2)).toEqual([]);
});

test("bytes come back as they went in, after upkeep too", async () => {
  const data = Buffer.from(Array.from({ length: 100_000 }, (_, index) => index % 256));
  await pool.query("INSERT INTO notes VALUES (3, $1)", [data]);
  await pool.query("VACUUM");
  await pool.query("CHECKPOINT");
  expect((await pool.query("SELECT data FROM notes WHERE id = 3")).rows[0].data.equals(data)).toBe(true);
});
