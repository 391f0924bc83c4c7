import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { SHOP } from "./support/shop";
import { WorkspacePage } from "./support/workspace-page";

const panelOf = (page: Page) => page.getByRole("complementary", { name: "Comments" });
const threadOn = (page: Page, subject: string) =>
  panelOf(page).getByRole("article", { name: `Thread on ${subject}`, exact: true });
const badgeOn = (page: Page, subject: string) =>
  page.getByRole("button", { name: `1 thread on ${subject}`, exact: true });

test("two people discuss a column, which is renamed, deleted and brought back", async ({
  page,
  newVisitor,
}) => {
  const owner = await WorkspacePage.create(page, SHOP);
  const link = await page.request.post(`/api/v1/projects/${owner.id}/links`, { data: { role: "commenter" } });
  const other = await newVisitor();
  await other.goto((await link.json()).url);
  const commenter = new WorkspacePage(other);
  await commenter.drawn();

  await commenter.click(commenter.column("users", "email"), { button: "right" });
  await other.getByRole("menuitem", { name: "Add comment" }).click();
  await expect(other.getByRole("textbox", { name: "Comment on column users.email" })).toBeFocused();
  await other.keyboard.insertText("Make it **citext**? <b>Soon</b>");
  await other.keyboard.press("ControlOrMeta+Enter");
  await expect(threadOn(other, "column users.email").locator("strong")).toHaveText("citext");

  await expect(page.getByRole("button", { name: "Comments, 1 open" })).toBeVisible();
  await badgeOn(page, "column users.email").click();
  await expect(threadOn(page, "column users.email")).toContainText("Make it citext? <b>Soon</b>");
  await page.getByRole("textbox", { name: "Reply" }).fill("Agred");
  await panelOf(page).getByRole("button", { name: "Reply" }).click();
  await panelOf(page)
    .getByRole("group", { name: "Comment by" })
    .nth(1)
    .getByRole("button", { name: "Comment actions" })
    .click();
  await page.getByRole("menuitem", { name: "Edit" }).click();
  await page.getByRole("textbox", { name: "Edit the comment" }).fill("Agreed");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(panelOf(other).getByRole("group", { name: "Comment by" }).nth(1)).toContainText(
    /edited\s*Agreed/,
  );
  await expect(panelOf(other).getByRole("button", { name: "Comment actions" })).toHaveCount(1);
  await expectAccessible(page, "aside");

  await panelOf(other).getByRole("radio", { name: "Whole project" }).click();
  await page.request.put(`/api/v1/projects/${owner.id}/source`, { data: SHOP.replace("email", "mail") });
  await expect(badgeOn(other, "column users.mail")).toBeVisible();
  const stored = async () =>
    (await (await page.request.get(`/api/v1/projects/${owner.id}/threads`)).json()).threads;
  await expect.poll(stored).toMatchObject([{ element: { key: "mail" } }]);
  await owner.click(owner.header("users"));
  await owner.diagram.press("Delete");
  await expect(threadOn(other, "deleted column users.mail")).toContainText("On deleted column users.mail");
  await expect(badgeOn(other, "column users.mail")).toBeHidden();
  await owner.undo();

  await threadOn(other, "column users.mail").getByRole("button", { name: "Resolve" }).click();
  await expect(threadOn(other, "column users.mail")).toContainText("Resolved by");
  await expect(panelOf(page).getByRole("radio", { name: "Resolved 1" })).toBeVisible();
  await expect(badgeOn(page, "column users.mail")).toBeHidden();
});

test("a draft outlives a failed post and a reload, and its thread's badge goes with the table", async ({
  page,
  watch,
}) => {
  watch.allow(/ERR_FAILED/);
  const workspace = await WorkspacePage.create(page, SHOP);
  const field = page.getByRole("textbox", { name: "Comment on table orders" });
  await workspace.click(workspace.header("orders"));
  await page.keyboard.press("Shift+C");
  await expect(field).toBeFocused();
  await page.keyboard.insertText("Partition by month?");
  await page.route("**/threads", (route) =>
    route.request().method() === "POST" ? route.abort() : route.fallback(),
  );
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(panelOf(page).getByRole("alert")).toContainText("Your text is kept.");
  await page.unroute("**/threads");

  await page.reload();
  await workspace.opened();
  await workspace.click(workspace.header("orders"));
  await workspace.viaPalette("Add comment");
  await expect(field).toBeFocused();
  await expect(field).toHaveValue("Partition by month?");
  await page.keyboard.press("ControlOrMeta+Enter");

  const badge = badgeOn(page, "table orders");
  const offset = async () => {
    const [a, b] = [await workspace.centre(badge), await workspace.centre(workspace.header("orders"))];
    return [a.x - b.x, a.y - b.y];
  };
  const before = await offset();
  await workspace.drag(workspace.header("orders"), { x: -30, y: 60 });
  await expect.poll(offset).toEqual(before.map((value) => expect.closeTo(value, 0)));

  await panelOf(page).getByRole("button", { name: "Comment actions" }).click();
  await page.getByRole("menuitem", { name: "Delete comment" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect(panelOf(page)).toContainText("No comments yet");
  await expect(badge).toBeHidden();
});
