import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { lockFolder } from "./folder-lock";

test("of several that lock a folder at once, no two succeed, and it is free afterwards", async () => {
  const folder = await mkdtemp(join(tmpdir(), "crowfoot-lock-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const attempts = await Promise.allSettled([1, 2, 3, 4].map(() => lockFolder(folder)));
  const held = attempts.filter(({ status }) => status === "fulfilled");
  expect(held.length).toBeLessThan(2);
  await held[0]?.value();

  const release = await lockFolder(folder);
  await expect(lockFolder(folder)).rejects.toThrow("in use by another Crowfoot");
  await release();
});
