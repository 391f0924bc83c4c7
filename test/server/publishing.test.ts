import { afterAll, beforeAll, expect, test } from "vitest";
import { positionKey, positionMap } from "@/lib/project/document";
import { startApp } from "../app-server";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

const DBML = `Table users {
  id int [pk, note: 'Private remark']
}
Table "<orders>" {
  id int
}
DiagramView people {
  Tables {
    users
  }
}
`;

let app;
let owner;
let reader;
beforeAll(async () => {
  app = await startApp({ env: { CROWFOOT_RATE_LIMITS: "convert=3", CROWFOOT_LOG_LEVEL: "info" } });
  [owner, reader] = [new Visitor(app.url), new Visitor(app.url)];
});
afterAll(() => app?.stop());

const publish = async (id, kind) => (await owner.json("PUT", `projects/${id}/publications/${kind}`)).url;
const dataOf = (embedUrl) => embedUrl.replace("/embed/", "/api/v1/embeds/");
const write = (id, body) => owner.call("PUT", `projects/${id}/source`, { body });

let readers = 0;
/** Each comes from another address unless told, so that only the test of the limit meets it. */
const read = (url, headers = {}) =>
  reader.call("GET", url, { headers: { "x-forwarded-for": `198.51.100.${++readers}`, ...headers } });
const textAt = async (url) => (await read(url)).text();
const statusesAt = (...urls) => Promise.all(urls.map(async (url) => (await read(url)).status));

test("an address lasts until it is turned off, and is dead while the project is in the trash", async () => {
  const id = await owner.createProject(DBML);
  const [embed, again, image] = await Promise.all(
    ["embed", "embed", "image"].map((kind) => publish(id, kind)),
  );
  expect(again).toBe(embed);
  expect((await owner.json("GET", `projects/${id}/publications`)).publications).toMatchObject([
    { kind: "embed", url: expect.stringMatching(/\/embed\/[0-9a-f]{48}$/) },
    { kind: "image", url: expect.stringMatching(/\/image\/[0-9a-f]{48}\.svg$/) },
  ]);
  const statuses = () => statusesAt(embed, dataOf(embed), image);
  expect(await statuses()).toEqual([200, 200, 200]);
  await owner.call("DELETE", `projects/${id}`);
  expect(await statuses()).toEqual([404, 404, 404]);
  await owner.call("POST", `projects/${id}/restore`);
  await owner.call("DELETE", `projects/${id}/publications/embed`);
  expect(await publish(id, "embed")).not.toBe(embed);
  expect(await statuses()).toEqual([404, 404, 200]);
  expect(reader.cookie).toBe("");
  expect((await owner.call("PUT", `projects/${id}/publications/pdf`)).status).toBe(404);
});

test("an image's token opens no embed and no link, and no token is logged", async () => {
  const id = await owner.createProject(DBML);
  const [token] = /[0-9a-f]{48}/.exec(await publish(id, "image"));
  const paths = [`/embed/${token}`, `/api/v1/embeds/${token}`, `/image/${token}`, "/image/%00.svg"];
  expect(await statusesAt(...paths)).toEqual([404, 404, 404, 404]);
  expect((await read(`/s/${token}`)).headers.get("location")).toBe("/link-unavailable");
  await expect.poll(app.output).toContain("/s/<token>");
  expect(app.output()).toContain("/api/v1/embeds/<token>");
  expect(app.output()).not.toContain(token);
});

test("an embed's data is sent again only when the text, the layout or the name has changed", async () => {
  const id = await owner.createProject(DBML);
  const url = dataOf(await publish(id, "embed"));
  let tag = '"none"';
  const changed = async () => {
    const reply = await read(url, { "if-none-match": tag });
    tag = reply.headers.get("etag");
    expect((await read(url, { "if-none-match": `W/${tag}` })).status).toBe(304);
    return reply.json();
  };
  expect(await changed()).toEqual({
    name: "Shop",
    files: [{ name: "main.dbml", dbml: DBML }],
    positions: [],
  });
  await owner.json("PATCH", `projects/${id}`, { name: "Store" });
  expect((await changed()).name).toBe("Store");
  const tab = await Editor.open(owner, id);
  positionMap(tab.doc).set(positionKey("", "table:users"), { x: 5, y: 7 });
  await tab.saved();
  expect((await changed()).positions).toEqual([{ view: "", node: "table:users", x: 5, y: 7 }]);
  await write(id, "Table a {\n  id int\n}\n");
  expect((await changed()).files[0].dbml).toContain("Table a");
});

