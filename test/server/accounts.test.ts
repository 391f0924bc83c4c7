import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startApp } from "../app-server";
import { PASSWORD, signIn, signUp } from "./accounts";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

const LOST = { type: "access-changed", role: null };

let app;
let people = 0;
beforeAll(async () => (app = await startApp({ env: { CROWFOOT_LOG_LEVEL: "info" } })));
afterAll(() => app?.stop());

const newEmail = () => `person${++people}@example.com`;
const status = async (visitor, method, path, options) => (await visitor.call(method, path, options)).status;
const problem = async (response) => (await response).json();
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });

async function newAccount(visitor = new Visitor(app.url)) {
  return { visitor, ...(await signUp(visitor, { email: newEmail() })) };
}

async function otherDevice({ email }) {
  const visitor = new Visitor(app.url);
  expect((await signIn(visitor, email)).status).toBe(200);
  return visitor;
}

describe("passwords", () => {
  test("someone signs up, and signs in again at another host name and in other capitals", async () => {
    const me = await signUp(new Visitor(app.url), {
      email: " Ada@Example.com",
      name: " Ada\u202e\0\n King ",
    });
    expect(me).toEqual({ id: expect.any(String), name: "Ada King", email: "ada@example.com", guest: false });
    const again = new Visitor(app.url.replace("127.0.0.1", "localhost"));
    expect(await again.json("GET", "/api/auth/get-session")).toBeNull();
    expect(await status(again, "GET", "me")).toBe(401);
    await signIn(again, "ADA@example.com");
    expect(await again.json("GET", "me")).toEqual(me);
    expect(await again.json("GET", "/api/auth/get-session")).toEqual({ user: me });
    await expect(signUp(new Visitor(app.url), { email: "ada@example.com" })).rejects.toThrow("email-taken");
    expect(app.output()).not.toContain(PASSWORD);
  });

  test("a wrong password and an unknown address get the same answer", async () => {
    const { email } = await newAccount();
    const wrong = await problem(signIn(new Visitor(app.url), email, "not the password"));
    expect(wrong).toMatchObject({ status: 401, code: "wrong-password" });
    expect(await problem(signIn(new Visitor(app.url), newEmail()))).toEqual(wrong);
  });

  test.each([
    [{ password: "short" }, "at least 8"],
    [{ password: "x".repeat(129) }, "at most 128"],
    [{ name: "\u200b \u3164" }, "must not be empty"],
    [{ name: "x".repeat(81) }, "at most 80"],
    [{ email: "a\0@example.com" }, "must be an email address"],
  ])("sign-up says what is wrong with %j", async (field, message) => {
    await expect(signUp(new Visitor(app.url), { email: newEmail(), ...field })).rejects.toThrow(message);
  });

  test.each([
    "sign-in/anonymous",
    "update-user",
    "delete-user",
    "request-password-reset",
    "get-access-token",
  ])("Better Auth's %s cannot be reached", async (path) =>
    expect(await status(new Visitor(app.url), "POST", `/api/auth/${path}`, { json: {} })).toBe(404),
  );

  test("guesses are limited by address and by email, and right passwords are not", async () => {
    const attempt = (email, password, address) =>
      new Visitor(app.url).call("POST", "/api/auth/sign-in/email", {
        json: { email, password },
        headers: { "x-forwarded-for": `198.51.100.${address}` },
      });
    const refusedAmong = async (send) =>
      (await Promise.all(Array.from({ length: 11 }, (_, index) => send(index)))).filter(
        (it) => it.status === 429,
      );
    const target = newEmail();
    const byEmail = await refusedAmong((index) => attempt(target, "a guess", index));
    expect(byEmail.map(({ headers }) => headers.get("retry-after"))).toEqual([
      expect.stringMatching(/^\d+$/),
    ]);
    expect(await refusedAmong(() => attempt(newEmail(), "a guess", 100))).toHaveLength(1);
    const { email } = await newAccount();
    for (let count = 0; count < 11; count++) expect((await attempt(email, PASSWORD, 101)).status).toBe(200);
  });
});

