import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { openWorkspace, type } from "@/test/workspace";
import { Discussion } from "./discussion";

const SOURCE = "Table users {\n  id int\n  email text\n}\n";
const USERS = { kind: "table", key: "users" } as const;
const ADA = { id: "ada", name: "Ada", guest: false };

/** The routes, which test/server/comments.test.ts holds to the same behaviour. */
function standInServer() {
  const server = { threads: [], pages: [], repairs: 0, down: false };
  const change =
    (work) =>
    async (...args) => {
      if (server.down) throw new Error("The server is down.");
      const result = structuredClone(work(...args));
      for (const page of server.pages) page.news.changed("comments");
      return result;
    };
  const find = (id) => server.threads.find((thread) => thread.id === id);
  let ids = 0;
  const comment = (body) => ({ id: `c${++ids}`, body });
  const api = {
    list: async () => structuredClone(server.threads),
    start: change(
      (anchor, body) =>
        server.threads[server.threads.push({ id: `t${++ids}`, ...anchor, comments: [comment(body)] }) - 1],
    ),
    reply: change((id, body) => (find(id).comments.push(comment(body)), find(id))),
    remove: change((id) => void (server.threads = server.threads.filter((thread) => thread.id !== id))),
    repair: change((moved) => {
      server.repairs++;
      for (const { id, ...anchor } of moved) Object.assign(find(id), anchor);
    }),
  };
  async function visit(source, { role = "editor", me = ADA } = {}) {
    const workspace = await openWorkspace(source, role);
    workspace.set({ saveState: "saved" });
    server.pages.push(workspace);
    const discussion = new Discussion(workspace, me, api);
    await discussion.refresh();
    await discussion.follower.settle();
    return { workspace, discussion };
  }
  return { server, visit };
}

function post(discussion, id, text) {
  discussion.write(id, text);
  return discussion.post(id);
}

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const methods = {
    getItem: (key) => storage[key],
    setItem: (key, value) => (storage[key] = value),
    removeItem: (key) => delete storage[key],
  };
  const storage = Object.create(methods);
  vi.stubGlobal("localStorage", storage);
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("a draft outlives a failed post and a reload, follows a rename, and is its author's alone", async () => {
  const { server, visit } = standInServer();
  const { workspace, discussion } = await visit(SOURCE);
  server.down = true;
  const id = discussion.begin(USERS);
  await discussion.follower.caughtUp();
  await expect(post(discussion, id, "Plural?")).rejects.toThrow("down");
  server.down = false;
  await type(workspace, "users", "people");

  const stranger = await visit(workspace.doc, { me: { ...ADA, id: "bob" } });
  expect(stranger.discussion.state.drafts).toEqual([]);
  const reloaded = await visit(workspace.doc);
  await reloaded.discussion.post(id);
  expect(server.threads).toMatchObject([{ element: { key: "people" }, comments: [{ body: "Plural?" }] }]);
  expect((await visit(workspace.doc)).discussion.state.drafts).toEqual([]);
});

test("a reply to a thread that someone deletes meanwhile can start a new one", async () => {
  const { server, visit } = standInServer();
  const { workspace, discussion } = await visit(SOURCE);
  const other = await visit(workspace.doc);
  const thread = await post(discussion, discussion.begin(USERS), "First");
  const reply = discussion.beginIn(thread);
  await other.discussion.remove(thread.id);
  await discussion.refresh();
  await post(discussion, reply, "Second");
  expect(server.threads).toMatchObject([{ element: USERS, comments: [{ body: "Second" }] }]);
});

test("of all the pages that see a rename, one tells the server, once", async () => {
  const { server, visit } = standInServer();
  const first = await visit(SOURCE);
  const pages = [first];
  for (const role of ["editor", "editor", "editor", "commenter"])
    pages.push(await visit(first.workspace.doc, { role }));
  for (const { workspace } of pages)
    for (const { workspace: other } of pages)
      workspace.awareness.getStates().set(other.doc.clientID, { role: other.state.project.role });
  const pass = async (seconds) => {
    for (let left = seconds; left > 0; left--) {
      await vi.advanceTimersByTimeAsync(1000);
      for (const { discussion } of pages) await discussion.follower.caughtUp();
    }
  };
  await post(first.discussion, first.discussion.begin(USERS), "Plural?");
  await pass(20);
  expect(server.repairs).toBe(0);

  for (const name of ["users", "users_", "users_a"])
    await type(first.workspace, name, `${name}${name.length === 5 ? "_" : "a"}`);
  await pass(30);
  expect(server.repairs).toBe(1);
  expect(server.threads[0].element.key).toBe("users_aa");
});

test("with no threads, typing asks the analysis nothing about them", async () => {
  const { workspace } = await standInServer().visit(SOURCE);
  const query = vi.spyOn(workspace.analysis, "query");
  await type(workspace, "email", "mail");
  await vi.advanceTimersByTimeAsync(60_000);
  expect(query.mock.calls.map(([name]) => name)).not.toContain("followAnchors");
});