test("an image has the project's positions, a view and a theme, and no notes", async () => {
  const id = await owner.createProject(DBML);
  const url = await publish(id, "image");
  const tab = await Editor.open(owner, id);
  positionMap(tab.doc).set(positionKey("", "table:users"), { x: 1230, y: 450 });
  positionMap(tab.doc).set(positionKey("people", "table:users"), { x: 70, y: 80 });
  await tab.saved();

  const reply = await read(url);
  expect(Object.fromEntries(reply.headers)).toMatchObject({
    "content-type": "image/svg+xml; charset=utf-8",
    "cache-control": "no-cache",
  });
  const whole = await reply.text();
  expect(whole).toContain("translate(1230 450)");
  expect(whole).toContain("&lt;orders&gt;");
  expect(whole).not.toContain("Private remark");
  const view = await textAt(`${url}?view=people&theme=dark`);
  expect(view).toContain("translate(70 80)");
  expect(view).toContain('fill="#0f1116"');
  expect(view).not.toContain("orders");
  expect(await statusesAt(`${url}?view=gone`, `${url}?theme=sepia`)).toEqual([404, 400]);
});

test("an image follows the text, through errors and emptiness", async () => {
  const id = await owner.createProject("");
  const url = await publish(id, "image");
  const empty = await read(url);
  expect(await empty.text()).toContain(">No tables yet<");
  const known = { "if-none-match": empty.headers.get("etag") };
  expect((await read(url, known)).status).toBe(304);
  await write(id, "Table whole {\n  id int\n}\nRef: whole.id > nowhere.id\nTable half {\n  id [\n");
  expect(await (await read(url, known)).text()).toContain("whole<");
});

test("an image is drawn once for all, and only drawing is limited", async () => {
  const url = await publish(await owner.createProject("Table popular {\n  id int\n}\n"), "image");
  const fromOneAddress = (urls) =>
    Promise.all(urls.map(async (url) => (await read(url, { "x-forwarded-for": "192.0.2.1" })).status));
  expect(await fromOneAddress(Array(10).fill(url))).toEqual(Array(10).fill(200));
  expect(await fromOneAddress(Array.from({ length: 8 }, (_, at) => `${url}?view=${at}`))).toContain(429);
  expect(await fromOneAddress([url])).toEqual([200]);
});

test("a viewer's copy has the text, and none of the original's links, people, addresses, comments or history", async () => {
  const id = await owner.createProject(DBML);
  const { guest } = await owner.invite(id, "viewer");
  await publish(id, "embed");
  const thread = { element: { kind: "table", key: "users" }, body: "Between us" };
  await owner.json("POST", `projects/${id}/threads`, thread);
  await owner.json("POST", `projects/${id}/versions`, { name: "Before the merger" });

  const copy = (await guest.json("POST", `projects/${id}/copies`)).id;
  expect(await guest.source(copy)).toBe(DBML);
  for (const part of ["links", "publications", "threads"]) {
    expect((await owner.json("GET", `projects/${id}/${part}`))[part], part).not.toEqual([]);
    expect((await guest.json("GET", `projects/${copy}/${part}`))[part], part).toEqual([]);
  }
  const { versions } = await guest.json("GET", `projects/${copy}/versions`);
  expect(versions).toMatchObject([{ reason: "first", name: null }]);
  expect((await guest.json("GET", `projects/${copy}/members`)).members).toMatchObject([{ role: "owner" }]);
  expect((await owner.call("GET", `projects/${copy}`)).status).toBe(404);
});
