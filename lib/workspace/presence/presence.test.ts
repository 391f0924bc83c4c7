import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { applyAwarenessUpdate, encodeAwarenessUpdate, removeAwarenessStates } from "y-protocols/awareness";
import { openWorkspace, type } from "@/test/workspace";
import { createFile, deleteFile } from "../files";
import { presenceOf } from "./presence";

const SOURCE = `Table users {
  id int
}
Table orders {
  id int
}
DiagramView Sales {
  Tables { orders }
}
`;

let tabs, closings;

beforeEach(() => {
  [tabs, closings] = [[], []];
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance", "Date"] });
  vi.stubGlobal("requestAnimationFrame", (work) => setTimeout(work, 16));
  vi.stubGlobal("cancelAnimationFrame", clearTimeout);
});
afterEach(() => {
  tabs = [];
  closings.forEach((close) => close());
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

const pass = (ms = 1000) => vi.advanceTimersByTimeAsync(ms);

/** Does the server's part: it passes a state on, with its person. */
function relay(from, to) {
  const { awareness } = from.workspace;
  const state = { ...awareness.getLocalState(), person: from.person, role: "editor" };
  const update = encodeAwarenessUpdate(
    awareness,
    [awareness.clientID],
    new Map([[awareness.clientID, state]]),
  );
  applyAwarenessUpdate(to.workspace.awareness, update, "server");
}

async function join(name) {
  const workspace = await openWorkspace(tabs[0]?.workspace.doc ?? SOURCE);
  const presence = presenceOf(workspace);
  const tab = { workspace, presence, person: { id: name, name, guest: false }, own: {}, sent: 0 };
  workspace.awareness.setLocalState({});
  workspace.awareness.on("update", (_changes, origin) => {
    if (origin !== "local") return;
    tab.sent++;
    for (const other of tabs) if (other !== tab) relay(tab, other);
  });
  presence.add(() => tab.own);
  closings.push(presence.start(name), () => workspace.doc.destroy());
  tabs.push(tab);
  for (const other of tabs.slice(0, -1)) {
    relay(other, tab);
    relay(tab, other);
  }
  await pass();
  return tab;
}

function leave(tab) {
  tabs = tabs.filter((other) => other !== tab);
  for (const { workspace } of tabs)
    removeAwarenessStates(workspace.awareness, [tab.workspace.awareness.clientID], "server");
  return pass();
}

function tell(tab, whereabouts) {
  tab.own = { ...tab.own, ...whereabouts };
  tab.presence.changed();
}

/** Moves the pointer every 5 ms for a second, and gives the number of messages that this took. */
async function wave(tab) {
  const before = tab.sent;
  for (let x = 0; x < 200; x++) {
    tell(tab, { pointer: { x, y: 0 } });
    await pass(5);
  }
  return tab.sent - before;
}

const seenBy = (tab, other) => tab.presence.state.tabs.get(other.workspace.awareness.clientID);
const sight = (x) => ({ x, y: 0, zoom: 1, width: 800, height: 600 });

test("someone alone sends nothing, even with two tabs, and catches up when another person comes", async () => {
  const [ann, again] = [await join("Ann"), await join("Ann")];
  ann.workspace.select([{ kind: "table", key: "users" }]);
  await wave(ann);
  expect([ann.sent, again.sent, ann.presence.state.people]).toEqual([0, 0, []]);

  const bob = await join("Bob");
  expect(seenBy(bob, ann)).toMatchObject({ pointer: { x: 199 }, selection: [{ key: "users" }] });
  await leave(bob);
  expect(ann.workspace.awareness.getLocalState()).toEqual({});
});

test("a pointer is sent 20 times a second, and less often in a crowd, and its last place always arrives", async () => {
  const [ann, bob] = [await join("Ann"), await join("Bob")];
  const { people } = bob.presence.state;
  const { picture, selection } = seenBy(bob, ann);
  expect(await wave(ann)).toBeOneOf([20, 21]);
  await pass();
  expect(seenBy(bob, ann).pointer).toEqual({ x: 199, y: 0 });
  expect(bob.presence.state.people).toBe(people);
  expect(seenBy(bob, ann).picture).toBe(picture);
  expect(seenBy(bob, ann).selection).toBe(selection);

  const { awareness } = ann.workspace;
  const crowd = Array.from({ length: 50 }, (_, client) => client);
  for (const client of crowd) awareness.states.set(client, { person: { id: `${client}`, name: "Guest" } });
  awareness.emit("change", [{ added: crowd, updated: [], removed: [] }, "server"]);
  expect(await wave(ann)).toBe(2);
});

test("a person with several tabs is there once, and is away only when all are hidden", async () => {
  const [ann, bob, again] = [await join("Ann"), await join("Bob"), await join("Bob")];
  tell(bob, { hidden: true });
  await pass();
  expect(ann.presence.state.people).toMatchObject([{ name: "Bob", away: false, files: ["main.dbml"] }]);
  await leave(again);
  expect(ann.presence.state.people).toMatchObject([{ name: "Bob", away: true }]);
});

test("a hidden tab whose timers do not run keeps itself known when it hears from others", async () => {
  const [ann, bob] = [await join("Ann"), await join("Bob")];
  tell(ann, { hidden: true });
  await pass();
  const { awareness } = ann.workspace;
  // The awareness stamps its messages by the real clock.
  vi.useRealTimers();
  awareness.meta.get(awareness.clientID).lastUpdated -= 15_000;
  const before = ann.sent;
  bob.workspace.awareness.setLocalState(bob.workspace.awareness.getLocalState());
  expect(ann.sent).toBe(before + 1);
});

test("a follower takes on the view, the detail and the file, until they choose one of their own", async () => {
  const [ann, bob] = [await join("Ann"), await join("Bob")];
  bob.presence.follow("Ann");
  ann.workspace.set({ view: "Sales", detail: "keys" });
  createFile(ann.workspace, "more");
  await Promise.all([ann.workspace.settled(), bob.workspace.settled()]);
  await pass();
  expect(bob.workspace.state).toMatchObject({
    view: "Sales",
    detail: "keys",
    activeFile: ann.workspace.state.activeFile,
  });
  expect(ann.presence.state.people).toMatchObject([{ followsMe: true }]);

  bob.workspace.set({ detail: "names" });
  ann.workspace.set({ view: "" });
  await pass();
  expect(bob.presence.state.following).toBeUndefined();
  expect(bob.workspace.state).toMatchObject({ view: "Sales", detail: "names" });
});

test("following outlives the leader's renaming of the view and deleting of the file, and ends when they leave", async () => {
  const [ann, bob] = [await join("Ann"), await join("Bob")];
  const settle = async () => {
    await Promise.all([ann.workspace.settled(), bob.workspace.settled()]);
    await pass();
  };
  bob.presence.follow("Ann");
  ann.workspace.set({ view: "Sales" });
  createFile(ann.workspace, "more");
  await settle();
  await type(ann.workspace, "Sales", "Trade");
  deleteFile(ann.workspace, ann.workspace.state.files[1]);
  await settle();
  expect(bob.workspace.state).toMatchObject({ view: "Trade", activeFile: "main.dbml" });
  expect(bob.presence.state.following).toBe("Ann");
  await leave(ann);
  expect(bob.presence.state.following).toBeUndefined();
});

test("followers of a follower go where the first goes, and two who follow each other stand still", async () => {
  const [ann, bob, cy] = [await join("Ann"), await join("Bob"), await join("Cy")];
  [ann, bob, cy].forEach((tab, at) => tell(tab, { sight: sight(at) }));
  bob.presence.follow("Ann");
  cy.presence.follow("Bob");
  await pass();
  expect(cy.presence.state.leader.sight).toEqual(sight(0));

  ann.presence.follow("Bob");
  await pass();
  expect(tabs.map(({ presence }) => presence.state.leader)).toEqual([undefined, undefined, undefined]);

  bob.presence.follow(undefined);
  await pass();
  expect([ann, cy].map(({ presence }) => presence.state.leader.sight)).toEqual([sight(1), sight(1)]);
});
