import { once } from "node:events";
import { createServer } from "node:http";
import { expectAccessible } from "./support/accessibility";
import { button, openDialog, pick } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { SHOP } from "./support/shop";
import { WorkspacePage } from "./support/workspace-page";

const DIALOG = "[role=dialog]";
const WITH_VIEW = `${SHOP}\nDiagramView people {\n  Tables {\n    users\n    countries\n  }\n}\n`;

const showTab = (dialog, name) => dialog.getByRole("tab", { name }).click();

test("a visitor comes by a link with a password, is given another role, and takes the project over", async ({
  page,
  newVisitor,
  watch,
}) => {
  watch.allow(/status of 403 .*\/s\/[0-9a-f]+\)$/);
  await WorkspacePage.create(page, WITH_VIEW);
  const dialog = await openDialog(page, "Share");
  await expect(dialog.getByText("Only you can open it")).toBeVisible();
  // A list inside a dialog takes the keys, and Escape closes it alone.
  await dialog.getByRole("combobox", { name: "Role" }).press("Enter");
  await expect(page.getByRole("option", { selected: true })).toBeFocused();
  await page.keyboard.press("Escape");
  await expect(dialog.getByRole("combobox", { name: "Role" })).toBeFocused();
  await pick(page, "Role", "Can view");
  await pick(page, "Expires", "In a week");
  await dialog.getByLabel("Password").fill("open sesame");
  await button(dialog, "New link to view").click();
  const link = await dialog.getByRole("textbox", { name: "Link to view" }).inputValue();
  await expect(button(dialog, "Copy")).toBeFocused();
  await expect(dialog.getByRole("list", { name: "Links" })).toContainText(/Password.*Until/);
  await expect(dialog.getByText("These links work only on this machine")).toBeVisible();
  await expectAccessible(page, DIALOG);

  const visitor = await newVisitor();
  await visitor.goto(`${link}?view=people`);
  await visitor.getByLabel("Password").fill("open barley");
  await button(visitor, "Open the project").click();
  await expect(visitor.getByRole("main").getByRole("alert")).toHaveText("That is not this link's password.");
  await visitor.getByLabel("Password").fill("open sesame");
  await visitor.keyboard.press("Enter");
  const theirs = new WorkspacePage(visitor);
  await theirs.opened();
  await theirs.expectTables(["users", "countries"]);
  await expect(theirs.saveState).toHaveText("View only");

  await showTab(dialog, "People");
  await pick(page, "Role of Guest", "Can edit");
  await expect(theirs.saveState).toHaveText("Saved");
  await theirs.goToLine("end");
  await visitor.keyboard.insertText("// Now I may write.");
  await theirs.expectSource(/Now I may write/);
  const theirDialog = await openDialog(visitor, "Share");
  await expect(theirDialog).toContainText("You can edit this project. Only the owner makes links");

  const remove = dialog.getByRole("button", { name: "Remove Guest" });
  await remove.click();
  await expect(dialog.getByText("they could still open it as a new guest")).toBeVisible();
  await expectAccessible(page, DIALOG);
  await page.keyboard.press("Enter");
  await expect(remove).toBeFocused();

  await showTab(dialog, "Links");
  await button(dialog, "Revoke").click();
  await dialog.getByRole("checkbox", { name: "Keep the people who came by it" }).check();
  await button(dialog, "Revoke the link").click();
  await expect(dialog.getByText("There are no links")).toBeVisible();
  await expect(theirDialog.getByRole("list", { name: "People" })).not.toContainText("Until");

  // A list that is on its way as a role changes is refused.
  watch.allow(/status of 40[34] .*\/api\/v1\/projects\//);
  await showTab(dialog, "People");
  await dialog.getByRole("button", { name: /^Make .* the owner$/ }).click();
  await button(dialog, "Transfer the project").click();
  await expect(dialog).toContainText("You can edit this project");
  await showTab(theirDialog, "People");
  await theirDialog.getByRole("button", { name: "Remove Guest" }).click();
  await button(theirDialog, "Remove").click();
  await expect(new WorkspacePage(page).saveState).toHaveText("No access");
  await expect(dialog).toBeHidden();
  await page.goto(link);
  await expect(page.getByRole("heading", { name: "This link does not work" })).toBeVisible();
});

test("another site shows the embed and the image, which stay current, and cannot frame the project", async ({
  page,
  newVisitor,
  watch,
}) => {
  const mine = await WorkspacePage.create(page, WITH_VIEW);
  const dialog = await openDialog(page, "Share");
  await showTab(dialog, "Publish");
  const embedding = dialog.getByRole("region", { name: "Embed in a page" });
  await embedding.getByRole("switch").click();
  await pick(page, "View", "people");
  await pick(page, "Theme", "Dark");
  await dialog.getByRole("switch", { name: "Image for a README" }).click();
  const iframe = await dialog.getByRole("textbox", { name: "HTML of the embed" }).inputValue();
  const markdown = await dialog.getByRole("textbox", { name: "Markdown of the image" }).inputValue();
  await expectAccessible(page, DIALOG);

  const html = `<!doctype html><link rel="icon" href="data:,"><body style="height: 300vh">${iframe}
    <img alt="Diagram" src="${/\((.*)\)$/.exec(markdown)![1]}"><iframe name="project" src="${page.url()}"></iframe>`;
  const site = createServer((_request, response) =>
    response.setHeader("Content-Type", "text/html").end(html),
  );
  await once(site.listen(0, "127.0.0.1"), "listening");
  const siteUrl = `http://127.0.0.1:${site.address().port}/`;
  watch.allow(
    new RegExp(`^Request to ${siteUrl}$`),
    /frame-ancestors 'none'/,
    /status of 404 .*(\/embeds\/|chrome-error:)/,
  );
  try {
    const reader = await newVisitor();
    const refusal = reader.waitForEvent("console", (message) => /frame-ancestors/.test(message.text()));
    await reader.goto(siteUrl);
    await refusal;
    expect(await reader.getByAltText("Diagram").evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);

    const frame = reader.frameLocator('iframe[title="Test project"]');
    const tables = frame.getByRole("group", { name: /^Table / });
    await expect(tables).toHaveCount(2);
    await expect(frame.locator("html")).toHaveAttribute("data-theme", "dark");
    await frame.getByRole("button", { name: "View: people" }).click();
    await frame.getByRole("menuitemradio", { name: "Whole diagram" }).click();
    await expect(tables).toHaveCount(4);
    await page.request.put(`/api/v1/projects/${mine.id}/source`, {
      data: WITH_VIEW.replace("email text", "phone text"),
      maxRetries: 2,
    });
    await expect(frame.locator('[data-column="phone"]')).toBeAttached();

    const diagram = frame.getByRole("application", { name: "Diagram" });
    const zoom = frame.getByRole("button", { name: /Zoom to 100%/ });
    await diagram.press("0");
    await expect(zoom).toHaveText("100%");
    await diagram.hover();
    await reader.keyboard.down("Control");
    await reader.mouse.wheel(0, 100);
    await reader.keyboard.up("Control");
    await expect(zoom).not.toHaveText("100%");
    await reader.mouse.wheel(0, 100);
    await expect.poll(() => reader.evaluate(() => scrollY)).toBeGreaterThan(0);
    await reader.evaluate(() => scrollTo(0, 0));
    expect(await reader.context().cookies()).toEqual([]);

    await embedding.getByRole("switch").click();
    await button(embedding, "Turn it off").click();
    await expect(frame.getByRole("heading", { name: "This diagram is not published" })).toBeVisible();
  } finally {
    site.close().closeAllConnections();
  }
});
