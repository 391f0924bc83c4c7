import { readdirSync, readFileSync } from "node:fs";
import { MessageType } from "@hocuspocus/server";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startApp } from "../app-server";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

let app;
let owner;
beforeAll(async () => {
  app = await startApp();
  owner = new Visitor(app.url);
});
afterAll(() => app?.stop());

const CALLERS = ["no cookie", "stranger", "revoked", "viewer", "commenter", "editor", "owner"];
const OUTSIDERS = [404, 404, 404];

/** The statuses of a viewer, a commenter, an editor and the owner. */
const ROUTES = [
  ["GET", "", undefined, [200, 200, 200, 200]],
  ["PATCH", "", { name: "New" }, [403, 403, 200, 200]],
  ["DELETE", "", undefined, [403, 403, 403, 204]],
  ["DELETE", "?permanent=true", undefined, [403, 403, 403, 204]],
  ["POST", "/restore", undefined, [403, 403, 403, 204]],
  ["GET", "/source", undefined, [200, 200, 200, 200]],
  ["PUT", "/source", "text", [403, 403, 204, 204]],
  ["GET", "/export?to=dbml", undefined, [200, 200, 200, 200]],
  ["POST", "/copies", {}, [201, 201, 201, 201]],
  ["DELETE", "/membership", undefined, [204, 204, 204, 409]],
  ["GET", "/links", undefined, [403, 403, 403, 200]],
  ["POST", "/links", { role: "viewer" }, [403, 403, 403, 201]],
  ["DELETE", "/links/[linkId]", undefined, [403, 403, 403, 204]],
];

const people = new Map();
async function sharedProject() {
  const id = await owner.createProject();
  const person = (name) => people.get(name) ?? people.set(name, new Visitor(app.url)).get(name);
  if (!person("stranger").cookie) await person("stranger").createProject();
  const revoked = await owner.invite(id, "editor", person("revoked"));
  await owner.call("DELETE", `projects/${id}/links/${revoked.link.id}`);
  let linkId;
  for (const role of ["viewer", "commenter", "editor"])
    linkId = (await owner.invite(id, role, person(role))).link.id;
  const callers = [new Visitor(app.url), ...CALLERS.slice(1, -1).map(person), owner];
  return { id, linkId, callers };
}

describe("routes", () => {
  test.each(ROUTES)(
    "%s /projects/:id%s answers each role as it should",
    async (method, path, json, expected) => {
      const { id, linkId, callers } = await sharedProject();
      const statuses = [];
      for (const caller of callers) {
        statuses.push(
          (await caller.call(method, `projects/${id}${path.replace("[linkId]", linkId)}`, { json })).status,
        );
      }
      expect(statuses).toEqual([...OUTSIDERS, ...expected]);
    },
  );

  test("every route of a project has a row in the table above", () => {
    const folder = new URL("../../app/api/v1/projects/[id]/", import.meta.url);
    const routes = readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith("route.ts"))
      .flatMap((file) =>
        [...readFileSync(new URL(file, folder), "utf8").matchAll(/^ {2}(?:async )?([A-Z]+)[(:]/gm)].map(
          ([, method]) => `${method} ${`/${file}`.replace(/.route\.ts$/, "")}`,
        ),
      );
    expect(new Set(routes)).toEqual(
      new Set(ROUTES.map(([method, path]) => `${method} ${path.split("?")[0]}`)),
    );
  });

  test("the page opens for every role, and is not found for anyone else", async () => {
    const { id, callers } = await sharedProject();
    const statuses = [];
    for (const caller of callers) statuses.push((await caller.call("GET", `/p/${id}`)).status);
    expect(statuses).toEqual([...OUTSIDERS, 200, 200, 200, 200]);
  });

  test("a stranger cannot tell a project from one that does not exist", async () => {
    const stranger = new Visitor(app.url);
    await stranger.createProject();
    const ids = [await owner.createProject(), "0123456789abcdef0123", "%00", "__proto__"];
    const replies = await Promise.all(
      ids.map(async (id) => (await stranger.call("GET", `projects/${id}`)).text()),
    );
    expect(new Set(replies).size).toBe(1);
    expect(JSON.parse(replies[0]).status).toBe(404);
  });

  test("a link cannot be revoked through another project", async () => {
    const { link, guest } = await owner.invite(await owner.createProject(), "viewer");
    const reply = await guest.call("DELETE", `projects/${await guest.createProject()}/links/${link.id}`);
    expect((await reply.json()).code).toBe("link-not-found");
  });
});

