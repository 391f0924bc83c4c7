import { expectAccessible } from "./support/accessibility";
import { button, savedSource } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const SHOPS = `Table stores {
  id int [pk]
  manager_id int [not null, ref: > staff.id]
}

Table staff {
  id int [pk]
  store_id int [not null, ref: > stores.id]
}
`;

test("a cycle's fix is copied as SQL, applied to the text, and undone in one step", async ({
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const workspace = await WorkspacePage.create(page, SHOPS);
  const panel = page.getByRole("complementary", { name: "Cycles" });
  await workspace.viaPalette("Cycles");
  await expect(panel.getByRole("status")).toHaveText("1 cycle; 1 makes inserts impossible.");
  await panel.getByRole("button", { name: /stores → staff → stores/ }).click();
  await expectAccessible(page, "aside");

  const fix = panel.getByRole("group", { name: "Move stores.manager_id to a junction table" });
  await button(fix, "Copy SQL").click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toContain("CREATE TABLE stores_manager");
  await button(fix, "Apply").click();
  await expect(panel.getByRole("heading", { name: "No cycles" })).toBeVisible();

  await workspace.viaPalette("Undo");
  await expect(panel.getByRole("status")).toHaveText("1 cycle; 1 makes inserts impossible.");
  await expect.poll(() => savedSource(page)).toBe(SHOPS);
});
