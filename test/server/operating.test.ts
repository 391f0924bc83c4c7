/** What the operator of a shared Crowfoot relies on. */
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startApp } from "../app-server";
import { Visitor } from "./visitor";

let app;
beforeAll(async () => {
  const rates = "create=3,convert=3,introspect=3";
  app = await startApp({ env: { CROWFOOT_URL: "http://erd.example", CROWFOOT_RATE_LIMITS: rates } });
});
afterAll(() => app?.stop());

/** The test stands for a proxy on loopback, which names the client. */
let clients = 0;
const newClient = () => ({ "x-forwarded-for": `192.0.2.${++clients}` });

describe("rate limits", () => {
  test.each([
    ["projects", { json: {} }, 201],
    ["convert?to=postgres&from=dbml", { body: "Table a { id int }" }, 200],
    ["introspect", { json: {} }, 400],
  ])("POST /%s is refused past its rate, for that client alone", async (path, options, usual) => {
    // A new guest each time, who also claims to be someone else.
    const post = (headers, claim) =>
      new Visitor(app.url).call("POST", path, {
        ...options,
        headers: { "x-crowfoot-client": claim, "x-forwarded-for": `${claim}, ${headers["x-forwarded-for"]}` },
      });
    const eager = newClient();
    for (const claim of [1, 2, 3]) expect((await post(eager, `198.51.100.${claim}`)).status).toBe(usual);
    const refused = await post(eager, "198.51.100.4");
    expect(await refused.json()).toMatchObject({ status: 429, code: "rate-limited" });
    expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
    expect((await post(newClient(), "198.51.100.4")).status).toBe(usual);
  });
});

test("the log has a JSON line for each request, and no credential", async () => {
  const owner = new Visitor(app.url);
  const id = await owner.createProject("// the text");
  const token = (await owner.json("POST", `projects/${id}/links`, { role: "viewer" })).url.split("/").at(-1);
  const client = newClient();
  await new Visitor(app.url).call("GET", `/s/${token}?code=in-the-query`, { headers: client });
  const entries = () =>
    app
      .output()
      .match(/^\{.*\n/gm)
      .map((line) => JSON.parse(line));
  await expect.poll(entries).toContainEqual({
    time: expect.stringMatching(/^\d{4}-.*Z$/),
    level: "info",
    message: "Request",
    method: "GET",
    path: "/s/<token>",
    status: 303,
    ms: expect.any(Number),
    client: client["x-forwarded-for"],
  });
  for (const secret of [token, owner.cookie.split("=")[1], "in-the-query", "the text"]) {
    expect(app.output()).not.toContain(secret);
  }
});

test("a page runs only the app's own scripts, under a nonce that is new each time", async () => {
  const load = async () => {
    const reply = await new Visitor(app.url).call("GET", "/", {
      headers: { "content-security-policy": "script-src 'nonce-chosen'", "x-crowfoot-nonce": "chosen" },
    });
    const [, nonce] = /script-src 'self' 'nonce-([^']+)';/.exec(reply.headers.get("content-security-policy"));
    const inline = (await reply.text()).match(/<script(?![^>]* src=)[^>]*>/g);
    for (const tag of inline) expect(tag).toContain(`nonce="${nonce}"`);
    return nonce;
  };
  expect(await load()).not.toBe(await load());
});
