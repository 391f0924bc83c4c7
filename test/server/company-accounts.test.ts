import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startApp } from "../app-server";
import { startOidcProvider } from "../oidc-provider";
import { runSql, startPostgres } from "../postgres-server";
import { isMissing } from "../programs";
import { signIn, signUp } from "./accounts";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

describe.skipIf(isMissing("postgres"))("with a provider", () => {
  let postgres, provider, open, closed, whileDown;
  const sql = (text) => runSql(postgres.url, text);
  const atLocalhost = () => open.url.replace("127.0.0.1", "localhost");

  // Two apps on one database stand for one installation, before and after its operator closes it.
  beforeAll(async () => {
    [postgres, provider] = await Promise.all([startPostgres(), startOidcProvider()]);
    const env = { DATABASE_URL: postgres.url, ...provider.env };
    [open, closed] = await Promise.all([
      startApp({ env }),
      startApp({ env: { ...env, CROWFOOT_GUESTS: "off", CROWFOOT_SIGN_UP: "off" } }),
    ]);
    const visitor = new Visitor(open.url);
    whileDown = {
      provider: await (
        await visitor.call("POST", "/api/auth/sign-in/social", { json: { provider: "oidc" } })
      ).json(),
      password: await signUp(visitor, { email: "early@acme.example" }),
    };
    provider.open([open.url, atLocalhost(), closed.url]);
  });
  afterAll(async () => {
    provider?.stop();
    await Promise.all([open?.stop(), closed?.stop()]);
    await postgres?.stop();
  });

  /** Goes to the provider and back as a browser does, and gives the path at which that ends. */
  async function throughProvider(visitor, identity, { path = "sign-in/social", next, forgetState } = {}) {
    provider.expect(identity);
    const jar = new Map(visitor.cookie ? [visitor.cookie.split(/=(.*)/, 2)] : []);
    const go = async (url, options) => {
      const cookie = [...jar].map((pair) => pair.join("=")).join("; ");
      const headers = { cookie, connection: "close" };
      const response = await fetch(url, { redirect: "manual", headers, ...options });
      for (const set of response.headers.getSetCookie()) jar.set(...set.split(";")[0].split(/=(.*)/, 2));
      return response;
    };
    const body = JSON.stringify({ provider: "oidc", callbackURL: next });
    let { url } = await (await go(`${visitor.origin}/api/auth/${path}`, { method: "POST", body })).json();
    if (forgetState) jar.clear();
    while (!url.startsWith(visitor.origin)) url = new URL((await go(url)).headers.get("location"), url).href;
    const end = (await go(url)).headers.get("location");
    visitor.cookie = [...jar].find(([name]) => name.endsWith("session_token"))?.join("=") ?? "";
    return end;
  }

  const users = (args, input) =>
    spawnSync(process.execPath, ["bin/crowfoot.js", "users", ...args], {
      env: { ...process.env, DATABASE_URL: postgres.url },
      encoding: "utf8",
      input,
    });

  test("a provider that is down stops neither start-up nor passwords", () => {
    expect(whileDown.provider).toMatchObject({ status: 503, detail: expect.stringContaining("Acme ID") });
    expect(whileDown.password).toMatchObject({ email: "early@acme.example" });
    expect(open.output()).toContain("answered with status 503");
  });

  test("a guest signs in through it at any host name, keeps their project, and leaves no token behind", async () => {
    const grace = { sub: "1", email: "Grace@acme.example", name: "Grace\nHopper" };
    const guest = new Visitor(open.url);
    const id = await guest.createProject();
    expect(await throughProvider(guest, grace, { next: `/p/${id}` })).toBe(`/p/${id}`);
    const me = await guest.json("GET", "me");
    expect(me).toMatchObject({ name: "Grace Hopper", email: "grace@acme.example", guest: false });

    const elsewhere = new Visitor(atLocalhost());
    expect(await throughProvider(elsewhere, grace, { next: "//other.example" })).toBe("/");
    expect(await elsewhere.json("GET", `projects/${id}`)).toMatchObject({ role: "owner" });
    expect(
      await sql(`SELECT "accessToken", "refreshToken", "idToken" FROM "Account" WHERE "userId" = '${me.id}'`),
    ).toEqual([{ accessToken: null, refreshToken: null, idToken: null }]);
    await expect(signUp(new Visitor(open.url), { email: grace.email })).rejects.toThrow("email-taken");
  });

  test("a password account gets the identity of its address only when its holder links it", async () => {
    const alan = { sub: "2", email: "alan@acme.example" };
    const [holder, comer] = [new Visitor(open.url), new Visitor(open.url)];
    const me = await signUp(holder, alan);
    expect(await throughProvider(comer, alan)).toBe("/sign-in?error=account_not_linked");
    expect(comer.cookie).toBe("");

    const link = (identity) => throughProvider(holder, identity, { path: "link-social" });
    expect(await link({ sub: "3", email: "other@acme.example" })).toBe("/account?error=email_does_not_match");
    expect(await link(alan)).toBe("/account");
    await throughProvider(comer, alan);
    expect(await comer.json("GET", "me")).toEqual(me);
  });

  test.each([
    ["access_denied", undefined, {}],
    ["email_not_found", { sub: "4" }, {}],
    ["state_mismatch", { sub: "5", email: "late@acme.example" }, { forgetState: true }],
  ])("%s leads back to the sign-in page, with no session", async (error, identity, options) => {
    const visitor = new Visitor(open.url);
    expect(await throughProvider(visitor, identity, options)).toBe(`/sign-in?error=${error}`);
    expect(visitor.cookie).toBe("");
  });

  test("once guests are off, a guest's cookie opens nothing, but brings all their work to an account", async () => {
    const guest = new Visitor(open.url);
    const id = await guest.createProject();
    const linus = { sub: "6", email: "linus@acme.example" };
    const account = new Visitor(open.url);
    await throughProvider(account, linus);
    await guest.invite(id, "editor", account);
    const edit = async (visitor) => {
      const editor = await Editor.open(visitor, id);
      editor.type("// a change\n");
      await editor.saved();
    };
    await edit(guest);
    await guest.json("POST", `projects/${id}/versions`, { name: "As a guest" });
    await edit(guest);
    await edit(account);
    const [guestId, accountId] = [(await guest.json("GET", "me")).id, (await account.json("GET", "me")).id];
    await sql(`INSERT INTO "Thread" (id, "projectId", anchor) VALUES ('a', '${id}', '{}');
      INSERT INTO "Comment" (id, "threadId", "authorId", "authorName", body) VALUES ('b', 'a', '${guestId}', 'Guest', 'Hi')`);

    const later = Object.assign(new Visitor(closed.url), { cookie: guest.cookie });
    const leadsTo = async (path) => (await later.call("GET", path)).headers.get("location");
    expect(await leadsTo("/")).toBe("/sign-in");
    expect(await leadsTo(`/p/${id}?view=a`)).toBe(`/sign-in?next=${encodeURIComponent(`/p/${id}?view=a`)}`);
    expect((await later.call("POST", "projects")).status).toBe(401);
    await expect(signUp(later, { email: "new@acme.example" })).rejects.toThrow("sign-up-closed");

    await throughProvider(later, linus);
    expect(await later.json("GET", `projects/${id}`)).toMatchObject({ role: "owner" });
    expect(await leadsTo(`/sign-in?next=/p/${id}`)).toBe(`/p/${id}`);
    expect(await sql(`SELECT "authorId", "authorName" FROM "Comment"`)).toEqual([
      { authorId: accountId, authorName: "linus" },
    ]);
    await later.json("POST", `projects/${id}/versions`, { name: "Signed in" });
    const { versions } = await later.json("GET", `projects/${id}/versions`);
    const authorIds = versions.flatMap(({ authors }) => authors.map((author) => author.id));
    expect(new Set(authorIds)).toEqual(new Set([accountId]));
  });

  test("with sign-up off, the provider still admits someone new", async () => {
    const visitor = new Visitor(closed.url);
    await throughProvider(visitor, { sub: "7", email: "edsger@acme.example" });
    expect(await visitor.json("GET", "me")).toMatchObject({ name: "edsger" });
  });

  test("a token is stored as its hash, notes its use once a minute, and expires", async () => {
    const visitor = new Visitor(open.url);
    await signUp(visitor, { email: "robot@acme.example" });
    const { id, token } = await visitor.json("POST", "me/tokens", { name: "CI" });
    const use = () => visitor.call("GET", "me", { headers: { authorization: `Bearer ${token}` } });
    const set = async (change) =>
      (await sql(`UPDATE "ApiToken" SET ${change} WHERE id = '${id}' RETURNING *`))[0];
    const row = () => set("name = name");
    expect(await row()).toMatchObject({ hash: createHash("sha256").update(token).digest("hex") });
    // A time to come is always less than a minute ago, however slow the machine is.
    for (const [time, isKept] of [
      ["2999-01-01", true],
      ["2020-01-01", false],
    ]) {
      const before = await set(`"lastUsedAt" = '${time}'`);
      await use();
      expect(+(await row()).lastUsedAt === +before.lastUsedAt).toBe(isKept);
    }
    await set(`"expiresAt" = '2020-01-01'`);
    expect(await (await use()).json()).toMatchObject({
      status: 401,
      detail: expect.stringContaining("expired"),
    });
  });

  test("the operator adds an account, resets its password and lists it", async () => {
    const email = "barbara@acme.example";
    const visitor = new Visitor(closed.url);
    const added = users(["add", email, "--name", "Barbara Liskov"]);
    expect((await signIn(visitor, email, added.stdout.trim())).status).toBe(200);
    await visitor.json("POST", "me/tokens", { name: "CI" });

    expect(users(["reset-password", email, "--password-stdin"], "a chosen password\n")).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringContaining("revoked 1 API token"),
    });
    expect((await visitor.call("GET", "me")).status).toBe(401);
    expect((await signIn(visitor, email, "a chosen password")).status).toBe(200);

    expect(users(["reset-password", "nobody@acme.example"])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("There is no account for nobody@acme.example"),
    });
    const { stdout } = users(["list"]);
    expect(stdout).toMatch(/^barbara@acme\.example +Barbara Liskov +password +0 +\d{4}-/m);
    expect(stdout).not.toContain("Guest");
  });
});
