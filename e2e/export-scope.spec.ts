import { expectAccessible } from "./support/accessibility";
import { openDialog, pick, radio } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const DBML = `Table users {
  id int [pk]
}

Table orders {
  user_id int [ref: > users.id]
}

Table logs {
  user_id int
}

Ref: logs.user_id > users.id [inactive]

TableGroup audit {
  logs
}
`;

test("an export is narrowed to the selection, its neighbours or a group, whatever the format", async ({
  page,
}) => {
  const workspace = await WorkspacePage.create(page, DBML);
  await workspace.click(workspace.header("orders"));
  const dialog = await openDialog(page, "Export");
  const preview = dialog.getByRole("region", { name: /^Preview/ });
  await expect(dialog).toContainText("1 inactive reference skipped");
  await expect(dialog).not.toContainText("Nothing is lost");

  await pick(page, "What to export", "The selection");
  await expect(dialog).toContainText("1 table ·");
  await expect(preview).not.toContainText("CREATE TABLE users");
  await dialog.getByRole("checkbox", { name: "With neighbouring tables" }).click();
  await expect(dialog).toContainText("Nothing is lost · 2 tables");
  await expect(preview).not.toContainText("logs");

  await pick(page, "What to export", "Group: audit");
  await radio(dialog, "Laravel").press("l");
  await expect(preview).toContainText("T:logs|J:users");
  await expect(preview).not.toContainText("orders");
  await expectAccessible(page, "[role=dialog]");
  await radio(dialog, "SVG").click();
  await expect(dialog).toContainText("2 tables ·");
});
