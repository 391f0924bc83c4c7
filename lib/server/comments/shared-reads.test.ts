import { expect, test } from "vitest";
import { SharedReads } from "./shared-reads";

test("those who ask during a read share the next one, even if the first fails", async () => {
  let count = 0;
  const reads = new SharedReads(async () => {
    const number = ++count;
    await new Promise(setImmediate);
    if (number === 1) throw new Error("down");
    return number;
  });
  const [first, ...others] = [1, 2, 3, 4].map(() => reads.get("project"));
  await expect(first).rejects.toThrow("down");
  expect(await Promise.all(others)).toEqual([2, 2, 2]);
  expect(await reads.get("project")).toBe(3);
});
