import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { button, downloadBy, openDialog, radio } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

/** With CROWFOOT_CORPUS set to a folder of real schemas, the job is also done on its Pagila. */
const DUMPS = [
  "e2e/fixtures/cinema.sql",
  join(process.env.CROWFOOT_CORPUS ?? "", "postgres/pagila.sql"),
].filter(existsSync);

async function typeColumn(workspace, table, line) {
  await workspace.click(workspace.header(table));
  await workspace.goToText();
  await workspace.page.keyboard.press("End");
  await workspace.page.keyboard.type(`\n${line}`);
}

for (const dump of DUMPS) {
  test(`${basename(dump)} is imported, edited, exported and shared, and outlives a crash`, async ({
    page,
    app,
    newVisitor,
  }) => {
    await page.goto("/");
    await expect(page.getByText("Your projects will be here")).toBeVisible();
    await page.getByRole("button", { name: /^Import/ }).click();
    await page.getByLabel("Files to import").setInputFiles(dump);
    await page.getByRole("button", { name: /^Import \d+ tables$/ }).click();
    const mine = new WorkspacePage(page);
    await mine.opened();
    await expect(mine.column("film_actor", "film_id")).toBeInViewport();

    await typeColumn(mine, "actor", "nickname text");
    await expect(mine.column("actor", "nickname")).toHaveText("nicknametext?");
    const before = await mine.place("actor");
    await mine.drag(mine.header("actor"), { x: 0, y: -40 });
    await expect.poll(() => mine.place("actor")).not.toBe(before);
    const dragged = await mine.place("actor");

    const exporting = await openDialog(page, "Export");
    const ddl = (await downloadBy(button(exporting, "Download"))).bytes.toString();
    expect(ddl).toMatch(/CREATE TABLE actor \(\n\s+nickname text,/);
    expect(ddl).not.toContain("no part of the schema");
    await radio(exporting, "Prisma").click();
    await expect(exporting.getByRole("region", { name: /^Preview/ })).toContainText("generator");
    expect((await downloadBy(button(exporting, "Download"))).bytes.toString()).toMatch(
      /model Actor \{\n\s+nickname\s+String\?/,
    );
    await button(exporting, "Close").click();

    const sharing = await openDialog(page, "Share");
    await button(sharing, "New link to edit").click();
    const link = await sharing.getByRole("textbox", { name: "Link to edit" }).inputValue();
    await button(sharing, "Close").click();
    const theirs = await WorkspacePage.open(await newVisitor(), link);
    expect(await theirs.place("actor")).toBe(dragged);
    await typeColumn(theirs, "film", "tagline text");
    await expect(mine.column("film", "tagline")).toHaveText("taglinetext?");
    await typeColumn(mine, "actor", "born date");
    await expect(theirs.column("actor", "born")).toHaveText("borndate?");

    // Both leave first, so that only the server can bring the work back.
    for (const workspace of [mine, theirs]) await workspace.saved();
    const address = page.url();
    for (const workspace of [mine, theirs]) await workspace.page.goto("about:blank");
    await app.restart();
    await WorkspacePage.open(page, address);
    for (const [table, column] of [
      ["actor", "nickname"],
      ["actor", "born"],
      ["film", "tagline"],
    ]) {
      await expect(mine.column(table, column)).toBeAttached();
    }
    expect(await mine.place("actor")).toBe(dragged);
  });
}
