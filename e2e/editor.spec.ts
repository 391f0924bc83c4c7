import { expect, test } from "./support/fixtures";
import { SHOP } from "./support/shop";
import { WorkspacePage } from "./support/workspace-page";

const suggestion = (page) => page.locator(".suggest-widget.visible .monaco-list-row.focused");
const cursorLine = (workspace) => workspace.editor.locator(".active-line-number");

test("what is typed stays as typed, and Tab takes a suggestion", async ({ page }) => {
  const workspace = await WorkspacePage.create(page, "");
  await workspace.goToLine(1);
  await page.keyboard.type("Table users {\nid int [pk]\ncode char");
  await expect(suggestion(page)).toContainText("char");
  await page.keyboard.type("\n}\nTable posts {\nuser_id int [ref: > us");
  await expect(suggestion(page)).toContainText("users");
  await page.keyboard.press("Tab");
  await expect(suggestion(page)).toHaveText(/^id/);
  await page.keyboard.press("Tab");
  await page.keyboard.type("]\n}");
  // Monaco indents and closes brackets only on lines that it has had time to colour. The words are the same either way.
  await expect
    .poll(async () => (await workspace.source()).replace(/^ +/gm, ""))
    .toBe("Table users {\nid int [pk]\ncode char\n}\nTable posts {\nuser_id int [ref: > users.id]\n}");
  await expect(workspace.diagram).toHaveAttribute("aria-description", "2 items, 1 line");
});

test("the cursor selects its column, a column leads to its line, and Escape leaves for the diagram", async ({
  page,
}) => {
  const workspace = await WorkspacePage.create(page, SHOP);
  await workspace.goToLine(3);
  await expect(workspace.column("users", "id")).toHaveAttribute("data-selected");
  await page.keyboard.press("Escape");
  await expect(workspace.diagram).toBeFocused();
  await workspace.click(workspace.column("orders", "user_id"));
  await expect(cursorLine(workspace)).toHaveText("14");
  await expect(workspace.editor.locator(".codicon-folding-expanded")).toHaveCount(4);

  await workspace.goToLine(4);
  for (const key of ["Home", "ControlOrMeta+Shift+o"]) await page.keyboard.press(key);
  await expect(page.locator(".quick-input-list")).toContainText("countries");
});

test("a hover shows a note as text", async ({ page }) => {
  const workspace = await WorkspacePage.create(page, SHOP);
  await workspace.goToLine(4);
  for (const key of ["Home", "ArrowRight", "ControlOrMeta+i"]) await page.keyboard.press(key);
  await expect(page.locator(".monaco-hover:not(.hidden)")).toContainText("Where <b>receipts</b> go");
});

test("a definition and a rename reach across files, and one undo takes the rename back", async ({ page }) => {
  const workspace = await WorkspacePage.create(page, SHOP);
  await page.getByRole("button", { name: "New file" }).click();
  await page.getByRole("textbox", { name: "Name", exact: true }).fill("extra");
  await page.keyboard.press("Enter");
  await expect(workspace.editor).toHaveClass(/\bfocused\b/);
  await expect(page.getByRole("button", { name: "extra.dbml" })).toHaveAttribute("aria-current", "true");
  await page.keyboard.insertText("Ref: items.id > users.id");
  await expect(workspace.diagram).toHaveAttribute("aria-description", "4 items, 4 lines");
  for (let left = 0; left < 5; left++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("F12");
  await expect(page.getByRole("button", { name: "main.dbml" })).toHaveAttribute("aria-current", "true");
  await expect(cursorLine(workspace)).toHaveText("2");
  await expect(workspace.editor).toHaveClass(/\bfocused\b/);

  await page.keyboard.press("F2");
  await expect(page.locator(".rename-input")).toBeFocused();
  await page.locator(".rename-input").fill("people");
  await page.keyboard.press("Enter");
  await workspace.expectSource(SHOP.replaceAll("users", "people"));
  await expect(page.getByText("4 tables, 4 references")).toBeVisible();
  await workspace.undo();
  await workspace.expectSource(SHOP);
  await workspace.expectTables(["users", "countries", "orders", "items"]);
  await expect(page.getByText("4 tables, 4 references")).toBeVisible();
});

test("a problem is fixed from the keyboard or the problems bar, and the text is formatted", async ({
  page,
}) => {
  const workspace = await WorkspacePage.create(
    page,
    "Table a{\nid int [uniqe]   // key\n}\nRef: a.id > b.id\n",
  );
  await workspace.goToLine(2);
  for (const key of ["Home", ...Array(10).fill("ArrowRight")]) await page.keyboard.press(key);
  await expect(workspace.editor.locator(".lightBulbWidget, .codicon-gutter-lightbulb")).toBeAttached();
  await page.keyboard.press("ControlOrMeta+.");
  await expect(page.locator(".action-widget .focused")).toContainText('Change to "unique"');
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: /1 problem/ }).click();
  await page.getByRole("button", { name: 'Create the table "b"' }).click();
  await workspace.expectTables(["a", "b"]);
  await page.getByRole("button", { name: "Format the text" }).click();
  await workspace.expectSource(
    "Table a {\n  id int [unique] // key\n}\n\nRef: a.id > b.id\n\nTable b {\n  id int [pk]\n}\n",
  );
});
