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

describe("routes", () => {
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
  test("a viewer's changes are not taken when the socket connects either", async () => {
    const id = await owner.createProject();
    const tab = new Editor((await owner.invite(id, "viewer")).guest, id);
    tab.doc.getMap("positions").set("made offline", { x: 1, y: 1 });
    await tab.synced();
    await tab.receives({ type: "save-failed", id: tab.confirm() });
    expect((await Editor.open(owner, id)).doc.getMap("positions").size).toBe(0);
  });

  test("presence carries the person whom the server knows, and ends with the socket", async () => {
    const id = await owner.createProject();
    const { guest } = await owner.invite(id, "viewer");
    const [tab, viewer] = [await Editor.open(owner, id), await Editor.open(guest, id)];
    const seen = () => tab.provider.awareness.getStates().get(viewer.doc.clientID);
    // The second time, the server has met this client before.
    for (const visit of [1, 2]) {
      for (let clock = 0; clock < visit * 10; clock++) {
        viewer.provider.awareness.setLocalState({ person: { name: "The owner" }, role: "owner", visit });
      }
      await expect
        .poll(seen)
        .toMatchObject({ person: { name: expect.stringMatching(/^Guest /) }, role: "viewer", visit });
      viewer.socket.webSocket.terminate();
      viewer.disconnect();
      // Sooner than a silent client is forgotten.
      await expect.poll(seen, { timeout: 25_000 }).toBeUndefined();
      viewer.connect(guest);
    }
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
