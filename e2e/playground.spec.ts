import { expectAccessible } from "./support/accessibility";
import { button, openDialog, radio } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const SHOP = `Table users {
  id int [pk]
  email citext [not null, unique]
  token text [default: \`lower(1, 2)\`]
  salt text [default: \`gen_salt('bf')\`]
}

Table orders {
  id int [pk]
  user_id int [not null, ref: > users.id]
}
`;
const BOOT = { timeout: 120_000 };

test("the design runs on a real Postgres, in the playground and in the export dialog", async ({ page }) => {
  test.slow();
  const fetched: string[] = [];
  page.context().on("request", (request) => fetched.push(request.url()));
  const workspace = await WorkspacePage.create(page, SHOP);
  const dialog = page.getByRole("dialog", { name: "Playground" });
  const results = dialog.getByRole("region", { name: "Results" });
  const type = async (sql: string) => {
    await dialog.getByRole("textbox", { name: "SQL" }).focus();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(sql);
  };
  const run = async (sql: string) => {
    await type(sql);
    await page.keyboard.press("ControlOrMeta+Enter");
  };

  await test.step("a join gives rows", async () => {
    expect(fetched.join()).not.toMatch(/\/pglite\/|\.wasm/);
    await button(page.getByRole("banner"), "Check").click();
    await page.getByRole("menuitem", { name: "Playground" }).click();
    await expect(results.getByRole("status")).toContainText("50 rows", BOOT);
    await expect(dialog.locator(".view-lines")).toContainText("JOIN users u");
    await expectAccessible(page, "[role=dialog]");

    await run("SELECT count(*), NULL, '<b>x</b>' FROM orders o JOIN users u ON u.id = o.user_id");
    await expect(results.getByRole("gridcell")).toHaveText(["50", "NULL", "<b>x</b>"]);
  });

  await test.step("an alias's columns are offered, and an error has its place", async () => {
    await type("SELECT 1 FROM users u\nWHERE u");
    await page.keyboard.type(".");
    await expect(dialog.locator(".suggest-widget")).toContainText("email");
    await page.keyboard.press("Escape");
    await page.keyboard.insertText("nope");
    await button(dialog, "Run").click();
    await expect(results.getByRole("alert")).toContainText("column u.nope does not exist");
    await expect(button(results, "Line 2, column 7")).toBeVisible();
  });

  await test.step("Cancel undoes only the run that it stops", async () => {
    await run("DELETE FROM orders WHERE id IN (SELECT id FROM orders LIMIT 8)");
    await expect(results.getByRole("status")).toContainText("8 rows affected");
    await run("SELECT 1");
    await expect(results.getByRole("gridcell")).toHaveText(["1"]);
    await run("DELETE FROM orders; SELECT pg_sleep(600)");
    await button(dialog, "Cancel").click();
    await expect(results).toContainText("The data is as it was before this run.");
    await run("SELECT count(*) FROM orders");
    await expect(results.getByRole("gridcell")).toHaveText(["42"], BOOT);
  });

  await test.step("a rejected statement points at its line", async () => {
    await expect(dialog.getByRole("region", { name: "Rejected by PostgreSQL" })).toContainText(
      "lower(integer",
    );
    await button(dialog, "Line 4").click();
    await expect(workspace.editor.locator("textarea.inputarea")).toBeFocused();
    await expect(workspace.editor.locator(".active-line-number")).toHaveText("4");
  });

  await test.step("the export is tried, as it is and once mended", async () => {
    const exporting = await openDialog(page, "Export");
    await radio(exporting, "PostgreSQL").click();
    await button(exporting, "Line 4").click(BOOT);
    await expect(workspace.editor.locator("textarea.inputarea")).toBeFocused();
    await page.keyboard.press("ControlOrMeta+/");
    await workspace.expectSource(/\/\/ token/);
    await openDialog(page, "Export");
    await expect(exporting.getByText(/^Ran on PostgreSQL \d+/)).toBeVisible(BOOT);
    await page.keyboard.press("Escape");
  });

  await test.step("the query is kept, and the changed design offers a rebuild", async () => {
    await button(page.getByRole("banner"), "Check").click();
    await page.getByRole("menuitem", { name: "Playground" }).click();
    await expect(dialog.locator(".view-lines")).toHaveText("SELECT count(*) FROM orders");
    await expect(button(dialog, "Rebuild now")).toBeVisible();
    await page.keyboard.press("Escape");
    await expect(dialog).toBeHidden();
  });
});
