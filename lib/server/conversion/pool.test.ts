import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { ConversionPool } from "./pool";

const folder = mkdtempSync(join(tmpdir(), "crowfoot-pool-"));
const worker = join(folder, "worker.mjs");
writeFileSync(
  worker,
  `export default ({ name, input }) => {
    if (name === "spin") for (;;);
    if (name === "hoard") for (const kept = []; ; ) kept.push(new Array(10000).fill(0));
    return { output: process.env[input] };
  };`,
);
afterAll(() => rmSync(folder, { recursive: true }));

const never = new AbortController().signal;

function poolWith(limits) {
  const pool = new ConversionPool(worker, {
    seconds: 120,
    heapMegabytes: 64,
    threads: 1,
    waiting: 8,
    ...limits,
  });
  onTestFinished(() => pool.close());
  return pool;
}

test("a task that takes too long is stopped", async () => {
  await expect(poolWith({ seconds: 0.1 }).run("spin", "", never)).rejects.toMatchObject({ code: "too-slow" });
});

test("a task that takes too much memory is stopped, and the next one runs", async () => {
  const pool = poolWith();
  await expect(pool.run("hoard", "", never)).rejects.toMatchObject({ code: "out-of-memory" });
  expect(await pool.run("variable", "PATH", never)).toBe(process.env.PATH);
});

test("a cancelled task gives up its thread", async () => {
  const pool = poolWith();
  await pool.run("variable", "PATH", never);
  const cancel = new AbortController();
  const spinning = pool.run("spin", "", cancel.signal);
  const next = pool.run("variable", "PATH", never);
  cancel.abort();
  await expect(spinning).rejects.toMatchObject({ name: "AbortError" });
  expect(await next).toBe(process.env.PATH);
});

test("a task does not see the server's database variables", async () => {
  vi.stubEnv("PGPASSWORD", "hunter2");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await poolWith().run("variable", "PGPASSWORD", never)).toBeUndefined();
});
