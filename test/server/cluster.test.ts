import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startApp } from "../app-server";
import { runSql, startPostgres } from "../postgres-server";
import { isMissing } from "../programs";
import { startRedis } from "../redis-server";
import { converges } from "./converges";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

describe.skipIf(isMissing("postgres") || isMissing("redis-server"))("two instances with Redis", () => {
  let postgres, redis, one, two;
  beforeAll(async () => {
    [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
    const env = { DATABASE_URL: postgres.url, REDIS_URL: redis.url, CROWFOOT_RATE_LIMITS: "introspect=3" };
    [one, two] = await Promise.all([startApp({ env }), startApp({ env })]);
  });
  afterAll(async () => {
    await Promise.all([one?.stop(), two?.stop()]);
    await Promise.all([postgres?.stop(), redis?.stop()]);
  });

  /** The owner has the project open on the first instance, and an editor on the second. */
  async function twoTabs() {
    const owner = new Visitor(one.url);
    const id = await owner.createProject("");
    const { guest, link } = await owner.invite(id, "editor");
    const [here, there] = [await Editor.open(owner, id), await Editor.open(guest.at(two.url), id)];
    return { id, owner, guest, link, here, there };
  }

  const othersSeenBy = ({ provider: { awareness } }) =>
    [...awareness.getStates()].filter(([client]) => client !== awareness.clientID).map(([, state]) => state);

  /** Presence has no way across but Redis. */
  async function relayIsUp(from, to) {
    const mark = crypto.randomUUID();
    await expect
      .poll(() => {
        from.provider.setAwarenessField("mark", mark);
        return othersSeenBy(to).map((state) => state.mark);
      })
      .toEqual([mark]);
  }

  test("edits, presence and news cross both ways", async () => {
    const { id, owner, here, there } = await twoTabs();
    here.type("// one\n");
    await expect.poll(() => there.text).toBe("// one\n");
    there.type("// two\n");
    await expect.poll(() => here.text).toBe("// one\n// two\n");
    await relayIsUp(here, there);
    await relayIsUp(there, here);
    expect(othersSeenBy(here)).toMatchObject([{ role: "editor", person: { guest: true } }]);

    await owner.call("PATCH", `projects/${id}`, { json: { name: "Renamed" } });
    await there.receives({ type: "renamed", name: "Renamed" });
    there.close();
    await expect.poll(() => othersSeenBy(here), { timeout: 25_000 }).toEqual([]);
  });

  test("an edit through the API reaches editors on an instance that has nobody in the project", async () => {
    const owner = new Visitor(one.url);
    const id = await owner.createProject("");
    const there = await Editor.open(owner.at(two.url), id);
    for (let put = 0; put < 10; put++) {
      await owner.call("PUT", `projects/${id}/source`, { body: `// put ${put}` });
      expect(await owner.at(two.url).source(id)).toBe(`// put ${put}`);
    }
    await expect.poll(() => there.text).toBe("// put 9");
  });

  test("of two replacements of the same text, one on each instance, exactly one is taken", async () => {
    const { id, owner } = await twoTabs();
    for (let round = 0; round < 5; round++) {
      const headers = { "if-match": (await owner.call("GET", `projects/${id}/source`)).headers.get("etag") };
      const bodies = [`// left ${round}`, `// right ${round}`];
      const replies = await Promise.all(
        [one, two].map((app, at) =>
          owner.at(app.url).call("PUT", `projects/${id}/source`, { body: bodies[at], headers }),
        ),
      );
      expect(replies.map((reply) => reply.status).sort()).toEqual([204, 412]);
      expect(await owner.source(id)).toBe(bodies[replies.findIndex((reply) => reply.ok)]);
    }
  });

  test("a revocation closes the socket on the other instance", async () => {
    const { id, owner, link, here, there } = await twoTabs();
    await owner.call("DELETE", `projects/${id}/links/${link.id}`);
    // Well before the look that every socket gets each minute.
    await expect
      .poll(() => there.messages, { timeout: 45_000 })
      .toContainEqual({ type: "access-changed", role: null });
    there.type("// too late");
    await here.saved();
    expect(await owner.source(id)).toBe("");
  });

  test("the instances count a caller's requests together", async () => {
    const statuses = [];
    for (const app of [one, two, one, two]) {
      statuses.push((await new Visitor(app.url).call("POST", "introspect", { json: {} })).status);
    }
    expect(statuses).toEqual([400, 400, 400, 429]);
  });

  test("an edit that crossed from an instance that died before writing it is saved by the other", async () => {
    const { id, owner, here, there } = await twoTabs();
    await relayIsUp(here, there);
    await postgres.shutDown();
    try {
      here.type("// never written by the first");
      await expect.poll(() => there.text).toBe(here.text);
      await one.kill();
      here.close();
      await there.receives({ type: "save-failed", id: there.confirm() });
    } finally {
      await postgres.startAgain();
    }
    await there.saved();
    there.close();
    await Promise.all([one.restart(), two.restart()]);
    expect(await owner.source(id)).toBe("// never written by the first");
  });

  test("when an instance is killed during typing, its people go on at the other and lose nothing", async () => {
    const { id, owner, here, there } = await twoTabs();
    const typeBoth = (line) => [here, there].forEach((tab, at) => tab.type(`// ${at}.${line}\n`));
    for (let line = 0; line < 50; line++) typeBoth(line);
    await here.saved();
    for (let line = 50; line < 100; line++) typeBoth(line);
    await one.kill();
    typeBoth(100);
    here.disconnect();
    here.connect(owner.at(two.url));
    await here.synced();
    await Promise.all([here.saved(), there.saved()]);
    await one.restart();
    const stored = await owner.source(id);
    expect(new Set(stored.trim().split("\n")).size).toBe(202);
    await expect.poll(() => [here.text, there.text]).toEqual([stored, stored]);
  });

  test("without Redis, projects open, edits and revocations still cross, and it is used again once back", async () => {
    const before = await twoTabs();
    await redis.stop();
    let during;
    try {
      during = await twoTabs();
      const headers = { "x-forwarded-for": "192.0.2.1" };
      const counted = async () =>
        (await new Visitor(one.url).call("POST", "introspect", { json: {}, headers })).status;
      for (const status of [400, 400, 400, 429]) expect(await counted()).toBe(status);
      for (const { here, there } of [before, during]) {
        here.type("// here\n");
        there.type("// there\n");
        await Promise.all([here.saved(), there.saved()]);
        await expect.poll(() => here.text.length === 17 && here.text === there.text).toBe(true);
      }
      await before.owner.call("DELETE", `projects/${before.id}/links/${before.link.id}`);
      await expect
        .poll(() => before.there.messages, { timeout: 45_000 })
        .toContainEqual({ type: "access-changed", role: null });
    } finally {
      await redis.startAgain();
    }
    await relayIsUp(during.here, during.there);
    await relayIsUp(during.there, during.here);
    expect(during.here.closeCodes).toEqual([]);
    expect(one.output()).toContain("Redis cannot be reached");
    expect(one.output() + two.output()).not.toContain(new URL(redis.url).password);
  });

  test("both instances compact one log as they write to it, and it still gives the text", async () => {
    const { id, owner, here, there } = await twoTabs();
    const lines = 350;
    for (let line = 0; line < lines; line++) {
      await Promise.all([here, there].map((tab, at) => (tab.type(`// ${at}.${line}\n`), tab.saved())));
    }
    const rows = () => runSql(postgres.url, `SELECT 1 FROM "DocumentUpdate" WHERE "projectId" = '${id}'`);
    here.close();
    there.close();
    await expect.poll(async () => (await rows()).length).toBeLessThan(200);
    expect(new Set((await owner.source(id)).trim().split("\n")).size).toBe(2 * lines);
  });

  test("five people who edit at random, on and off line, end up with the stored document", () =>
    converges([one, two], 2));
});
