import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const SHOP = `Enum status {
  open
  paid
}

Table users {
  id serial [pk]
  email text // the login
}

Table orders {
  id serial [pk]
  state status [default: 'open']
}
`;

async function inspect(workspace: WorkspacePage, table: string) {
  await workspace.click(workspace.header(table));
  await expect(field(workspace.page, "Table name")).toHaveValue(table);
}

async function openInspector(workspace: WorkspacePage) {
  await workspace.page.getByRole("button", { name: /inspector/i }).click();
  await expect(workspace.page.getByRole("region", { name: "Enums" })).toBeVisible();
  return workspace;
}

const field = (page: Page, name: string) =>
  page.locator("[data-inspector]").getByLabel(name, { exact: true });
const button = (page: Page, name: string | RegExp) =>
  page.locator("[data-inspector]").getByRole("button", { name });

async function enter(page: Page, name: string, text: string) {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
}

test("a table is changed field by field, and the focus stays through a rename", async ({ page }) => {
  const workspace = await openInspector(await WorkspacePage.create(page, SHOP));
  await inspect(workspace, "users");
  await enter(page, "Table name", "people");
  await workspace.expectTables(["orders", "people"]);
  await expect(field(page, "Table name")).toBeFocused();

  await button(page, /^email/).click();
  // Leaving the field commits it, and the click is about the new name.
  await field(page, "Column name").fill("login");
  await page.getByRole("checkbox", { name: "Not null" }).click();
  await enter(page, "Column type", "varchar(80)");
  await enter(page, "Add a column", "created_at");
  await enter(page, "Add an index", "lower(login)");
  await workspace.expectSource(
    SHOP.replace("users", "people").replace(
      "email text // the login\n",
      "login varchar(80) [not null] // the login\n  created_at timestamptz\n\n  indexes {\n    `lower(login)`\n  }\n",
    ),
  );
  await expectAccessible(page, "[data-inspector]");
});

test("a refusal shows at its field, Escape reverts, and a draft is kept when the selection moves on", async ({
  page,
}) => {
  const workspace = await openInspector(await WorkspacePage.create(page, SHOP));
  await inspect(workspace, "users");
  await enter(page, "Table name", "orders");
  await expect(field(page, "Table name")).toHaveAccessibleDescription(/already a table named "orders"/);
  await page.keyboard.press("Escape");
  await expect(field(page, "Table name")).toHaveValue("users");

  await field(page, "Table note").fill("Who buys");
  await inspect(workspace, "orders");
  await expect(field(page, "Table note")).toHaveValue("");
  await workspace.expectSource(SHOP.replace("login\n", "login\n\n  Note: 'Who buys'\n"));
});

test("a reference is made by typing its other end, and then changed", async ({ page }) => {
  const workspace = await openInspector(await WorkspacePage.create(page, SHOP));
  await inspect(workspace, "orders");
  await button(page, "Add a reference").click();
  await page.getByRole("dialog").getByRole("combobox").fill("use");
  await expect(page.getByRole("option", { name: "users id", selected: true })).toBeVisible();
  await expectAccessible(page, "[role=dialog]");
  await page.keyboard.press("Enter");
  await field(page, "On delete").click();
  await page.getByRole("option", { name: "Cascade" }).click();
  await workspace.expectSource(
    / {2}user_id integer\n}\n\nRef: orders.user_id > users.id \[delete: cascade\]\n$/,
  );

  await button(page, "Reverse the reference").press("Enter");
  await expect(button(page, /^From users/)).toBeVisible();
  await expect(button(page, "Reverse the reference")).toBeFocused();
});

test("an enum's value is renamed with the defaults that use it", async ({ page }) => {
  const workspace = await openInspector(await WorkspacePage.create(page, SHOP));
  await button(page, /^status/).click();
  await enter(page, "Value 1", "in cart");
  await enter(page, "Add a value", "sent");
  await workspace.expectSource(
    SHOP.replace("open\n  paid", '"in cart"\n  paid\n  sent').replace("'open'", "'in cart'"),
  );
});

test("a viewer reads it all, follows the owner's changes, and can change nothing", async ({
  page,
  newVisitor,
}) => {
  const owner = await openInspector(await WorkspacePage.create(page, SHOP));
  const link = await page.request.post(`/api/v1/projects/${owner.id}/links`, { data: { role: "viewer" } });
  const viewer = await openInspector(await WorkspacePage.open(await newVisitor(), (await link.json()).url));
  await inspect(viewer, "users");
  await inspect(owner, "users");
  await enter(page, "Table note", "Who buys");
  await expect(field(viewer.page, "Table note")).toHaveValue("Who buys");

  await button(viewer.page, /^email/).click();
  await expect(field(viewer.page, "Column type")).toHaveValue("text");
  await expect(viewer.page.locator("[data-inspector] :is(input, textarea):read-write")).toHaveCount(0);
  await expect(button(viewer.page, /Delete|Add|Move/)).toHaveCount(0);
  await expect(viewer.page.getByRole("checkbox", { name: "Unique" })).toBeDisabled();
});
