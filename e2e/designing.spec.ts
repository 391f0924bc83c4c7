import { expect, test } from "./support/fixtures";
import { SHOP } from "./support/shop";
import { WorkspacePage } from "./support/workspace-page";

const MEMBERS =
  "// Kept.\nTable members {\n  id int [pk]\n}\n\nTable memberships {\n  id int [pk]\n  member_id int // Whose.\n}\n";
const choose = (page, name, role = "menuitem") => page.getByRole(role, { name, exact: true }).click();

test("a schema is designed with the pointer, typing only names", async ({ page }) => {
  const workspace = await WorkspacePage.create(page, "");
  const clickAway = () => page.mouse.click(1400, 130);
  for (const [name, x] of [
    ["authors", 650],
    ["books", 1100],
  ]) {
    await page.mouse.dblclick(x, 260);
    await page.getByRole("textbox", { name: "Table name" }).fill(name);
    await clickAway();
    await expect(workspace.column(name, "id")).toBeVisible();
  }
  await workspace.click(workspace.header("books"));
  await choose(page, "Add column", "button");
  await page.getByRole("textbox", { name: "Column name" }).fill("title");
  await page.getByRole("combobox", { name: "Column type" }).click();
  await choose(page, "varchar(255)", "option");
  await expect(workspace.column("books", "title")).toBeVisible();
  await clickAway();

  await workspace.drag(workspace.column("authors", "id"), workspace.header("books"));
  await expect(workspace.column("books", "author_id")).toHaveAttribute("data-key", "foreign");
  await workspace.drag(workspace.column("books", "title"), { x: 0, y: 32 });
  await expect(workspace.table("books").locator("[data-column]").last()).toContainText("title");
  await workspace.click(workspace.column("books", "title"), { button: "right" });
  await choose(page, "Toggle not null");
  await expect(workspace.column("books", "title")).toHaveText("titlevarchar(255)");
  await workspace.click(workspace.header("authors"), { button: "right" });
  await choose(page, "Colour");
  await choose(page, "Teal");
  await expect(workspace.header("authors")).toHaveCSS("background-color", "rgb(15, 118, 110)");

  await page.keyboard.down("Shift");
  await workspace.click(workspace.header("books"));
  await page.keyboard.up("Shift");
  await choose(page, "Group the tables", "button");
  await page.getByRole("textbox", { name: "Group name" }).fill("library");
  await clickAway();
  await workspace.expectSource(`Table authors [headercolor: #0f766e] {
  id bigint [pk, increment]
}

Table books {
  id bigint [pk, increment]
  author_id bigint
  title varchar(255) [not null]
}

Ref: books.author_id > authors.id

TableGroup library {
  authors
  books
}
`);
});

test("a schema is designed with the keyboard alone", async ({ page }) => {
  const workspace = await WorkspacePage.create(page, "");
  const { keyboard } = page;
  for (const [table, column] of [
    ["authors", "name"],
    ["books", "isbn"],
  ]) {
    await keyboard.type(`t${table}\n${column}`);
    await keyboard.press("Tab");
    await keyboard.type("text\n\n");
    await expect(workspace.column(table, column)).toBeVisible();
  }
  await expect(page.getByText("Selected table books")).toBeAttached();
  await keyboard.type("jju");
  await expect(workspace.column("books", "isbn")).toHaveAttribute("data-key", "unique");
  await keyboard.type("\ncode\n");
  await expect(page.getByText("Selected column code of books")).toBeAttached();
  await keyboard.type("kkrauthors");
  await expect(page.getByRole("option", { selected: true })).toContainText("authors");
  await keyboard.press("Enter");
  await expect(workspace.column("books", "author_id")).toBeVisible();
  await expect(workspace.diagram).toBeFocused();
  await keyboard.type("nShip in May\n");
  await workspace.expectSource(
    /Table authors \{\n {2}id .*\n {2}name text\n\}[^]*code text \[unique\]\n {2}author_id [^]*Ref: books\.author_id > authors\.id[^]*'Ship in May'/,
  );
});

test("a line puts the foreign key on the same side whichever way it is drawn, and is one undo step", async ({
  page,
}) => {
  const workspace = await WorkspacePage.create(page, MEMBERS);
  const ends = [workspace.column("members", "id"), workspace.column("memberships", "member_id")];
  for (const [from, to] of [ends, ends.toReversed()]) {
    await workspace.drag(from, to);
    await workspace.expectSource(`${MEMBERS}\nRef: memberships.member_id > members.id\n`);
    await expect(ends[1]).toHaveAttribute("data-key", "foreign");
    await workspace.undo();
    await workspace.expectSource(MEMBERS);
    await expect(ends[1]).not.toHaveAttribute("data-key");
  }
  await workspace.click(workspace.header("members"), { clickCount: 2 });
  await page.getByRole("textbox", { name: "Table name" }).fill("memberships");
  await page.keyboard.press("Enter");
  await expect(page.locator("[data-sonner-toast]")).toContainText("memberships");
  expect(await workspace.source()).toBe(MEMBERS);
});

test("tables are swept up, aligned, nudged, duplicated and deleted, and paste into another project", async ({
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const workspace = await WorkspacePage.create(page, SHOP);
  const tops = async () =>
    new Set(
      await Promise.all(
        ["users", "items"].map(async (key) => /, (.*)px/.exec(await workspace.place(key))[1]),
      ),
    );
  await workspace.drag(workspace.header("items"), { x: 0, y: 150 });
  await page.keyboard.down("Shift");
  await page.mouse.move(490, 130);
  await page.mouse.down();
  await page.mouse.move(1415, 760, { steps: 3 });
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await expect(page.getByText("4 items selected")).toBeAttached();
  await workspace.viaPalette("Align top");
  await expect.poll(async () => (await tops()).size).toBe(1);
  const [top] = await tops();
  await page.keyboard.press("ArrowDown");
  await expect.poll(tops).toEqual(new Set([String(Number(top) + 8)]));

  await page.keyboard.press("ControlOrMeta+c");
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toContain("Table users");
  await page.keyboard.press("ControlOrMeta+d");
  await expect(workspace.diagram).toHaveAttribute("aria-description", "8 items, 6 lines");
  await expect(workspace.table("users").locator("[data-emphasis=selected]")).toBeHidden();
  await page.keyboard.press("Delete");
  await expect(workspace.diagram).toHaveAttribute("aria-description", "4 items, 3 lines");
  await workspace.saved();
  expect(await workspace.source()).toBe(SHOP);

  await WorkspacePage.create(page, "");
  await workspace.diagram.press("ControlOrMeta+v");
  await workspace.expectSource(SHOP);
  await expect.poll(async () => (await tops()).size).toBe(1);
});
