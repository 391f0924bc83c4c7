import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startApp } from "../app-server";
import { runSql, startPostgres } from "../postgres-server";
import { isMissing } from "../programs";
import { signUp } from "./accounts";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

const FAR_OFF = "2999-01-01T00:00:00.000Z";

// On a Postgres server, since there changes can truly overlap, and a test can move a link's expiry.
describe.skipIf(isMissing("postgres"))("sharing", () => {
  let postgres;
  let app;
  let owner;
  beforeAll(async () => {
    postgres = await startPostgres();
    app = await startApp({ env: { DATABASE_URL: postgres.url, CROWFOOT_RATE_LIMITS: "sign-in=2" } });
    owner = new Visitor(app.url);
  });
  afterAll(async () => {
    await app?.stop();
    await postgres?.stop();
  });

  const newLink = (id, terms) => owner.json("POST", `projects/${id}/links`, terms);
  const membersOf = async (id, asker = owner) => (await asker.json("GET", `projects/${id}/members`)).members;
  const roleOf = async (visitor, id) => (await (await visitor.call("GET", `projects/${id}`)).json()).role;
  const open = async (visitor, url) => (await visitor.call("GET", url)).headers.get("location");
  const codeOf = async (reply) => (await (await reply).json()).code;
  const expire = (link) =>
    runSql(postgres.url, `UPDATE "ShareLink" SET "expiresAt" = '2001-01-01' WHERE id = '${link.id}'`);

  /** A new project with one member. */
  async function shared(role) {
    const id = await owner.createProject();
    const { guest, link } = await owner.invite(id, role);
    const userId = (await membersOf(id))[1].id;
    return { id, guest, link, userId, member: `projects/${id}/members/${userId}` };
  }

  describe("links", () => {
    test.each([
      [{ expiresAt: "2001-01-01T00:00:00Z" }, '"expiresAt": must be in the future.'],
      [{ expiresAt: "2999-01-01" }, '"expiresAt": must be a time with its zone'],
      [{ expiresAt: "9999-12-31T23:00:00-10:00" }, "before the year 10000"],
      [{ password: "" }, '"password": must not be empty.'],
      [{ password: "x".repeat(201) }, "at most 200 characters"],
    ])("terms that cannot be met are refused: %#", async (terms, detail) => {
      const json = { role: "viewer", ...terms };
      const reply = await owner.call("POST", `projects/${await owner.createProject()}/links`, { json });
      expect(await reply.json()).toMatchObject({ status: 400, detail: expect.stringContaining(detail) });
    });

    test("an expired link says so, and its people are not brought back by keeping them", async () => {
      const id = await owner.createProject();
      const link = await newLink(id, { role: "editor", expiresAt: "2999-01-01T09:00:00+09:00" });
      expect(link).toMatchObject({ expiresAt: FAR_OFF, hasPassword: false });
      const [guest, late] = [new Visitor(app.url), new Visitor(app.url)];
      await open(guest, link.url);
      await expire(link);
      expect(await open(late, link.url)).toBe("/link-unavailable?reason=expired");
      expect(late.cookie).toBe("");
      await owner.call("DELETE", `projects/${id}/links/${link.id}?keepMembers=true`);
      expect(await roleOf(guest, id)).toBeUndefined();
      expect(await membersOf(id)).toHaveLength(1);
    });

    test("a password is asked for once, and before it nothing is made or told", async () => {
      const id = await owner.createProject("", "Merger plans");
      const link = await newLink(id, { role: "commenter", password: "caf\u00e9 noir" });
      expect(link).toMatchObject({ expiresAt: null, hasPassword: true });
      expect(JSON.stringify(await runSql(postgres.url, 'SELECT * FROM "ShareLink"'))).not.toContain("noir");

      const guest = new Visitor(app.url);
      const page = await open(guest, `${link.url}?view=Billing`);
      expect(page).toBe(`${new URL(link.url).pathname}/password?view=Billing`);
      const html = await (await guest.call("GET", page)).text();
      expect(html).toContain("This link has a password");
      expect(html).not.toMatch(new RegExp(`Merger|${id}`));
      expect(await codeOf(guest.call("POST", link.url, { json: { password: "cafe" } }))).toBe(
        "wrong-password",
      );
      expect(await codeOf(guest.call("POST", link.url))).toBe("bad-request");
      expect(guest.cookie).toBe("");

      expect((await guest.call("POST", link.url, { json: { password: "cafe\u0301 noir" } })).status).toBe(
        204,
      );
      expect(await open(guest, `${link.url}?view=Billing`)).toBe(`/p/${id}?view=Billing`);
      expect(await roleOf(guest, id)).toBe("commenter");
      expect(await open(owner, link.url)).toBe(`/p/${id}`);
    });

    test("wrong passwords are limited for each address and link, and right ones do not count", async () => {
      const id = await owner.createProject();
      const terms = { role: "viewer", password: "right" };
      const [link, other] = [await newLink(id, terms), await newLink(id, terms)];
      const attempt = async ({ url }, password, address = "198.51.100.1") => {
        const options = { json: { password }, headers: { "x-forwarded-for": address } };
        return (await new Visitor(app.url).call("POST", url, options)).status;
      };
      for (let count = 0; count < 3; count++) expect(await attempt(link, "right")).toBe(204);
      const guesses = await Promise.all(Array.from({ length: 6 }, () => attempt(link, "wrong")));
      expect(new Set(guesses)).toEqual(new Set([403, 429]));
      expect([await attempt(other, "right"), await attempt(link, "right", "198.51.100.2")]).toEqual([
        204, 204,
      ]);
    });

    test("where there are no guests, a link leads by way of signing in", async () => {
      const closed = await startApp({ env: { DATABASE_URL: postgres.url, CROWFOOT_GUESTS: "off" } });
      onTestFinished(() => closed.stop());
      const link = await newLink(await owner.createProject(), { role: "viewer", password: "right" });
      const { pathname } = new URL(link.url);
      const visitor = new Visitor(closed.url);
      const target = new URL(await open(visitor, `${pathname}?view=A&detail=keys`), closed.url);
      expect(target.pathname).toBe("/sign-in");
      expect([...target.searchParams]).toEqual([["next", `${pathname}?view=A&detail=keys`]]);
      expect((await visitor.call("POST", pathname, { json: { password: "right" } })).status).toBe(401);
      expect(visitor.cookie).toBe("");
    });

    test("a link can be revoked while its people stay, and one who was removed stays out", async () => {
      const { id, guest: removed, link, member } = await shared("editor");
      await owner.call("DELETE", member);
      const guest = new Visitor(app.url);
      await open(guest, link.url);
      const tab = await Editor.open(guest, id);
      await owner.call("DELETE", `projects/${id}/links/${link.id}?keepMembers=true`);
      await tab.saved();
      expect(tab.closeCodes).toEqual([]);
      expect(await membersOf(id)).toMatchObject([{ role: "owner" }, { role: "editor", linkId: null }]);
      expect(await open(new Visitor(app.url), link.url)).toBe("/link-unavailable");
      expect(await roleOf(removed, id)).toBeUndefined();
    });
  });

  describe("members", () => {
    test("the list tells each one's highest role and its link, and email addresses to the owner alone", async () => {
      const { id, guest, link } = await shared("commenter");
      const tab = await Editor.open(owner, id);
      const { guest: ada } = await owner.invite(id, "viewer");
      await tab.receives({ type: "changed", topic: "members" });
      await signUp(ada, { email: "ada@example.com", name: "Ada" });
      const expiring = await newLink(id, { role: "editor", expiresAt: FAR_OFF });
      await open(ada, expiring.url);

      const person = { id: expect.any(String), name: expect.stringMatching(/^Guest /), guest: true };
      const members = [
        { ...person, role: "owner", linkId: null, expiresAt: null },
        { ...person, role: "commenter", linkId: link.id, expiresAt: null },
        { ...person, name: "Ada", guest: false, role: "editor", linkId: expiring.id, expiresAt: FAR_OFF },
      ];
      expect(await membersOf(id, guest)).toEqual(members);
      expect(await membersOf(id)).toEqual(members.with(2, { ...members[2], email: "ada@example.com" }));
    });

    test("a lower role holds at once, and against every link that there was", async () => {
      const { id, guest, link, member } = await shared("editor");
      const unused = await newLink(id, { role: "editor" });
      const tab = await Editor.open(guest, id);
      await owner.call("PATCH", member, { json: { role: "viewer" } });
      await tab.receives({ type: "access-changed", role: "viewer" });

      for (const { url } of [link, unused]) await open(guest, url);
      expect(await roleOf(guest, id)).toBe("viewer");
      await guest.call("DELETE", `projects/${id}/membership`);
      expect(await roleOf(guest, id)).toBeUndefined();
      await open(guest, link.url);
      expect(await roleOf(guest, id)).toBe("viewer");
      await owner.call("DELETE", `projects/${id}/links/${link.id}`);
      await open(guest, unused.url);
      expect(await roleOf(guest, id)).toBe("viewer");

      await owner.invite(id, "editor", guest);
      expect(await roleOf(guest, id)).toBe("editor");
    });

    test("a link that is opened during a change of role does not undo it", async () => {
      const { id, guest, member } = await shared("editor");
      const links = await Promise.all(Array.from({ length: 8 }, () => newLink(id, { role: "editor" })));
      const change = owner.call("PATCH", member, { json: { role: "viewer" } });
      await Promise.all([change, ...links.map(({ url }) => open(guest, url))]);
      expect(await roleOf(guest, id)).toBe("viewer");
    });

    test("a higher role still ends with the link by which the person came", async () => {
      const { id, guest, link, member } = await shared("viewer");
      await owner.call("PATCH", member, { json: { role: "editor" } });
      await open(guest, link.url);
      expect(await roleOf(guest, id)).toBe("editor");
      await owner.call("DELETE", `projects/${id}/links/${link.id}`);
      expect(await roleOf(guest, id)).toBeUndefined();
    });

    test("someone who is removed is out at once, and only a later link lets them in", async () => {
      const { id, guest, link, member } = await shared("editor");
      const unused = await newLink(id, { role: "editor", password: "right" });
      const tab = await Editor.open(guest, id);
      await owner.call("DELETE", member);
      await tab.receives({ type: "access-changed", role: null });
      expect(await open(guest, link.url)).toBe("/link-unavailable?reason=removed");
      await owner.call("DELETE", `projects/${id}/links/${link.id}`);
      const json = { password: "right" };
      expect(await codeOf(guest.call("POST", unused.url, { json }))).toBe("link-unavailable");
      expect((await guest.json("GET", "projects")).projects).toEqual([]);

      await owner.invite(id, "viewer", guest);
      expect(await open(guest, unused.url)).toBe(`/p/${id}`);
      expect(await roleOf(guest, id)).toBe("viewer");
    });

    test("only a member of this project can be changed, removed or made its owner", async () => {
      const [{ id }, elsewhere] = [await shared("viewer"), await shared("viewer")];
      for (const [userId, code] of [
        [elsewhere.userId, "member-not-found"],
        ["\0", "member-not-found"],
        [(await membersOf(id))[0].id, "member-is-owner"],
      ]) {
        const member = `projects/${id}/members/${encodeURIComponent(userId)}`;
        expect(await codeOf(owner.call("PATCH", member, { json: { role: "editor" } }))).toBe(code);
        expect(await codeOf(owner.call("DELETE", member))).toBe(code);
        expect(await codeOf(owner.call("PUT", `projects/${id}/owner`, { json: { userId } }))).toBe(code);
      }
    });

    test("a transfer leaves the old owner an editor, whatever becomes of the links", async () => {
      const { id, guest, link, userId } = await shared("viewer");
      const [mine, theirs] = [await Editor.open(owner, id), await Editor.open(guest, id)];
      await owner.call("PUT", `projects/${id}/owner`, { json: { userId } });
      await mine.receives({ type: "access-changed", role: "editor" });
      await theirs.receives({ type: "access-changed", role: "owner" });
      await guest.call("DELETE", `projects/${id}/links/${link.id}`);
      expect(await membersOf(id)).toMatchObject([
        { id: userId, role: "owner" },
        { role: "editor", linkId: null },
      ]);
    });

    test("of several transfers at once, one is made and nobody loses their place", async () => {
      const id = await owner.createProject();
      for (let count = 0; count < 4; count++) await owner.invite(id, "viewer");
      const heirs = (await membersOf(id)).slice(1).map((member) => member.id);
      const replies = await Promise.all(
        heirs.map((userId) => owner.call("PUT", `projects/${id}/owner`, { json: { userId } })),
      );
      const statuses = replies.map(({ status }) => status);
      expect(statuses.toSorted()).toEqual([204, 403, 403, 403]);
      const members = await membersOf(id);
      expect(members[0].id).toBe(heirs[statuses.indexOf(204)]);
      expect(members.map(({ role }) => role)).toEqual(["owner", "viewer", "viewer", "viewer", "editor"]);
    });
  });
});