describe("links", () => {
  test("a link signs in a guest and leads to the project, keeping the query", async () => {
    const id = await owner.createProject();
    const link = await owner.json("POST", `projects/${id}/links`, { role: "viewer" });
    expect(link.url).toMatch(/\/s\/[0-9a-f]{48}$/);
    const guest = new Visitor(app.url);
    const reply = await guest.call("GET", `${link.url}?view=Billing`);
    expect(reply.headers.get("location")).toBe(`/p/${id}?view=Billing`);
    expect(reply.headers.get("set-cookie")).toMatch(/Max-Age=34560000;.*HttpOnly; SameSite=Lax/);
    expect(reply.headers.get("set-cookie")).not.toMatch(/secure/i);
    expect((await guest.json("GET", "projects")).projects).toMatchObject([{ id, role: "viewer" }]);
    expect(await owner.json("GET", `projects/${id}/links`)).toEqual({ links: [link] });
  });

  test("the owner stays the owner after opening their own link", async () => {
    const id = await owner.createProject();
    await owner.invite(id, "viewer", owner);
    expect((await owner.json("GET", `projects/${id}`)).role).toBe("owner");
  });

  test("revoking a link closes the sockets that came through it, and no others", async () => {
    const id = await owner.createProject();
    const [revoked, kept] = [await owner.invite(id, "editor"), await owner.invite(id, "editor")];
    const [gone, staying] = [await Editor.open(revoked.guest, id), await Editor.open(kept.guest, id)];
    await owner.call("DELETE", `projects/${id}/links/${revoked.link.id}`);
    gone.type("// too late\n");
    staying.type("// after the revocation\n");
    await staying.saved();

    await gone.receives({ type: "access-changed", role: null });
    await expect.poll(() => gone.denied).toBe(true);
    expect(gone.text).not.toContain("after the revocation");
    expect(await owner.source(id)).not.toContain("too late");
    expect(staying.closeCodes).toEqual([]);
    expect((await revoked.guest.call("GET", revoked.link.url)).headers.get("location")).toBe(
      "/link-unavailable",
    );
  });

  test("someone with two links has the higher role, and the lower once that link is revoked", async () => {
    const id = await owner.createProject();
    const { guest } = await owner.invite(id, "viewer");
    const tab = await Editor.open(guest, id);
    const { link } = await owner.invite(id, "editor", guest);
    await tab.receives({ type: "access-changed", role: "editor" });

    const second = await Editor.open(guest, id);
    await owner.call("DELETE", `projects/${id}/links/${link.id}`);
    await second.receives({ type: "access-changed", role: "viewer" });
  });

  test("a project in the trash is closed to everyone until it is restored", async () => {
    const id = await owner.createProject();
    const { guest, link } = await owner.invite(id, "editor");
    const tabs = [await Editor.open(owner, id), await Editor.open(guest, id)];
    await owner.call("DELETE", `projects/${id}`);
    for (const tab of tabs) await tab.receives({ type: "access-changed", role: null });
    expect((await guest.call("GET", `projects/${id}`)).status).toBe(404);
    expect((await guest.call("GET", link.url)).headers.get("location")).toBe("/link-unavailable");
    expect((await guest.json("GET", "projects?trash=true")).projects).toEqual([]);
    expect((await owner.json("GET", "projects?trash=true")).projects[0]).toMatchObject({ id });

    await owner.call("POST", `projects/${id}/restore`);
    expect(await guest.source(id)).toContain("Table users");
  });
});

describe("sockets", () => {
  test("only the owner's and editors' changes are taken, and outsiders get no text", async () => {
    const { id, callers } = await sharedProject();
    const tabs = callers.map((caller) => new Editor(caller, id));
    for (const tab of tabs.slice(0, 3)) {
      await expect.poll(() => tab.denied).toBe(true);
      expect(tab.text).toBeUndefined();
      tab.close();
    }
    for (const [index, tab] of [...tabs.entries()].slice(3)) {
      await tab.synced();
      tab.type(`// ${CALLERS[index]}\n`);
      const type = ["editor", "owner"].includes(CALLERS[index]) ? "saved" : "save-failed";
      await tab.receives({ type, id: tab.confirm() });
    }
    expect((await owner.source(id)).match(/(?<=\/\/ ).*/g).sort()).toEqual(["editor", "owner"]);
  });

  test("a viewer's changes are not taken when the socket connects either", async () => {
    const id = await owner.createProject();
    const tab = new Editor((await owner.invite(id, "viewer")).guest, id);
    tab.doc.getMap("positions").set("made offline", { x: 1, y: 1 });
    await tab.synced();
    await tab.receives({ type: "save-failed", id: tab.confirm() });
    expect((await Editor.open(owner, id)).doc.getMap("positions").size).toBe(0);
  });

  test("a client cannot speak in the server's name", async () => {
    const id = await owner.createProject();
    const [tab, viewer] = [
      await Editor.open(owner, id),
      await Editor.open((await owner.invite(id, "viewer")).guest, id),
    ];
    const counted = (text) => [text.length, ...Buffer.from(text)];
    viewer.socket.send(
      Uint8Array.of(...counted(id), MessageType.BroadcastStateless, ...counted('{"type":"saved","id":9}')),
    );
    await expect.poll(() => viewer.closeCodes).toContain(1008);
    await tab.saved();
    expect(tab.messages).toEqual([{ type: "saved", id: 1 }]);
  });

  test("a socket that sends nonsense or too much is closed, and the project stays usable", async () => {
    const id = await owner.createProject();
    const [nonsense, presence, huge] = await Promise.all([1, 2, 3].map(() => Editor.open(owner, id)));
    nonsense.socket.send(Uint8Array.of(255, 255, 255));
    presence.provider.sendStateless("x".repeat(2 ** 20));
    huge.socket.send(new Uint8Array(64 * 2 ** 20 + 1));
    await expect
      .poll(() => [nonsense, presence, huge].map((tab) => tab.closeCodes[0]))
      .toEqual([4401, 1009, 1009]);
    expect(await owner.source(id)).toContain("Table users");
  });
});
