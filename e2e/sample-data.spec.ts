import { expectAccessible } from "./support/accessibility";
import { button, downloadBy, radio } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const SCHEMA = `Table users {
  id int [pk]
  email varchar(80) [not null, unique]
}

Table orders {
  id int [pk]
  user_id int [not null, ref: > users.id]
}
`;

test("sample rows are previewed, shaped by counts and a template, and downloaded", async ({ page }) => {
  await WorkspacePage.create(page, SCHEMA);
  await button(page, "Check").click();
  await page.getByRole("menuitem", { name: "Sample data…" }).click();
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("40 rows in 2 tables");
  await dialog.getByLabel("Rows of orders").fill("3");
  await expect(dialog).toContainText("23 rows in 2 tables");
  await expectAccessible(page, "[role=dialog]");

  const chooseTemplate = (column: string) =>
    dialog.getByLabel("Template file").setInputFiles({
      name: "rows.yaml",
      mimeType: "text/yaml",
      buffer: Buffer.from(`tables:\n  users:\n    columns:\n      ${column}: { sequence: "u{n}@shop.test" }`),
    });
  await chooseTemplate("emial");
  await expect(dialog.getByRole("alert")).toContainText(/rows\.yaml:4:7: .*Did you mean "email"/);
  await chooseTemplate("email");
  await expect(dialog).toContainText("u2@shop.test");

  await radio(dialog, "JSON").click();
  const { users, orders } = JSON.parse((await downloadBy(button(dialog, "Download"))).bytes.toString());
  expect(users[0]).toEqual({ id: 1, email: "u1@shop.test" });
  expect(orders).toHaveLength(3);
});
