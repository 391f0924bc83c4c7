import { afterAll, beforeAll, expect, test } from "vitest";
import { MAX_COMMENT_LENGTH } from "@/lib/project/threads";
import { Follower } from "@/lib/workspace/comments/follower";
import { type App, startApp } from "../app-server";
import { openWorkspace } from "../workspace";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

const SHOP =
  "Table users {\n  id int [pk]\n  email text\n}\n\nTable orders {\n  user_id int [ref: > users.id]\n}\n";
const USERS = { kind: "table", key: "users" };

let app: App;
beforeAll(async () => void (app = await startApp()));
afterAll(() => app.stop());

async function shop() {
  const owner = new Visitor(app.url);
  const id = await owner.createProject(SHOP);
  const path = `projects/${id}/threads`;
  const start = (visitor: Visitor, body = "Plural?", element: object = USERS) =>
    visitor.json("POST", path, { element, body });
  const list = async () => (await owner.json("GET", path)).threads;
  return { owner, id, path, start, list };
}

const statusOf = async (visitor: Visitor, method: string, path: string, json?: object) =>
  (await visitor.call(method, path, { json })).status;

test("a commenter starts a thread, others reply and resolve it, and open pages hear of it", async () => {
  const { owner, id, path, start, list } = await shop();
  const { guest } = await owner.invite(id, "commenter");
  const page = await Editor.open(owner, id);
  const thread = await start(guest, "Plural?", { kind: "table", key: "public.users" });
  expect(thread).toMatchObject({
    element: USERS,
    resolved: null,
    comments: [{ body: "Plural?", editedAt: null }],
  });
  await page.receives({ type: "changed", topic: "comments" });

  const { comments } = await owner.json("POST", `${path}/${thread.id}/comments`, { body: "Yes\0 \ud800" });
  expect(comments.map(({ body }) => body)).toEqual(["Plural?", "Yes\uFFFD \uFFFD"]);
  const { resolved } = await guest.json("PATCH", `${path}/${thread.id}`, { resolved: true });
  expect(resolved.by).toBe(comments[0].author.name);
  await owner.json("PATCH", `${path}/${thread.id}`, { resolved: true });
  expect(await list()).toMatchObject([{ resolved }]);
  expect(await owner.json("PATCH", `${path}/${thread.id}`, { resolved: false })).toMatchObject({
    resolved: null,
  });
});

test("a comment is edited by its author alone, and deleted by them or the owner", async () => {
  const { owner, id, path, start, list } = await shop();
  const [{ guest: author }, { guest: editor }] = [
    await owner.invite(id, "commenter"),
    await owner.invite(id, "editor"),
  ];
  const thread = `${path}/${(await start(author)).id}`;
  const { comments } = await editor.json("POST", `${thread}/comments`, { body: "Yes" });
  const [first, reply] = comments.map((comment) => `${thread}/comments/${comment.id}`);

  for (const other of [editor, owner])
    expect(await statusOf(other, "PATCH", first, { body: "No" })).toBe(403);
  expect(await statusOf(editor, "DELETE", first)).toBe(403);
  expect(await statusOf(author, "DELETE", thread)).toBe(403);
  expect((await author.json("PATCH", first, { body: "Singular?" })).comments[0]).toMatchObject({
    body: "Singular?",
    editedAt: expect.any(String),
  });
  expect(await statusOf(author, "DELETE", first)).toBe(204);
  expect(await list()).toMatchObject([{ comments: [{ body: "Yes" }] }]);
  expect(await statusOf(owner, "DELETE", reply)).toBe(204);
  expect(await statusOf(owner, "POST", `${thread}/comments`, { body: "Hello?" })).toBe(404);

  for (const remover of [author, owner])
    expect(await statusOf(remover, "DELETE", `${path}/${(await start(author)).id}`)).toBe(204);
  expect(await list()).toEqual([]);
});

test("a thread cannot be reached through another project, nor a comment through another thread", async () => {
  const [theirs, mine] = [await shop(), await shop()];
  const [thread, own] = [await theirs.start(theirs.owner), await mine.start(mine.owner)];
  const comment = `comments/${thread.comments[0].id}`;
  for (const [method, tail] of [
    ["PATCH", thread.id],
    ["DELETE", thread.id],
    ["DELETE", "%00"],
    ["POST", `${thread.id}/comments`],
    ["PATCH", `${thread.id}/${comment}`],
    ["DELETE", `${own.id}/${comment}`],
  ]) {
    expect(await statusOf(mine.owner, method, `${mine.path}/${tail}`, { body: "x", resolved: true })).toBe(
      404,
    );
  }
  const moved = [thread, own].map(({ id }) => ({ id, element: { kind: "table", key: "orders" }, pins: [] }));
  expect(await statusOf(mine.owner, "PATCH", mine.path, { threads: moved })).toBe(204);
  expect(await mine.list()).toMatchObject([moved[1]]);
  expect(await theirs.list()).toEqual([thread]);
});

test("threads that a program starts follow a rename that it makes, with no page open", async () => {
  const { owner, id, start, list } = await shop();
  await start(owner, "a", { kind: "column", table: "users", key: "email" });
  await start(owner, "b", { kind: "reference", key: "orders(user_id)>users(id)" });
  const body = SHOP.replaceAll("users", "people").replace("email", "mail");
  await owner.call("PUT", `projects/${id}/source`, { body });

  const follower = new Follower(await openWorkspace((await Editor.open(owner, id)).doc), () => {});
  const threads = await list();
  for (const thread of threads) follower.follow(thread.id, thread);
  await follower.settle();
  expect(threads.map((thread) => follower.subjectOf(thread.id))).toEqual([
    { element: { kind: "column", table: "people", key: "mail" }, gone: false },
    { element: { kind: "reference", key: "orders(user_id)>people(id)" }, gone: false },
  ]);
});

test.each([
  [{ element: { kind: "table", key: "user" } }, 422, 'There is no table "user". Did you mean "users"?'],
  [{ element: { kind: "column", table: "users", key: "age" } }, 422, 'Table "users" has no column "age".'],
  [{ element: { kind: "reference", key: "fk" } }, 422, "Name it by its ends"],
  [{ element: { kind: "enum", key: "status" } }, 400, "must name a table, column or reference"],
  [{ body: " \n" }, 400, '"body": must not be empty.'],
  [{ body: "x".repeat(MAX_COMMENT_LENGTH + 1) }, 400, "at most 10,000 characters"],
])("a thread that cannot be is refused with the reason: %#", async (fields, status, detail) => {
  const { owner, path, list } = await shop();
  const response = await owner.call("POST", path, { json: { element: USERS, body: "x", ...fields } });
  expect(await response.json()).toMatchObject({ status, detail: expect.stringContaining(detail) });
  expect(await list()).toEqual([]);
});