describe("sessions", () => {
  const change = (currentPassword) => ({ json: { currentPassword, newPassword: "another password" } });

  test.each([
    ["change-password", change(PASSWORD)],
    ["revoke-other-sessions", {}],
  ])("%s ends the other sessions and their sockets, and keeps this one", async (path, body) => {
    const { visitor, email } = await newAccount();
    const id = await visitor.createProject();
    const other = await otherDevice({ email });
    const [here, there] = await Promise.all([Editor.open(visitor, id), Editor.open(other, id)]);
    expect(await status(visitor, "POST", `/api/auth/${path}`, body)).toBe(200);
    await there.receives(LOST);
    expect(await status(other, "GET", "me")).toBe(401);
    await here.saved();
    expect(here.closeCodes).toEqual([]);
  });

  test("changing a password takes the current one, which then stops working", async () => {
    const { visitor, email } = await newAccount();
    expect(await status(visitor, "POST", "/api/auth/change-password", change("a guess"))).toBe(400);
    await visitor.call("POST", "/api/auth/change-password", change(PASSWORD));
    expect((await signIn(new Visitor(app.url), email)).status).toBe(401);
    expect((await signIn(new Visitor(app.url), email, "another password")).status).toBe(200);
  });

  test("signing out ends the session and its sockets", async () => {
    const { visitor } = await newAccount();
    const { cookie } = visitor;
    const editor = await Editor.open(visitor, await visitor.createProject());
    await visitor.json("POST", "/api/auth/sign-out");
    await editor.receives(LOST);
    expect(visitor.cookie).toMatch(/=$/);
    expect(await status(visitor, "GET", "me", { headers: { cookie } })).toBe(401);
  });
});

describe("a guest", () => {
  test("chooses a name, but makes no token", async () => {
    const guest = new Visitor(app.url);
    await guest.createProject();
    await guest.json("PATCH", "me", { name: "Grace" });
    expect(await guest.json("GET", "me")).toEqual({ id: expect.any(String), name: "Grace", guest: true });
    const refusal = await problem(guest.call("POST", "me/tokens", { json: { name: "CI" } }));
    expect(refusal).toMatchObject({ status: 403, code: "account-required" });
  });

  test("who signs up keeps their projects and roles, and the old cookie opens nothing", async () => {
    const owner = new Visitor(app.url);
    const shared = await owner.createProject();
    const { guest } = await owner.invite(shared, "commenter");
    const own = await guest.createProject();
    const { cookie } = guest;
    const [oldTab, ownersTab] = await Promise.all([Editor.open(guest, own), Editor.open(owner, shared)]);
    await newAccount(guest);
    const { projects } = await guest.json("GET", "projects");
    expect(Object.fromEntries(projects.map(({ id, role }) => [id, role]))).toEqual({
      [own]: "owner",
      [shared]: "commenter",
    });
    await oldTab.receives(LOST);
    await ownersTab.receives({ type: "changed", topic: "members" });
    expect(await status(guest, "GET", "me", { headers: { cookie } })).toBe(401);
  });

  // Each step is who opens the link, or what the owner decides about them.
  test.each([
    ["viewer", "account opens, guest opens", "viewer"],
    ["editor", "account opens, account viewer, guest opens", "viewer"],
    ["editor", "account opens, account viewer, account leaves, guest opens", "viewer"],
    ["editor", "account opens, account removed, guest opens", undefined],
    ["editor", "guest opens, guest viewer", "viewer"],
    ["editor", "guest opens, guest removed", undefined],
    ["editor", "account opens, guest opens, guest removed", "editor"],
    ["editor", "account opens, guest opens, guest viewer", "editor"],
    ["viewer", "account opens, guest opens, guest editor", "editor"],
  ])("who signs in after a link for a %s and '%s' has the role %s", async (linkRole, steps, role) => {
    const [owner, guest, account] = [new Visitor(app.url), new Visitor(app.url), await newAccount()];
    const project = `projects/${await owner.createProject()}`;
    const link = await owner.json("POST", `${project}/links`, { role: linkRole });
    for (const [who, what] of steps.split(", ").map((step) => step.split(" "))) {
      const visitor = who === "guest" ? guest : account.visitor;
      const member = async () => `${project}/members/${(await visitor.json("GET", "me")).id}`;
      const response = await (what === "opens"
        ? visitor.call("GET", link.url)
        : what === "leaves"
          ? visitor.call("DELETE", `${project}/membership`)
          : what === "removed"
            ? owner.call("DELETE", await member())
            : owner.call("PATCH", await member(), { json: { role: what } }));
      expect(response.status).toBeLessThan(400);
    }
    expect((await signIn(guest, account.email)).status).toBe(200);
    const roleNow = async () => (await problem(guest.call("GET", project))).role;
    expect(await roleNow()).toBe(role);
    await guest.call("GET", link.url);
    expect(await roleNow()).toBe(role);
  });

  test("who owns a project makes the account its owner, also on an open socket", async () => {
    const [guest, account] = [new Visitor(app.url), await newAccount()];
    const id = await guest.createProject();
    await guest.invite(id, "viewer", account.visitor);
    const editor = await Editor.open(account.visitor, id);
    await signIn(guest, account.email);
    await editor.receives({ type: "access-changed", role: "owner" });
    expect((await guest.json("GET", `projects/${id}/members`)).members).toHaveLength(1);
  });
});

