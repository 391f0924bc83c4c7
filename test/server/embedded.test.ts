import { once } from "node:events";
import { mkdir, mkdtemp, readdir, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launch, startApp } from "../app-server";
import { converges } from "./converges";
import { Editor } from "./editor";
import { survivesKills } from "./survives-kills";
import { Visitor } from "./visitor";

let parent;
let app;
beforeAll(async () => {
  parent = await mkdtemp(join(tmpdir(), "crowfoot-"));
  // Too deep for a socket's path, and left behind by a first start that was killed.
  const dataDir = join(parent, "a folder with a long name ".repeat(5), "data");
  await mkdir(join(dataDir, "postgres.new"), { recursive: true });
  await writeFile(join(dataDir, "postgres.new/PG_VERSION"), "19\n");
  app = await startApp({ env: { CROWFOOT_DATA_DIR: dataDir } });
});
afterAll(async () => {
  await app?.stop();
  await rm(parent, { recursive: true, force: true });
});

test(
  "what was shown as saved survives SIGKILLs, and the rest arrives on reconnection",
  () => survivesKills(app),
  900_000,
);

test("five people who edit at random, on and off line, end up with the stored document", () =>
  converges([app], 1));

test("Ctrl-C saves what has arrived, and leaves no lock behind", async () => {
  const me = new Visitor(app.url);
  const id = await me.createProject("");
  const [typist, watcher] = [await Editor.open(me, id), await Editor.open(me, id)];
  typist.type("// last words");
  await expect.poll(() => watcher.text, { interval: 1 }).toBe("// last words");
  expect(await app.kill("SIGINT")).toBe(0);
  await expect.poll(() => typist.closeCodes[0]).toBe(1001);
  typist.close();
  watcher.close();
  expect(await readdir(app.dataDir)).toEqual(["postgres"]);
  await app.restart();
  expect(await me.source(id)).toBe("// last words");
});

describe("one line says why Crowfoot cannot start", () => {
  async function failureWith(env) {
    const { child, ready, output } = launch({ PORT: "0", CROWFOOT_DATA_DIR: join(parent, "unused"), ...env });
    onTestFinished(() => void child.kill("SIGKILL"));
    expect(await ready).toBe(false);
    expect(child.exitCode).toBe(2);
    expect(output().trim().split("\n")).toHaveLength(1);
    return output();
  }

  test("a port in use", async () => {
    const { port } = new URL(app.url);
    expect(await failureWith({ PORT: port })).toContain(`Port ${port} is already in use`);
  });

  test("a data folder that another Crowfoot holds, which goes on working", async () => {
    expect(await failureWith({ CROWFOOT_DATA_DIR: app.dataDir })).toContain("is in use by another Crowfoot");
    expect(await new Visitor(app.url).json("GET", "health")).toEqual({ status: "ok" });
  });

  test("a data folder that is a file", async () => {
    await writeFile(join(parent, "file"), "");
    expect(await failureWith({ CROWFOOT_DATA_DIR: join(parent, "file") })).toContain(
      "Cannot use the data folder",
    );
  });

  test("a bad setting", async () => {
    expect(await failureWith({ CROWFOOT_URL: "erd.example" })).toContain("CROWFOOT_URL must be");
  });

  test("a database that cannot be reached, without its password", async () => {
    const rude = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    onTestFinished(() => void rude.close());
    await once(rude, "listening");
    const line = await failureWith({
      DATABASE_URL: `postgres://me:hunter2@127.0.0.1:${rude.address().port}/erd`,
    });
    expect(line).toContain("Cannot use the database that DATABASE_URL names");
    expect(line).not.toContain("hunter2");
  });
});
