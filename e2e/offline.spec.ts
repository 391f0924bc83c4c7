import { readFile } from "node:fs/promises";
import { startApp } from "@/test/app-server";
import { startPostgres } from "@/test/postgres-server";
import { isMissing } from "@/test/programs";
import { PASSWORD } from "@/test/server/accounts";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { SHOP } from "./support/shop";
import { WorkspacePage } from "./support/workspace-page";

const NO_SERVER = /WebSocket connection to|Failed to load|Failed to fetch/;

async function addColumn(workspace, name) {
  await workspace.goToLine(3);
  await workspace.page.keyboard.type(`\n${name} int`);
  await expect(workspace.column("users", name)).toHaveText(`${name}int?`);
}

/** The page warns of leaving until its last edit is in storage. */
const stored = (page) =>
  expect
    .poll(() => page.evaluate(() => dispatchEvent(new Event("beforeunload", { cancelable: true }))))
    .toBe(true);

const storedRows = ({ indexedDB }) =>
  indexedDB.flatMap(({ stores }) => stores).flatMap(({ records }) => records);

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFile(await download.path(), "utf8");
}

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("with no server, a project opens from the dashboard with its edits, which are sent later", async ({
    page,
    context,
    app,
    watch,
  }) => {
    watch.allow(NO_SERVER);
    const first = await WorkspacePage.create(page, SHOP);
    const { id } = first;
    const isKept = async (path) => Boolean(await caches.match(path, { ignoreVary: true }));
    for (const path of ["/", `/p/${id}`])
      await expect.poll(() => page.evaluate(isKept, path), { timeout: 120_000 }).toBe(true);
    await (await context.newCDPSession(page)).send("Network.clearBrowserCache");

    const later = await context.newPage();
    await app.kill();
    try {
      await expect(first.saveState).toHaveText("Offline");
      await addColumn(first, "age");
      await stored(page);
      await page.close();

      await later.goto("/");
      await later.getByRole("region", { name: "Unsent edits" }).getByRole("link").click();
      const second = new WorkspacePage(later);
      await expect(second.column("users", "age")).toBeVisible();
      await expect(second.saveState).toHaveText("Offline");
      await addColumn(second, "height");
      await stored(later);
      await later.getByRole("button", { name: "Export" }).click();
      await expect(later.getByRole("dialog")).toBeVisible();
      await later.goto("/");
      await expect(later.getByText("Your edits are saved once the server can be reached.")).toBeVisible();
    } finally {
      await app.restart();
    }
    await later.evaluate(() => dispatchEvent(new Event("online")));
    await expect(later.getByRole("region", { name: "Unsent edits" })).toBeHidden();
    const source = await later.request.get(`/api/v1/projects/${id}/source`, { maxRetries: 2 });
    expect(await source.text()).toContain("  height int\n  age int\n");
  });
});

test("an editor who loses access while offline can download their text until they sign out", async ({
  page,
  context,
  newVisitor,
  createProject,
  watch,
}) => {
  watch.allow(NO_SERVER);
  await page.request.post("/api/auth/sign-up/email", {
    data: { email: "offline@example.com", name: "Grace", password: PASSWORD },
    // Sign-ups are limited by address, and other tests share this one.
    headers: { "x-forwarded-for": "203.0.113.200" },
    maxRetries: 2,
  });
  const owner = await newVisitor();
  const { id } = await createProject(owner, SHOP);
  const call = (method, path, data?) =>
    owner.request.fetch(`/api/v1/projects/${id}/${path}`, { method, data, maxRetries: 2 });
  const workspace = await WorkspacePage.open(
    page,
    (await (await call("POST", "links", { role: "editor" })).json()).url,
  );
  const { person } = await (await page.request.get("/api/v1/access", { maxRetries: 2 })).json();

  await context.setOffline(true);
  await expect(workspace.saveState).toHaveText("Offline");
  await addColumn(workspace, "age");
  await call("PATCH", `members/${person.id}`, { role: "viewer" });
  await context.setOffline(false);
  await expect(workspace.saveState).toHaveText("View only");
  await expect(page.getByText("You can no longer edit this project.")).toBeVisible();
  await expect(workspace.column("users", "email")).toBeVisible();
  await expect(workspace.column("users", "age")).toBeHidden();
  expect(await downloaded(page, page.getByRole("button", { name: "Download the text" }))).toContain(
    "age int",
  );

  await call("DELETE", `members/${person.id}`);
  await expect(workspace.saveState).toHaveText("No access");
  await page.reload();
  expect(await downloaded(page, page.getByRole("button", { name: "Download" }))).toContain("age int");
  await expectAccessible(page);

  await page.goto("/");
  await expect(page.getByText("You no longer have access to this project")).toBeVisible();
  await page.getByRole("button", { name: "Account: Grace" }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await page.getByRole("button", { name: "Discard and sign out" }).click();
  await expect(page.getByRole("link", { name: "Sign up" }).first()).toBeVisible();
  expect((await context.storageState({ indexedDB: true })).origins.flatMap(storedRows)).toEqual([]);
});

test("with Postgres stopped the page says so, and everything is saved once it is back", async ({
  browser,
}) => {
  test.skip(isMissing("postgres"));
  const postgres = await startPostgres();
  const app = await startApp({ env: { DATABASE_URL: postgres.url } });
  const page = await browser.newPage({ baseURL: app.url });
  try {
    const workspace = await WorkspacePage.create(page, SHOP);
    await postgres.shutDown();
    await addColumn(workspace, "age");
    await expect(workspace.saveState).toHaveText("Not saved");

    // A new socket is refused, since the server cannot tell whose it is.
    await page.context().setOffline(true);
    await expect(workspace.saveState).toHaveText("Offline");
    await addColumn(workspace, "height");
    await page.context().setOffline(false);
    await expect(workspace.saveState).toHaveText("Not saved");

    await postgres.startAgain();
    await workspace.saved();
    await app.restart();
    expect(await workspace.source()).toContain("  height int\n  age int\n");
  } finally {
    await page.close();
    await app.stop();
    await postgres.stop();
  }
});