describe("an API token", () => {
  async function newToken(details = {}) {
    const account = await newAccount();
    return { account, ...(await account.visitor.json("POST", "me/tokens", { name: "CI", ...details })) };
  }

  test("acts for its owner on routes and on the socket, until it is revoked", async () => {
    const { account, token, id } = await newToken();
    const list = async () => (await account.visitor.json("GET", "me/tokens")).tokens;
    expect(token).toMatch(/^crowfoot_[0-9a-f]{48}$/);
    expect(await list()).toEqual([
      {
        id,
        name: "CI",
        hint: token.slice(-4),
        createdAt: expect.any(String),
        lastUsedAt: null,
        expiresAt: null,
      },
    ]);

    const script = new Visitor(app.url);
    const project = await problem(script.call("POST", "projects", { json: {}, ...bearer(token) }));
    expect(script.cookie).toBe("");
    expect(await account.visitor.json("GET", `projects/${project.id}`)).toMatchObject({ role: "owner" });
    expect(await list()).toMatchObject([{ lastUsedAt: expect.any(String) }]);
    const editor = new Editor(script, project.id);
    editor.provider.configuration.token = token;
    await editor.synced();

    expect(await status((await newAccount()).visitor, "DELETE", `me/tokens/${id}`)).toBe(404);
    expect(await status(account.visitor, "DELETE", `me/tokens/${id}`)).toBe(204);
    await editor.receives(LOST);
    expect(await status(script, "GET", "projects", bearer(token))).toBe(401);
    expect(app.output()).not.toContain(token);
  });

  test("that is wrong is refused, even beside a cookie, and makes no guest", async () => {
    const { visitor } = await newAccount();
    const script = new Visitor(app.url);
    const wrong = bearer("crowfoot_wrong");
    expect(await status(visitor, "GET", "me", wrong)).toBe(401);
    expect(await status(script, "POST", "projects", wrong)).toBe(401);
    expect(await status(script, "POST", "convert?to=dbml", wrong)).toBe(401);
    expect(script.cookie).toBe("");
    expect(await status(visitor, "GET", "me", bearer("a-proxys-own"))).toBe(200);
  });

  test("cannot manage tokens or change the account", async () => {
    const { account, token, id } = await newToken();
    for (const [method, path] of [
      ["GET", "me/tokens"],
      ["POST", "me/tokens"],
      ["DELETE", `me/tokens/${id}`],
      ["PATCH", "me"],
      ["POST", "/api/auth/change-password"],
      ["POST", "/api/auth/revoke-other-sessions"],
      ["POST", "/api/auth/link-social"],
    ]) {
      const refusal = await problem(account.visitor.call(method, path, bearer(token)));
      expect(refusal, `${method} ${path}`).toMatchObject({ status: 403, code: "token-not-allowed" });
    }
  });

  test("is not made to expire in the past, nor past the limit", async () => {
    const { visitor } = await newAccount();
    const make = (details) => visitor.json("POST", "me/tokens", { name: "CI", ...details });
    await expect(make({ expiresAt: "2020-01-01T00:00:00Z" })).rejects.toThrow("must be in the future");
    for (let count = 0; count < 50; count++) await make();
    await expect(make()).rejects.toThrow("too-many-tokens");
  });
});
