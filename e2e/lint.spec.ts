import { expectAccessible } from "./support/accessibility";
import { button } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const KEYLESS = ["logs", "events", "Visits"].map((name) => `Table ${name} {\n  line text\n}\n`).join("\n");

test("a finding is marked, badged, fixed and silenced, and rules are turned on and off", async ({ page }) => {
  const workspace = await WorkspacePage.create(page, KEYLESS);
  const markers = workspace.editor.locator(".squiggly-warning");
  const badges = page.getByRole("group", { name: "Lint badges" }).getByRole("button");
  const panel = page.getByRole("complementary", { name: "Problems" });
  await expect(markers).toHaveCount(3);
  await expect(page.getByText("3 tables, 0 references")).toBeVisible();

  await workspace.goToLine(1);
  await expect(
    workspace.editor.locator(".lightBulbWidget, [class*=codicon-gutter-lightbulb]"),
  ).toBeAttached();
  await page.keyboard.press("ControlOrMeta+.");
  await expect(page.locator(".action-widget .focused")).toContainText('Add the primary key "id"');
  await page.keyboard.press("Enter");
  await expect(workspace.column("logs", "id")).toBeAttached();
  await expect(badges).toHaveCount(2);

  await button(page, "1 finding in events").hover();
  await expect(page.getByRole("tooltip")).toContainText('"events"');
  await button(page, "1 finding in events").click();
  await expect(panel).toContainText("missing_primary_key");
  await expect(button(panel, "Silence here")).toBeVisible();
  await expectAccessible(page);
  await button(panel, "Silence here").click();
  await workspace.expectSource(/Table events \[lint_ignore: 'missing_primary_key'\]/);
  await expect(markers).toHaveCount(1);
  await button(panel, "Turn this rule off").click();
  await expect(panel).toContainText("No problems");
  await expect(markers).toHaveCount(0);

  await button(panel, "Lint rules…").click();
  const rule = page.getByRole("dialog").getByRole("listitem", { name: "Table name off the pattern" });
  await rule.getByRole("radio", { name: "Error" }).click();
  await expect(rule).toContainText("1 finding");
  await rule.getByRole("textbox").fill("(");
  await page.keyboard.press("Enter");
  await expect(rule.getByRole("alert")).toContainText("This pattern is not valid");
  await expectAccessible(page, "[role=dialog]");
  await button(page, "Done").click();
  await workspace.expectSource(/missing_primary_key: off\n +table_naming_case: enforce\n/);

  await panel.getByRole("radio", { name: "Rule" }).click();
  await panel.getByRole("button", { name: /^Fix all/ }).click();
  await workspace.expectTables(["logs", "events", "visits"]);
  await expect(badges).toHaveCount(0);
});
