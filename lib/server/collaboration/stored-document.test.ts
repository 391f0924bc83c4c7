import { afterEach, expect, test, vi } from "vitest";
import * as Y from "yjs";
import { applyUpdates } from "@/lib/project/updates";
import { MAX_DOCUMENT_BYTES, StoredDocument } from "./stored-document";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function open() {
  const rows = [];
  const log = { append: vi.fn(async (_, update) => void rows.push(update)), compact: vi.fn(async () => 0) };
  const doc = new Y.Doc();
  const reloaded = (...more) => {
    const copy = new Y.Doc();
    applyUpdates(copy, [...rows, ...more]);
    return copy.getText().toString();
  };
  return { doc, text: doc.getText(), log, reloaded, stored: new StoredDocument("p", doc, log, []) };
}

test("a change is not committed before its own write is done", async () => {
  const { text, log, stored } = open();
  const finish = [];
  log.append.mockImplementation(() => new Promise((resolve) => finish.push(resolve)));
  text.insert(0, "a");
  const first = stored.committed();
  text.insert(1, "b");
  const second = vi.fn();
  const both = stored.committed().then(second);

  finish[0]();
  await first;
  await new Promise(setImmediate);
  expect(second).not.toHaveBeenCalled();
  finish[1]();
  await both;
});

test("a write that fails is reported once, and tried until it succeeds", async () => {
  vi.useFakeTimers();
  const logged = vi.spyOn(process.stderr, "write").mockImplementation(() => true);
  const { text, log, stored, reloaded } = open();
  log.append.mockRejectedValueOnce(new Error("down")).mockRejectedValueOnce(new Error("down"));
  text.insert(0, "kept");
  const onFailure = vi.fn();
  await Promise.all([stored.committed(onFailure), vi.runAllTimersAsync()]);
  expect(reloaded()).toBe("kept");
  expect(onFailure).toHaveBeenCalledTimes(2);
  expect(logged).toHaveBeenCalledOnce();
});

test("a change that arrives before the one it builds on is committed too", async () => {
  const { doc, stored, reloaded } = open();
  const author = new Y.Doc();
  const updates = [];
  author.on("update", (update) => updates.push(update));
  author.getText().insert(0, "first");
  author.getText().insert(5, " second");
  Y.applyUpdate(doc, updates[1]);
  await stored.committed();
  expect(reloaded(updates[0])).toBe("first second");
});

test("many small writes lead to a compaction", async () => {
  const { text, log, stored } = open();
  for (let write = 0; write < 400; write++) {
    text.insert(0, "x");
    await stored.settled();
  }
  expect(log.compact).toHaveBeenCalledOnce();
});

test("deleted text does not count against the limit", () => {
  const { text, stored } = open();
  text.insert(0, "x".repeat(2000));
  expect(stored.hasRoomFor(MAX_DOCUMENT_BYTES - 1000)).toBe(false);
  text.delete(0, 2000);
  expect(stored.hasRoomFor(MAX_DOCUMENT_BYTES - 1000)).toBe(true);
});
