import { once } from "node:events";
import { createServer } from "node:net";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import * as Y from "yjs";
import { listFiles } from "@/lib/project/document";
import { COLLABORATION_PATH } from "@/lib/project/protocol";
import { startApp } from "../app-server";
import { runSql, startPostgres } from "../postgres-server";
import { isMissing } from "../programs";
import { Editor } from "./editor";
import { survivesKills } from "./survives-kills";
import { rawRequest, UPGRADE_HEADERS, Visitor } from "./visitor";

const PUBLIC_URL = "https://erd.example";

describe.skipIf(isMissing("postgres"))("with a Postgres server", () => {
  let postgres;
  let app;
  let shared;
  beforeAll(async () => {
    postgres = await startPostgres({ settings: { timezone: "Asia/Tokyo" } });
    // Both migrate the same empty database at once.
    [app, shared] = await Promise.all([
      startApp({ env: { DATABASE_URL: postgres.url } }),
      startApp({ env: { DATABASE_URL: postgres.url, CROWFOOT_URL: PUBLIC_URL } }),
    ]);
  });
  afterAll(async () => {
    await Promise.all([app?.stop(), shared?.stop()]);
    await postgres?.stop();
  });

  test(
    "what was shown as saved survives SIGKILLs, and the rest arrives on reconnection",
    () => survivesKills(app),
    900_000,
  );

  test("while the database is down nothing is called saved, and afterwards nothing is missing", async () => {
    const me = new Visitor(app.url);
    const [id, abandonedId] = [await me.createProject(""), await me.createProject("")];
    const [tab, abandoned] = [await Editor.open(me, id), await Editor.open(me, abandonedId)];
    await postgres.shutDown();
    let question;
    let latecomer;
    try {
      tab.type("// patient");
      question = tab.confirm();
      abandoned.type("// closed meanwhile");
      await abandoned.receives({ type: "save-failed", id: abandoned.confirm() });
      abandoned.close();
      await tab.receives({ type: "save-failed", id: question });
      expect(tab.messages).not.toContainEqual({ type: "saved", id: question });
      expect((await me.call("GET", "health")).status).toBe(503);
      expect((await me.call("GET", `projects/${id}`)).status).toBe(503);
      latecomer = new Editor(me, id);
      await expect.poll(() => latecomer.closeCodes[0]).toBe(1013);
    } finally {
      await postgres.startAgain();
    }
    await tab.receives({ type: "saved", id: question });
    await latecomer.synced();
    expect(latecomer.denied).toBe(false);
    tab.close();
    latecomer.close();

    expect(await app.kill("SIGTERM")).toBe(0);
    expect(app.output()).not.toContain(new URL(postgres.url).password);
    await app.restart();
    expect([await me.source(id), await me.source(abandonedId)]).toEqual([
      "// patient",
      "// closed meanwhile",
    ]);
  });

  test("the log is compacted as it grows, and still gives the text", async () => {
    const me = new Visitor(app.url);
    const id = await me.createProject("");
    await me.call("PUT", `projects/${id}/source`, { body: "// short" });
    const body = `// ${"long ".repeat(250_000)}`;
    await me.call("PUT", `projects/${id}/source`, { body });
    await expect
      .poll(() => runSql(postgres.url, `SELECT 1 FROM "DocumentUpdate" WHERE "projectId" = '${id}'`))
      .toHaveLength(1);
    const rows = await runSql(postgres.url, `SELECT data FROM "DocumentUpdate" WHERE "projectId" = '${id}'`);
    const doc = new Y.Doc();
    Y.applyUpdate(doc, rows[0].data);
    expect(listFiles(doc)[0].text.toString()).toBe(body);
  });

  test("deleting a project for good leaves none of its text", async () => {
    const me = new Visitor(app.url);
    const id = await me.createProject();
    await me.call("DELETE", `projects/${id}?permanent=true`);
    expect(await runSql(postgres.url, `SELECT 1 FROM "DocumentUpdate" WHERE "projectId" = '${id}'`)).toEqual(
      [],
    );
  });

  test("a live import gives DBML, and a failed one does not repeat the password", async () => {
    const me = new Visitor(app.url);
    const url = await postgres.createDatabase("CREATE TABLE birds (id int PRIMARY KEY)");
    expect(await me.json("POST", "introspect", { url })).toMatchObject({
      dbml: expect.stringContaining("Table birds"),
      summary: { tables: [{ key: "birds", columns: 1 }] },
    });
    const refused = await me.call("POST", "introspect", {
      json: { url: url.replace(/:[^:@]*@/, ":hunter2@") },
    });
    expect(refused.status).toBe(422);
    expect((await refused.text()) + app.output()).not.toContain("hunter2");
  });

  describe("a shared Crowfoot", () => {
    test("gives out its public address, and cookies that need https", async () => {
      const reply = await new Visitor(shared.url).call("POST", "projects", {
        json: {},
        headers: { origin: PUBLIC_URL },
      });
      expect((await reply.json()).url).toMatch(`${PUBLIC_URL}/p/`);
      expect(reply.headers.get("set-cookie")).toContain("; Secure");
    });

    test("refuses other sites' writes and sockets", async () => {
      const statusOf = async (method, path, headers) =>
        (await rawRequest(shared.url + path, method, headers)).status;
      const foreign = { origin: "https://other.example" };
      expect(await statusOf("POST", "/api/v1/projects", foreign)).toBe(403);
      expect(await statusOf("GET", COLLABORATION_PATH, { ...UPGRADE_HEADERS, ...foreign })).toBe(403);
      expect(await statusOf("GET", COLLABORATION_PATH, { ...UPGRADE_HEADERS, origin: PUBLIC_URL })).toBe(101);
      expect(await statusOf("GET", "/api/v1/health", { host: "crowfoot.internal" })).toBe(200);
    });

    test("does not connect to a loopback address for a live import", async () => {
      let connections = 0;
      const listener = createServer((socket) => (connections++, socket.destroy())).listen(0, "127.0.0.1");
      onTestFinished(() => void listener.close());
      await once(listener, "listening");
      const json = { url: `postgres://me@127.0.0.1:${listener.address().port}/shop` };
      const problem = await (await new Visitor(shared.url).call("POST", "introspect", { json })).json();
      expect(problem.detail).toContain("CROWFOOT_ALLOWED_PRIVATE_HOSTS");
      expect(connections).toBe(0);
    });
  });
});
