import { expect, test } from "vitest";
import { BoundedCache } from "./bounded-cache";

/** It has room for two values of the usual size. */
function smallCache() {
  const cache = new BoundedCache<string>(250_000, (value) => value.length);
  const made: string[] = [];
  const obtain = (key: string, bytes = 100_000) =>
    cache.obtain(key, async () => (made.push(key), key.repeat(bytes)));
  return { cache, made, obtain };
}

test("a value is made once for all who ask at the same time", async () => {
  const { made, obtain } = smallCache();
  expect(await Promise.all([obtain("a", 2), obtain("a", 2)])).toEqual(["aa", "aa"]);
  expect(made).toEqual(["a"]);
});

test("the value that was used longest ago makes room", async () => {
  const { made, obtain } = smallCache();
  for (const key of "abacab") await obtain(key);
  expect(made.join("")).toBe("abcb");
});

test("a value that is larger than the cache is given, and pushes out no other", async () => {
  const { made, obtain } = smallCache();
  await obtain("a");
  expect(await obtain("b", 300_000)).toHaveLength(300_000);
  for (const key of "ab") await obtain(key);
  expect(made.join("")).toBe("abb");
});

test("a failure is not kept", async () => {
  const { cache, obtain } = smallCache();
  await expect(cache.obtain("a", () => Promise.reject(new Error("Busy")))).rejects.toThrow("Busy");
  expect(await obtain("a", 1)).toBe("a");
});
