import { afterAll, beforeAll, expect, test } from "vitest";
import { Characters } from "@/lib/project/characters";
import { positionKey, positionMap } from "@/lib/project/document";
import { connect } from "@/lib/server/store/connection";
import { type App, startApp } from "../app-server";
import { Editor } from "./editor";
import { Visitor } from "./visitor";
import { wholeProject } from "./whole-project";

let app: App;
let database;
beforeAll(async () => {
  app = await startApp();
  database = await connect({ dataDir: app.dataDir }, "visit");
});
afterAll(async () => {
  await database?.close();
  await app?.stop();
});

const archiveOf = (visitor: Visitor, id: string, query = "") =>
  visitor.call("GET", `projects/${id}/archive${query}`);

async function discussedProject() {
  const owner = new Visitor(app.url);
  const id = await owner.createProject("Table users {\n  id int [pk]\n}\n", "Shop / 2");
  const editor = await Editor.open(owner, id);
  editor.type("// 🐦 typed later\n", 0);
  positionMap(editor.doc).set(positionKey("sales", "table:users"), { x: 1, y: 2 });
  await editor.saved();
  const brace = { file: "main.dbml", offset: editor.text.indexOf("{") };
  const pins = new Characters(editor.doc).identify([{ table: "users", shape: [1], marks: { brace } }]);
  await owner.json("POST", `projects/${id}/threads`, {
    element: { kind: "table", key: "users" },
    body: "Hm",
    pins,
  });
  await owner.json("POST", `projects/${id}/versions`, { name: "Agreed" });
  return { owner, id, brace };
}

test("someone else gets all of a project from its archive, as their own", async () => {
  const { owner, id, brace } = await discussedProject();
  const download = await archiveOf(owner, id);
  expect(download.headers.get("content-disposition")).toBe('attachment; filename="Shop _ 2.crowfoot.zip"');
  const body = new FormData();
  body.append("file", await download.blob(), "shop.zip");
  const other = new Visitor(app.url);
  const reply = await other.call("POST", "archives", { body });
  expect(reply.status).toBe(201);
  const copy = (await reply.json()).id;

  const whole = await wholeProject(other, copy);
  expect(whole).toEqual(await wholeProject(owner, id));
  expect(whole).toMatchObject({
    positions: [{ view: "sales" }],
    threads: [{ pins: [{ marks: { brace } }] }],
    versions: [{ name: "Agreed" }, { reason: "first" }],
  });
  expect((await archiveOf(owner, copy)).status).toBe(404);
});

test("an import that is refused, or that fails half-way, leaves no project", async () => {
  const { owner, id } = await discussedProject();
  const body = await (await archiveOf(owner, id)).arrayBuffer();
  const other = new Visitor(app.url);
  const refused = await other.call("POST", "archives", { body: body.slice(0, -30) });
  expect(await refused.json()).toMatchObject({ status: 422, code: "damaged-zip" });
  expect(other.cookie).toBe("");

  await database.pool.query(`ALTER TABLE "Version" ADD CONSTRAINT broken CHECK (name <> 'Agreed') NOT VALID`);
  const failed = await other.call("POST", "archives", { body });
  await database.pool.query(`ALTER TABLE "Version" DROP CONSTRAINT broken`);
  expect(failed.status).toBe(500);
  expect(await other.json("GET", "projects")).toEqual({ projects: [] });
});

test("a history that could not be imported again is not dropped in silence, but can be left out", async () => {
  const { owner, id } = await discussedProject();
  await database.pool.query(
    `INSERT INTO "Version" (id, "projectId", name, details, digest, content)
     SELECT id || copy, "projectId", name, details, digest, content FROM "Version", generate_series(1, 5000) AS copy
     WHERE "projectId" = $1 AND name = 'Agreed'`,
    [id],
  );
  expect(await (await archiveOf(owner, id)).json()).toMatchObject({
    status: 413,
    code: "history-too-large",
    detail: expect.stringContaining("at most 5,000 versions"),
  });
  const body = await (await archiveOf(owner, id, "?versions=false")).arrayBuffer();
  const copy = (await (await owner.call("POST", "archives", { body })).json()).id;
  expect(await owner.source(copy)).toBe(await owner.source(id));
});
