import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { fileTexts, MAIN_FILE } from "@/lib/project/document";
import { moveAuthorship } from "@/lib/server/history/authorship";
import { claimContributions, readMoment } from "@/lib/server/history/moment";
import { exportVersions, importVersions } from "@/lib/server/history/portable";
import { PrismaClient } from "@/lib/server/store/generated/client";
import { startApp } from "../app-server";
import { startPostgres } from "../postgres-server";
import { isMissing } from "../programs";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

const table = (name: string) => `Table ${name} {\n  id int [pk]\n}\n`;
const minutesAgo = (minutes: number) => new Date(Date.now() - minutes * 60_000);

describe.skipIf(isMissing("postgres"))("two instances on one database", () => {
  let postgres, pool, prisma, app, second;
  beforeAll(async () => {
    postgres = await startPostgres({ settings: { timezone: "Asia/Tokyo" } });
    const env = { DATABASE_URL: postgres.url };
    [app, second] = await Promise.all([startApp({ env }), startApp({ env })]);
    pool = new pg.Pool({ connectionString: postgres.url });
    prisma = new PrismaClient({ adapter: new PrismaPg(pool) });
  });
  afterAll(async () => {
    await Promise.all([app?.stop(), second?.stop(), pool?.end()]);
    await postgres?.stop();
  });

  async function newProject() {
    const me = new Visitor(app.url);
    const projectId = await me.createProject(table("users"));
    const path = `projects/${projectId}/versions`;
    const edit = async (text: string, who = me) => {
      const editor = await Editor.open(who, projectId);
      editor.type(text);
      await editor.saved();
      editor.close();
    };
    return {
      me,
      projectId,
      path,
      edit,
      guest: (await me.invite(projectId, "editor")).guest,
      list: async () => (await me.json("GET", path)).versions,
      age: (data) => prisma.contribution.updateMany({ where: { projectId }, data }),
      waiting: () => prisma.contribution.count({ where: { projectId } }),
    };
  }

  test("take one version when editing pauses or has gone on for long, and none if nothing differs", async () => {
    const [paused, long, undone] = await Promise.all([newProject(), newProject(), newProject()]);
    await paused.edit(table("orders"));
    await paused.edit(table("items"), paused.guest);
    await long.edit("// still typing");
    const editor = await Editor.open(undone.me, undone.projectId);
    editor.type("?", 0);
    fileTexts(editor.doc).get(MAIN_FILE).delete(0, 1);
    await editor.saved();
    await paused.age({ lastAt: minutesAgo(3) });
    await long.age({ firstAt: minutesAgo(11) });
    await undone.age({ lastAt: minutesAgo(3) });

    await expect
      .poll(() => Promise.all([paused, long, undone].map(({ waiting }) => waiting())))
      .toEqual([0, 0, 0]);
    expect(await paused.list()).toMatchObject([
      { reason: "automatic", authors: [{}, {}], summary: { added: { names: ["orders", "items"] } } },
      { reason: "first" },
    ]);
    expect(await long.list()).toHaveLength(2);
    expect(await undone.list()).toHaveLength(1);
  });

  test("requests to both at once make one version", async () => {
    const { me, path, edit, list } = await newProject();
    await edit(table("orders"));
    const take = ({ url }) => me.json("POST", `${url}/api/v1/${path}`, {});
    const taken = await Promise.all([app, second, app, second].map(take));
    expect(new Set(taken.map(({ id }) => id)).size).toBe(1);
    expect(await list()).toHaveLength(2);
  });

  test("whoever edits while a version is being made is left for the next one", async () => {
    const { projectId, guest, edit } = await newProject();
    await edit("// mine");
    await edit("// theirs", guest);
    const { contributors } = await readMoment(pool, projectId);
    await edit("// theirs again", guest);
    await claimContributions(prisma, projectId, contributors);
    const [left, ...others] = await prisma.contribution.findMany({ where: { projectId } });
    expect([left.userId, left.firstAt, others]).toEqual([contributors[1].userId, left.lastAt, []]);
  });

  test("a thinned version's authors and changes go to the next one that is kept", async () => {
    const { me, projectId, path, guest, edit, list } = await newProject();
    await edit(table("orders"), guest);
    const thinned = await me.json("POST", path, {});
    await edit(table("items"));
    const kept = await me.json("POST", path, { name: "Kept" });
    await pool.query(
      `UPDATE "Version" SET "createdAt" = '2020-01-01'::timestamp + ("createdAt" - $2::timestamp) WHERE "projectId" = $1`,
      [projectId, (await list()).at(-1).createdAt],
    );
    await me.json("POST", path, { name: "Today" });

    await expect.poll(list).toHaveLength(3);
    expect((await list())[1]).toMatchObject({
      id: kept.id,
      authors: [...thinned.authors, ...kept.authors],
      summary: { added: { names: ["orders", "items"] } },
    });
  });

  test("a guest's versions go to their account, and an archive's keep all but the ids", async () => {
    const [{ me, projectId, path, guest, edit, list }, target] = await Promise.all([
      newProject(),
      newProject(),
    ]);
    await edit("// mine");
    await edit("// theirs", guest);
    const [account, former] = (await me.json("POST", path, { name: "Both" })).authors;
    await moveAuthorship(prisma, [projectId], former.id, account.id);
    expect((await list())[0].authors).toEqual([account]);

    const exported = await exportVersions(prisma, projectId);
    await prisma.$transaction(async (tx) => {
      await tx.version.deleteMany({ where: { projectId: target.projectId } });
      await importVersions(tx, target.projectId, exported);
    });
    expect(await exportVersions(prisma, target.projectId)).toEqual(exported);
    expect(JSON.stringify(exported.map(({ metadata }) => metadata))).not.toContain(account.id);
  });

  test("a project from before there were versions gets a first one of what it was at the upgrade", async () => {
    const { me, projectId, path, edit, list } = await newProject();
    await edit("// before the upgrade");
    await Promise.all([app.kill(), second.kill()]);
    await prisma.version.deleteMany({ where: { projectId } });
    await prisma.contribution.deleteMany({ where: { projectId } });
    await app.restart();
    await edit("// after it");

    await expect.poll(list).toMatchObject([{ reason: "first", authors: [] }]);
    const { content } = await me.json("GET", `${path}/${(await list())[0].id}`);
    expect(content.files[0].dbml).toBe(`${table("users")}// before the upgrade`);
  });
});
