import { once } from "node:events";
import { mkdtemp, readdir, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { copyEmptyCluster } from "@/test/empty-cluster";
import { temporaryFolder } from "@/test/temporary-folder";
import { takeSnapshot } from "../../backup/snapshot";
import { applyMigrations } from "../migrations";
import { openCluster } from "./cluster";
import { lockFolder, reachHolder } from "./folder-lock";
import { borrow, Lender } from "./lending";
import { answer, poolOver } from "./wire";

const MIGRATIONS = [{ name: "0001", sql: "CREATE TABLE notes (id int PRIMARY KEY, data bytea)" }];
const NEVER = 2 ** 30;

let parent;
let database;
let pool;
const ask = (request) => answer(database, request);
beforeAll(async () => {
  parent = await mkdtemp(join(tmpdir(), "crowfoot-lending-"));
  await copyEmptyCluster(join(parent, "postgres"));
  database = await openCluster(join(parent, "postgres"));
  pool = poolOver(ask);
  await applyMigrations(pool, MIGRATIONS);
});
afterAll(async () => {
  await pool?.end();
  await database?.close();
  await rm(parent, { recursive: true });
});

async function borrowed(patienceMs = NEVER) {
  const folder = temporaryFolder();
  const lender = new Lender(patienceMs);
  onTestFinished(await lockFolder(folder, (socket) => lender.welcome(socket)));
  onTestFinished(() => lender.close());
  const socket = await reachHolder(folder);
  const borrowing = borrow(socket);
  lender.open(pool, ask);
  const client = await (await borrowing).pool.connect();
  client.on("error", () => {});
  return { folder, socket, client };
}

const has = async (id) => (await pool.query("SELECT 1 FROM notes WHERE id = $1", [id])).rowCount === 1;

test("the folder's owner, and nobody else, can use the database beside the process that holds it", async () => {
  const { folder, client } = await borrowed();
  const [lock] = await readdir(folder);
  expect((await stat(join(folder, lock))).mode & 0o777).toBe(0o600);
  await expect(client.query("SELECT 1 / 0")).rejects.toThrow("division by zero");
  await client.query("INSERT INTO notes VALUES ($1)", [1]);
  expect(await has(1)).toBe(true);
});

test("the holder's writes stay out of a borrower's transaction", async () => {
  const { client } = await borrowed();
  await client.query("BEGIN; INSERT INTO notes VALUES (2)");
  const save = pool.query("INSERT INTO notes VALUES (3)");
  await client.query("SELECT 1");
  await client.query("ROLLBACK");
  await save;
  expect([await has(2), await has(3)]).toEqual([false, true]);
});

test("a borrower that dies in a transaction leaves nothing behind", async () => {
  const { client, socket } = await borrowed();
  await client.query("DECLARE kept CURSOR WITH HOLD FOR SELECT 1");
  await client.query("BEGIN; INSERT INTO notes VALUES (4)");
  socket.destroy();
  expect(await has(4)).toBe(false);
  await expect.poll(async () => (await pool.query("SELECT name FROM pg_cursors")).rows).toEqual([]);
});

test("a borrower that stalls in a transaction is cut off, and is told so", async () => {
  const { client } = await borrowed(1);
  await client.query("BEGIN; INSERT INTO notes VALUES (5)");
  expect(await has(5)).toBe(false);
  await Promise.all([once(client, "error"), expect(client.query("COMMIT")).rejects.toThrow("has closed")]);
  expect(await has(5)).toBe(false);
});

test("a holder that does not lend is not borrowed from", async () => {
  const folder = temporaryFolder();
  onTestFinished(await lockFolder(folder));
  expect(await borrow(await reachHolder(folder))).toBeUndefined();
});

test("the holder saves while a backup is read, which still shows the moment at which it began", async () => {
  const large = Buffer.alloc(300_000, "large");
  await pool.query("DELETE FROM notes");
  await pool.query("INSERT INTO notes VALUES (1, NULL), (2, $1)", [large]);
  const { parts } = await takeSnapshot((await borrowed()).client, MIGRATIONS, true);
  const read = [];
  for await (const part of parts) {
    read.push(part);
    await pool.query("DELETE FROM notes; INSERT INTO notes VALUES (9)");
    await pool.query("VACUUM");
  }
  expect(read).toEqual([
    { table: "notes", columns: ["id", "data"] },
    [["1", null]],
    [["2", `\\x${large.toString("hex")}`]],
  ]);
});
