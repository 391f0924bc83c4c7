import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import * as Y from "yjs";
import { GUEST, transact } from "@/lib/workspace/offline/database";
import { forgetHolder, listHeld } from "@/lib/workspace/offline/held-projects";
import { Line } from "@/lib/workspace/offline/line";
import { sendUnsent } from "@/lib/workspace/offline/send-unsent";
import { heldSources } from "@/lib/workspace/offline/sources";
import { startApp, type App } from "../app-server";
import { signIn, signUp } from "./accounts";
import { Editor } from "./editor";
import { Browser, Tab } from "./tab";
import { Visitor } from "./visitor";

let app: App;
beforeAll(async () => void (app = await startApp()));
afterAll(() => app.stop());
afterEach(() => void vi.restoreAllMocks().useRealTimers());

const SAVED = { saveState: "saved", hasUnsent: false };

/** Someone who was invited to edit a project whose text is "base", and has it open. */
async function begin(visitor = new Visitor(app.url)) {
  const owner = new Visitor(app.url);
  const id = await owner.createProject("base");
  await owner.invite(id, "editor", visitor);
  const { person, project } = await visitor.json("GET", `access?project=${id}`);
  const holder = person.guest ? GUEST : person.id;
  const browser = new Browser(visitor);
  const open = () => new Tab(project, holder);
  const tab = await open().reaches(SAVED);
  const typeOffline = async (text: string) => {
    browser.setOnline(false);
    tab.type(text);
    await tab.session.flush();
  };
  const held = async () => (await listHeld(holder)).find((held) => held.project.id === id);
  const member = `projects/${id}/members/${person.id}`;
  return { owner, id, visitor, holder, browser, open, tab, typeOffline, held, member };
}

async function newAccount(email: string) {
  const visitor = new Visitor(app.url);
  await signUp(visitor, { email });
  return visitor;
}

test("a stranger learns nothing of a project from the route that tells of access", async () => {
  const [owner, stranger] = [new Visitor(app.url), new Visitor(app.url)];
  const path = `access?project=${await owner.createProject()}`;
  expect(await stranger.json("GET", path)).toEqual({ person: null, project: null });
  await stranger.createProject();
  expect(await stranger.json("GET", path)).toMatchObject({ person: { guest: true }, project: null });
  expect(await owner.json("GET", path)).toMatchObject({ project: { role: "owner" } });
});

test("offline edits outlive their tab, and merge with what others did meanwhile", async () => {
  const { owner, id, browser, open, tab, held } = await begin();
  browser.setOnline(false);
  tab.type(" mine");
  expect(browser.warnsOnLeaving).toBe(true);
  await tab.session.flush();
  expect(browser.warnsOnLeaving).toBe(false);
  await tab.close();
  const other = await Editor.open(owner, id);
  other.type("theirs ", 0);
  await other.saved();

  const next = await open().reaches({ ready: true, saveState: "offline", hasUnsent: true, isBehind: true });
  await next.shows("base mine");
  browser.setOnline(true);
  await next.reaches({ ...SAVED, isBehind: false });
  expect(await owner.source(id)).toBe("theirs base mine");
  await next.close();
  expect(await held()).toMatchObject({ hasUnsent: false });
});

test("offline tabs see each other's edits, and the one that is left sends them all", async () => {
  const { owner, id, browser, open, tab, typeOffline } = await begin();
  const second = await open().reaches(SAVED);
  await typeOffline(" one");
  await second.shows("base one");
  await tab.close();
  second.type(" two");
  browser.setOnline(true);
  await second.reaches(SAVED);
  expect(await owner.source(id)).toBe("base one two");
});

test("what a closed tab left is sent with no page to show it", async () => {
  const { owner, id, browser, tab, typeOffline, held } = await begin();
  await typeOffline(" left");
  await tab.close();
  expect(await sendUnsent(await held())).toBe("offline");
  browser.setOnline(true);
  expect(await sendUnsent(await held())).toBe("saved");
  expect([await owner.source(id), (await held()).hasUnsent]).toEqual(["base left", false]);
});

test("a socket that dies without a word counts as offline, and is replaced", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const { owner, id, browser, tab } = await begin();
  browser.sockets.at(-1).send = () => {};
  browser.sockets.at(-1).pause();
  tab.type(" unheard");
  vi.advanceTimersByTime(8000);
  expect(tab.state.saveState).toBe("offline");
  vi.advanceTimersByTime(5000);
  await tab.reaches(SAVED);
  expect(await owner.source(id)).toBe("base unheard");
});

test("what the copy has and the server has lost is committed before the project counts as saved", async () => {
  const { owner, id, holder, open, tab } = await begin();
  await tab.close();
  const later = new Y.Doc();
  Y.applyUpdate(later, Y.encodeStateAsUpdate(tab.main.doc));
  later.getMap("files").get("main.dbml").insert(4, " after the backup");
  const row = { place: [holder, id], update: Y.encodeStateAsUpdate(later) };
  await transact((transaction) => transaction.objectStore("copies").add(row));
  const confirming = vi.spyOn(Line.prototype, "confirm").mockImplementation(() => {});
  const next = open();
  await expect.poll(() => owner.source(id)).toBe("base after the backup");
  expect(next.state.saveState).not.toBe("saved");
  confirming.mockRestore();
  await next.session.flush();
  await next.reaches(SAVED);
});

