import { expectAccessible } from "./support/accessibility";
import { button, openDialog, pick } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const KEYLESS = `Table users {
  id int [pk]
}

Table orders {
  id int [pk]
  user_id int
  buyer int
}

Table items {
  order_id int
}
`;
const RELATIONS =
  "relations:\n  - parentQualifiedColumn: users.id\n    childQualifiedColumns: [orders.buyer]\n";

test("missing references are suggested, added one by one or together, and exported on request", async ({
  page,
}) => {
  const workspace = await WorkspacePage.create(page, KEYLESS);
  const dialog = page.getByRole("dialog");
  const suggestions = dialog.getByRole("list", { name: "Suggestions" }).getByRole("listitem");
  const choose = (text: string) =>
    dialog
      .getByLabel("Relations file")
      .setInputFiles({ name: "relations.yml", mimeType: "text/yaml", buffer: Buffer.from(text) });
  await button(page.getByRole("banner"), "More").click();
  await page.getByRole("menuitem", { name: "Suggest missing references" }).click();
  await expect(suggestions).toHaveText([/orders.user_id.*users.id/, /items.order_id.*orders.id/]);
  await expectAccessible(page, "[role=dialog]");
  await button(dialog, "Add the reference from orders.user_id").click();
  await expect(button(dialog, "Add the reference from items.order_id")).toBeFocused();
  await workspace.expectSource(/Ref: orders.user_id > users.id \[inactive\]/);

  await choose("relation: []");
  await expect(dialog).toContainText('relations.yml:1:11: "relation" is not a setting here.');
  await choose(RELATIONS);
  await expect(suggestions).toHaveText([/orders.buyer.*users.id/]);
  await dialog.getByRole("checkbox", { name: "Add as real foreign keys instead" }).check();
  await button(dialog, "Add it").click();
  await expect(dialog).toBeHidden();
  await workspace.expectSource(/Ref: orders.buyer > users.id\n/);

  await openDialog(page, "Export");
  await expect(dialog).toContainText("FOREIGN KEY (buyer)");
  await expect(dialog).not.toContainText("FOREIGN KEY (user_id)");
  await pick(page, "Inactive references", "include");
  await expect(dialog).toContainText("FOREIGN KEY (user_id)");
});
