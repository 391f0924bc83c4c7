import "fake-indexeddb/auto";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import * as Y from "yjs";
import { addFile, MAIN_FILE } from "@/lib/project/document";
import { GUEST, openDatabase } from "./database";
import { evictOldCopies, forgetHolder, listHeld, makeWayFor } from "./held-projects";
import { LocalCopy } from "./local-copy";
import { heldSources } from "./sources";

beforeEach(async () => {
  const database = await openDatabase();
  for (const store of database.objectStoreNames) await database.clear(store);
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

/** A tab with a project whose text came from the server as "base". */
async function open(holder = "ada", id = "shop") {
  const doc = new Y.Doc();
  const { text } = addFile(doc, MAIN_FILE, "base");
  const wholeState = () => Y.encodeStateAsUpdate(doc);
  const local = new LocalCopy({ holder, project: { id }, wholeState, onChange() {} });
  local.received(wholeState());
  doc.on("update", (update) => local.edited(update));
  await local.flush();
  const type = (typed: string) => (text.insert(text.length, typed), local.flush());
  return { local, type };
}

const rows = async (store) => (await openDatabase()).count(store);
const heldText = async (holder = "ada") => (await heldSources([holder, "shop"]))[0]?.text;
const heldIds = async (holder) => (await listHeld(holder)).map(({ project }) => project.id);

test("an edit stays unsent until a confirmation covers it, and is then part of the copy", async () => {
  const { local, type } = await open();
  await type(" one");
  await type(" two");
  local.settle(({ number }) => number <= 1);
  await local.flush();
  expect([await rows("unsent"), await heldText()]).toEqual([1, "base one two"]);
  local.settle(() => true);
  await local.flush();
  expect([await rows("unsent"), await heldText()]).toEqual([0, "base one two"]);
});

test("an edit that is confirmed while it is being stored leaves no row behind", async () => {
  const { local, type } = await open();
  const add = IDBObjectStore.prototype.add;
  vi.spyOn(IDBObjectStore.prototype, "add").mockImplementationOnce(function (row) {
    local.settle(() => true);
    return add.call(this, row);
  });
  await type(" quick");
  await local.flush();
  expect([await rows("unsent"), await heldText()]).toEqual([0, "base quick"]);
});

test("a long time offline takes few rows, and a long time online too", async () => {
  const { local, type } = await open();
  for (let key = 0; key < 250; key++) await type("x");
  expect(await rows("unsent")).toBe(50);
  await type("y".repeat(300_000));
  local.settle(() => true);
  await local.flush();
  await local.compact();
  expect([await rows("unsent"), await rows("copies")]).toEqual([0, 1]);
  expect(await heldText()).toBe(`base${"x".repeat(250)}${"y".repeat(300_000)}`);
});

test("when storage is full, other copies make room and the edit is stored at the next try", async () => {
  await open("ada", "other");
  const { local, type } = await open();
  vi.spyOn(IDBObjectStore.prototype, "add").mockImplementationOnce(() => {
    throw new DOMException("Full", "QuotaExceededError");
  });
  await type(" late");
  expect([local.isWorking, local.isAtRisk]).toEqual([false, true]);
  await local.flush();
  expect([local.isWorking, local.isAtRisk]).toEqual([true, false]);
  expect([await heldIds("ada"), await heldText()]).toEqual([["shop"], "base late"]);
});

test("old copies are evicted, but never with unsent edits, and an open tab writes its own again", async () => {
  const shop = await open();
  await (await open("ada", "edited")).type("!");
  vi.setSystemTime(Date.now() + 61 * 24 * 60 * 60 * 1000);
  await open("ada", "recent");
  await evictOldCopies();
  expect(await heldIds("ada")).toEqual(["recent", "edited"]);
  await shop.type(" again");
  expect(await heldText()).toBe("base again");
});

test("a guest's edits go to whoever signs in, and an account's to nobody else", async () => {
  await (await open(GUEST)).type(" by a guest");
  await open("ada", "clean");
  await makeWayFor("ada");
  await makeWayFor("bob");
  expect([await heldIds("bob"), await heldIds(GUEST), await heldIds("ada")]).toEqual([[], [], ["shop"]]);
  await forgetHolder("bob");
  expect(await heldText()).toBe("base by a guest");
  await forgetHolder("ada");
  expect([await rows("projects"), await rows("copies"), await rows("unsent")]).toEqual([0, 0, 0]);
});
