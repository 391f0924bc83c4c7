/** What earlier releases left behind must open for ever. test/fixtures/README.md tells what the files are. */
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { type App, startApp } from "../app-server";
import { crowfoot } from "../command";
import { copyEmptyCluster } from "../empty-cluster";
import { type PostgresServer, startPostgres } from "../postgres-server";
import { findProgram, isMissing } from "../programs";
import { temporaryFolder } from "../temporary-folder";
import { signIn } from "./accounts";
import { Editor } from "./editor";
import { Visitor } from "./visitor";
import { wholeProject } from "./whole-project";

const fixture = (name: string) => join("test/fixtures", name);
const [PROJECTS, TEAMS] = ["1-projects.json", "2-teams.json"].map((name) =>
  JSON.parse(readFileSync(fixture(name), "utf8")),
);

async function started(env: Record<string, string>): Promise<App> {
  const app = await startApp({ env });
  onTestFinished(() => app.stop());
  return app;
}

const visitorOf = (app: App, cookie = "") => Object.assign(new Visitor(app.url), { cookie });

async function roleOf(visitor: Visitor, id: string) {
  const { role } = await (await visitor.call("GET", `projects/${id}`)).json();
  return role ?? "none";
}

/** Everyone has their role, the links and the trash work, and an edit is saved. */
async function expectInUse(app: App, { project, trashed, cookies, links }) {
  for (const [role, cookie] of Object.entries<string>(cookies))
    expect(await roleOf(visitorOf(app, cookie), project)).toBe(role);
  for (const [role, link] of Object.entries<string>(links)) {
    const newcomer = visitorOf(app);
    await newcomer.call("GET", link);
    expect(await roleOf(newcomer, project)).toBe(role);
  }

  const owner = visitorOf(app, cookies.owner);
  expect((await owner.json("GET", "projects?trash=true")).projects).toMatchObject([{ id: trashed }]);
  await owner.call("POST", `projects/${trashed}/restore`);
  expect(await owner.source(trashed)).toBe("Table lighthouses {\n  id int [pk]\n}\n");

  const editor = await Editor.open(owner, project);
  editor.type("// Years later\n", 0);
  await editor.saved();
  expect(await owner.source(project)).toMatch(/^\/\/ Years later\n\/\/ The ferry/);
}

async function expectTeams(app: App) {
  const { project, account, token, passwordLink, embed, image, members, whole } = TEAMS;
  const owner = visitorOf(app);
  expect((await signIn(owner, account.email, account.password)).status).toBe(200);
  expect(await wholeProject(owner, project)).toMatchObject(whole);
  expect(await owner.json("GET", `projects/${project}/members`)).toMatchObject({ members });

  const script = await visitorOf(app).call("GET", "me", { headers: { authorization: `Bearer ${token}` } });
  expect(await script.json()).toMatchObject({ email: account.email });

  const stranger = visitorOf(app);
  expect(await stranger.json("GET", `embeds/${embed}`)).toMatchObject({ files: whole.files });
  expect(await (await stranger.call("GET", image)).text()).toMatch(/<svg[^]*sailings/);
  const unlock = (password: string) => stranger.call("POST", passwordLink.path, { json: { password } });
  expect((await unlock("a guess")).status).toBe(403);
  await unlock(passwordLink.password);
  expect(await roleOf(stranger, project)).toBe("editor");

  await expectInUse(app, TEAMS);
}

describe.skipIf(isMissing("postgres") || isMissing("psql"))("a dump opens whole", () => {
  let postgres: PostgresServer;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres?.stop());

  async function startedOn(dump: string): Promise<App> {
    const url = await postgres.createDatabase();
    await promisify(execFile)(findProgram("psql")!, [
      "-X",
      "-v",
      "ON_ERROR_STOP=1",
      "-f",
      fixture(dump),
      url,
    ]);
    return started({ DATABASE_URL: url });
  }

  test("from before there were accounts", async () => {
    const app = await startedOn("1-projects.sql");
    expect(await wholeProject(visitorOf(app, PROJECTS.cookies.editor), PROJECTS.project)).toMatchObject(
      PROJECTS.whole,
    );
    await expectInUse(app, PROJECTS);
  });

  test("with accounts, comments and versions", async () => expectTeams(await startedOn("2-teams.sql")));
});

test("a backup and an archive open whole", async () => {
  const dataDir = temporaryFolder();
  await copyEmptyCluster(join(dataDir, "postgres"));
  const restored = await crowfoot(["restore", fixture("2-teams.crowfoot-backup"), "--data-dir", dataDir]);
  expect(restored).toMatchObject({ status: 0, stderr: "" });
  const app = await started({ CROWFOOT_DATA_DIR: dataDir });
  await expectTeams(app);

  const newcomer = visitorOf(app);
  const reply = await newcomer.call("POST", "archives", {
    body: readFileSync(fixture("2-teams.crowfoot.zip")),
  });
  expect(await wholeProject(newcomer, (await reply.json()).id)).toMatchObject(TEAMS.whole);
});
