import { expect, test } from "./support/fixtures";
import { SHOP } from "./support/shop";
import { WorkspacePage } from "./support/workspace-page";

const ALL = ["users", "countries", "orders", "items"];

test("the palette finds a note from the editor, and a focus shows neighbours to a depth", async ({
  page,
}) => {
  const workspace = await WorkspacePage.create(page, SHOP);
  const before = await workspace.place("orders");
  await workspace.goToLine(1);
  await workspace.viaPalette("receipts");
  await expect(workspace.column("users", "email")).toHaveAttribute("data-selected");
  await workspace.viaPalette("items");
  await expect(page.getByText("Selected table items")).toBeAttached();
  await page.keyboard.press("f");
  await workspace.expectTables(["items", "orders"]);
  await page.getByRole("button", { name: "More neighbours" }).click();
  await workspace.expectTables(["items", "orders", "users"]);
  await page.getByRole("button", { name: "Leave the focus" }).click();
  await workspace.expectTables(ALL);
  expect(await workspace.place("orders")).toBe(before);
});

test("a join path is lit up, and copied as SQL", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const workspace = await WorkspacePage.create(page, SHOP);
  await workspace.click(workspace.header("items"), { button: "right" });
  await page.getByRole("menuitem", { name: "Find a join path" }).click();
  await page.getByRole("combobox", { name: "To", exact: true }).fill("us");
  await page.getByRole("option", { name: "users" }).click();
  await expect(workspace.column("orders", "user_id")).toHaveAttribute("data-lit");
  await page.getByRole("button", { name: "Copy as SQL" }).click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe(
      "SELECT *\nFROM items\nJOIN orders ON orders.id = items.order_id\nJOIN users ON users.id = orders.user_id;\n",
    );
});

test("a view is made and filled through the text, and the address brings it back", async ({ page }) => {
  const workspace = await WorkspacePage.create(page, SHOP);
  await workspace.click(workspace.header("users"));
  await page.keyboard.type("vpeople\n");
  await workspace.expectTables(["users"]);
  await page.getByRole("treeitem", { name: "countries" }).click();
  await workspace.expectTables(["users", "countries"]);
  await workspace.expectSource(/DiagramView people \{\s+Tables \{\s+users\s+countries\s+\}/);
  await page.getByRole("button", { name: /^Detail/ }).click();
  await page.getByRole("menuitemradio", { name: "Names only" }).click();
  await expect(workspace.column("users", "id")).toBeHidden();
  await workspace.viaPalette("countries");
  await expect(page).toHaveURL(/\?view=people&detail=names&table=countries$/);
  await workspace.saved();

  await WorkspacePage.open(page, page.url());
  await workspace.expectTables(["users", "countries"]);
  await expect(workspace.column("users", "id")).toBeHidden();
  await expect(page.getByText("Selected table countries")).toBeAttached();
  await page.getByRole("button", { name: "View: people" }).click();
  await page.getByRole("menuitem", { name: "Delete the view" }).click();
  await workspace.expectTables(ALL);
  await workspace.expectSource(SHOP);
});

test("a collapsed group moves its tables, and partitions unfold from their parent", async ({ page }) => {
  const script = `CREATE TABLE logs (at int) PARTITION BY RANGE (at);
    CREATE TABLE logs_1 PARTITION OF logs FOR VALUES FROM (0) TO (10);`;
  const logs = await (
    await page.request.post("/api/v1/convert?from=postgres&to=dbml", { data: script, maxRetries: 2 })
  ).text();
  const workspace = await WorkspacePage.create(
    page,
    `${SHOP}TableGroup sales {\n  orders\n  items\n}\n${logs}`,
  );
  const before = await workspace.place("items");
  await workspace.viaPalette("Collapse all groups");
  await workspace.expectTables(["users", "countries", "logs"]);
  const group = workspace.diagram.getByRole("group", { name: "Group sales" });
  await workspace.drag(group, { x: 0, y: 12 });
  await workspace.click(group, { clickCount: 2 });
  await workspace.expectTables([...ALL, "logs"]);
  expect(await workspace.place("items")).not.toBe(before);
  await workspace.click(workspace.table("logs").getByText("1 partition"));
  await workspace.expectTables([...ALL, "logs", "logs_1"]);
});