test("an editor who became a viewer while offline sees the project as it is, and keeps the edits aside", async () => {
  const { owner, id, browser, tab, held, member } = await begin();
  browser.setOnline(false);
  tab.main.delete(0, 2);
  await owner.call("PATCH", member, { json: { role: "commenter" } });
  browser.setOnline(true);
  await tab.shows("base");
  await tab.reaches({ saveState: "saved", hasUnsent: true, project: { role: "commenter" } });
  expect(tab.session.sources()).toEqual([{ name: "main.dbml", text: "se" }]);
  expect(await sendUnsent(await held())).toBe("read-only");

  await owner.call("PATCH", member, { json: { role: "editor" } });
  await tab.reaches(SAVED);
  expect(await owner.source(id)).toBe("se");
});

test("someone who was removed keeps their unsent text until they discard it", async () => {
  const { owner, id, holder, browser, tab, typeOffline, held, member } = await begin();
  await typeOffline(" refused");
  await owner.call("DELETE", member);
  browser.setOnline(true);
  await tab.reaches({ accessLost: "removed", hasUnsent: true });
  expect(await sendUnsent(await held())).toBe("removed");
  expect(await heldSources([holder, id])).toEqual([{ name: "main.dbml", text: "base refused" }]);
  await tab.session.discard();
  await expect.poll(held).toBeUndefined();
  expect(await owner.source(id)).toBe("base");
});

test("edits wait through a sign-out, and are not sent as someone else who may edit too", async () => {
  const { owner, id, visitor, browser, tab, typeOffline } = await begin(await newAccount("ada@example.com"));
  const { guest: bob } = await owner.invite(id, "editor", await newAccount("bob@example.com"));
  await typeOffline(" by Ada");
  browser.visitor = new Visitor(app.url);
  browser.setOnline(true);
  await tab.reaches({ accessLost: "signed-out" });

  browser.visitor = bob;
  browser.window.dispatchEvent(new Event("focus"));
  await tab.reaches({ accessLost: "other-account" });
  expect(await owner.source(id)).toBe("base");

  await signIn(visitor, "ada@example.com");
  browser.visitor = visitor;
  browser.window.dispatchEvent(new Event("focus"));
  await tab.reaches({ ...SAVED, accessLost: false });
  expect(await owner.source(id)).toBe("base by Ada");
});

test("a guest who signs up in another tab goes on, and their copy becomes the account's", async () => {
  const { owner, id, visitor, browser, tab, typeOffline, held } = await begin();
  await typeOffline(" as a guest");
  await signUp(visitor, { email: "grace@example.com" });
  browser.setOnline(true);
  await tab.reaches(SAVED);
  await tab.close();
  const { person } = await visitor.json("GET", `access?project=${id}`);
  expect(await owner.source(id)).toBe("base as a guest");
  expect([await held(), (await heldSources([person.id, id]))[0].text]).toEqual([
    undefined,
    "base as a guest",
  ]);
});

test("a tab stores nothing more once its person is signing out", async () => {
  const { holder, tab, held } = await begin();
  await forgetHolder(holder);
  await tab.reaches({ canKeep: false });
  tab.type(" after");
  await tab.reaches(SAVED);
  await tab.close();
  await expect.poll(held).toBeUndefined();
});

test("an edit that is too large can be taken back, and what came with it is then saved", async () => {
  const { owner, id, tab } = await begin();
  // As in the page, where the history keeps what is deleted.
  new Y.UndoManager(tab.main);
  tab.type("x".repeat(65 * 1024 * 1024));
  await tab.reaches({ saveState: "too-large" });
  tab.main.delete(4, tab.main.length - 4);
  tab.type(" small");
  tab.session.startAfresh();
  await tab.reaches(SAVED);
  expect(await owner.source(id)).toBe("base small");
});

test.each([
  ["fails", () => Promise.reject(new DOMException("Blocked", "SecurityError"))],
  ["hangs", () => new Promise(() => {})],
])(
  "with storage that %s, a project opens and saves, and leaving it offline is warned of",
  async (_, open) => {
    vi.spyOn(await import("@/lib/workspace/offline/database"), "transact").mockImplementation(open);
    const { owner, id, browser, tab } = await begin();
    browser.setOnline(false);
    tab.type(" in memory");
    expect([tab.state.canKeep, browser.warnsOnLeaving]).toEqual([false, true]);
    browser.setOnline(true);
    await tab.reaches(SAVED);
    expect([await owner.source(id), browser.warnsOnLeaving]).toEqual(["base in memory", false]);
  },
);
