import { afterAll, beforeAll, expect, test } from "vitest";
import { contentOf } from "@/lib/project/content";
import { addFile, positionKey, positionMap } from "@/lib/project/document";
import { startApp } from "../app-server";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

const table = (name: string) => `Table ${name} {\n  id int [pk]\n}\n`;

let app;
beforeAll(async () => void (app = await startApp()));
afterAll(() => app?.stop());

async function newProject(dbml = table("users")) {
  const me = new Visitor(app.url);
  const id = await me.createProject(dbml);
  const path = `projects/${id}/versions`;
  return {
    me,
    id,
    path,
    list: async (query = "") => (await me.json("GET", path + query)).versions,
    textOf: async (version) => (await me.json("GET", `${path}/${version.id}`)).content.files[0].dbml,
    put: (body: string, headers = {}) => me.call("PUT", `projects/${id}/source`, { body, headers }),
  };
}

test("a project's first content is a version, and so is a copy's", async () => {
  const { me, id, list, textOf } = await newProject();
  const [first] = await list();
  expect(first).toMatchObject({ reason: "first", authors: [{ name: expect.stringMatching(/^Guest /) }] });
  expect(await textOf(first)).toBe(table("users"));
  const copy = await me.json("POST", `projects/${id}/copies`, {});
  expect((await me.json("GET", `projects/${copy.id}/versions`)).versions).toMatchObject([
    { reason: "first" },
  ]);
});

test("a named version holds the saved edits, says who made them and what changed, and is announced", async () => {
  const { me, id, path, list } = await newProject();
  const { guest } = await me.invite(id, "editor");
  const [mine, theirs] = [await Editor.open(me, id), await Editor.open(guest, id)];
  theirs.type(table("orders"));
  await theirs.saved();
  const version = await me.json("POST", path, { name: " With\u0000orders " });
  const [, first] = await list();
  expect(version).toMatchObject({ name: "With orders", summary: { added: { count: 1, names: ["orders"] } } });
  expect(version.authors).toHaveLength(1);
  expect(version.authors[0].id).not.toBe(first.authors[0].id);
  expect(await me.json("GET", `${path}/${version.id}`)).toEqual({
    ...version,
    previous: first.id,
    content: contentOf(theirs.doc),
  });
  await mine.receives({ type: "changed", topic: "versions" });
});

test("the same content is no new version, unless it is given a second name", async () => {
  const { me, path, list } = await newProject();
  for (const body of [{}, { reason: "before-import" }, { name: "One" }, { name: "One" }, { name: "Two" }]) {
    await me.json("POST", path, body);
  }
  expect(await list()).toMatchObject([{ name: "Two" }, { name: "One", reason: "first" }]);
});

test("a PUT that changes the text takes a version first, and no other does", async () => {
  const { me, id, list, textOf, put } = await newProject();
  const editor = await Editor.open(me, id);
  editor.type("// mine");
  await editor.saved();
  expect((await put("// stale", { "if-match": '"old"' })).status).toBe(412);
  expect((await put(editor.text)).status).toBe(204);
  expect(await list()).toHaveLength(1);

  expect((await put("// from a program")).status).toBe(204);
  const [before] = await list();
  expect([before.reason, await textOf(before)]).toEqual(["before-upload", `${table("users")}// mine`]);
});

test("a PUT overwrites nothing that is in no version, though someone types all the while", async () => {
  const { me, id, list, textOf, put } = await newProject("");
  const editor = await Editor.open(me, id);
  const typed = [];
  let isDone = false;
  const putting = put("x").finally(() => (isDone = true));
  while (!isDone) {
    typed.push(`<${typed.length}>`);
    editor.type(typed.at(-1));
    await editor.saved();
  }
  expect((await putting).status).toBe(204);
  const everywhere = [await me.source(id), ...(await Promise.all((await list()).map(textOf)))].join();
  expect(typed.filter((word) => !everywhere.includes(word))).toEqual([]);
});

test("a restore brings back files and layout in open editors, and can itself be restored from", async () => {
  const { me, id, path, list } = await newProject();
  const editor = await Editor.open(me, id);
  const original = contentOf(editor.doc);
  addFile(editor.doc, "more.dbml", table("orders"));
  positionMap(editor.doc).set(positionKey("", "table:users"), { x: 5, y: 6 });
  await editor.saved();
  const edited = contentOf(editor.doc);

  const [first] = await list();
  const restored = await me.json("POST", `${path}/${first.id}/restore`);
  expect(restored).toMatchObject({
    reason: "restored",
    restoredFrom: { createdAt: first.createdAt },
    authors: first.authors,
    summary: { removed: { names: ["orders"] }, layout: true },
  });
  await expect.poll(() => contentOf(editor.doc)).toEqual(original);

  const [, before] = await list();
  expect(before.reason).toBe("before-restore");
  await me.json("POST", `${path}/${before.id}/restore`);
  await expect.poll(() => contentOf(editor.doc)).toEqual(edited);
});

test("versions come in pages, and a name can be changed and removed", async () => {
  const { me, path, list } = await newProject();
  for (const name of ["a", "b", "c"]) await me.json("POST", path, { name });
  const page = await me.json("GET", `${path}?limit=2`);
  expect(page.versions).toMatchObject([{ name: "c" }, { name: "b" }]);
  expect(await me.json("GET", `${path}?limit=2&before=${page.next}`)).toMatchObject({
    versions: [{ name: "a" }],
    next: null,
  });
  await me.json("PATCH", `${path}/${page.versions[0].id}`, { name: "d" });
  await me.json("PATCH", `${path}/${page.versions[1].id}`, { name: null });
  expect(await list("?named=true")).toMatchObject([{ name: "d" }, { name: "a" }]);
});

test("another project's version is out of reach, and bad input is refused by name", async () => {
  const [{ me, path }, other] = [await newProject(), await newProject()];
  const [{ id: foreign }] = await other.list();
  for (const [method, rest, json, status, detail] of [
    ["GET", `/${foreign}`, undefined, 404, "no such version"],
    ["GET", "/%00", undefined, 404, "no such version"],
    ["PATCH", `/${foreign}`, { name: "x" }, 404, "no such version"],
    ["POST", `/${foreign}/restore`, undefined, 404, "no such version"],
    ["POST", "", { reason: "restored", from: foreign }, 404, "no such version"],
    ["POST", "", { reason: "restored" }, 400, '"from"'],
    ["POST", "", { reason: "first" }, 400, '"reason"'],
    ["POST", "", { name: "x".repeat(201) }, 400, '"name"'],
    ["GET", "?limit=0", undefined, 400, '"limit"'],
    ["GET", "?before=yesterday", undefined, 400, '"before"'],
  ]) {
    const problem = await (await me.call(method, path + rest, { json })).json();
    expect(problem, `${method} ${rest}`).toMatchObject({ status, detail: expect.stringContaining(detail) });
  }
});
