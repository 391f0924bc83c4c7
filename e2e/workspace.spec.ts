import { benchmarkDbml } from "@/bench/schema";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { SHOP } from "./support/shop";
import { WorkspacePage } from "./support/workspace-page";

async function share(workspace, role) {
  return (
    await workspace.page.request.post(`/api/v1/projects/${workspace.id}/links`, {
      data: { role },
      maxRetries: 2,
    })
  ).json();
}

test("a card shows keys, types and notes as text, and a line meets its column", async ({ page }) => {
  const workspace = await WorkspacePage.create(page, SHOP);
  await expect(workspace.column("users", "id")).toHaveAttribute("data-key", "primary");
  await expect(workspace.column("users", "country_id")).toHaveText("country_idint?");
  const email = await workspace.centre(workspace.column("users", "email"));
  await page.mouse.move(email.x, email.y);
  await expect(page.getByRole("tooltip")).toContainText("Where <b>receipts</b> go");

  const row = await workspace.column("items", "order_id").boundingBox();
  const isToTheRight = (await workspace.centre(workspace.table("orders"))).x > row.x + row.width;
  await page.mouse.click(isToTheRight ? row.x + row.width + 12 : row.x - 12, row.y + row.height / 2);
  await expect(page.getByText("Selected reference items(order_id)>orders(id)")).toBeAttached();
  await expect(workspace.column("orders", "id")).toHaveAttribute("data-lit");
});

test("a table keeps its place through an error and a rename, and one history undoes typing and dragging", async ({
  page,
}) => {
  const workspace = await WorkspacePage.create(page, SHOP);
  const first = await workspace.place("items");
  await workspace.drag(workspace.header("items"), { x: 10, y: 120 });
  await expect.poll(() => workspace.place("items")).not.toBe(first);
  const dragged = await workspace.place("items");

  await workspace.goToLine(17);
  for (const key of ["ArrowLeft", "ArrowLeft", ...Array(5).fill("Backspace")]) await page.keyboard.press(key);
  await expect(workspace.editor.locator(".squiggly-error").first()).toBeAttached();
  await expect(workspace.diagram.getByRole("group", { name: /^Table i/ })).toBeVisible();
  await page.keyboard.type("orders_lines");
  await workspace.expectTables(["users", "countries", "orders", "orders_lines"]);
  expect(await workspace.place("orders_lines")).toBe(dragged);

  // How many steps the typing made depends on its pauses.
  const undo = page.getByRole("button", { name: "Undo" });
  while (await undo.isEnabled()) await workspace.undo();
  await workspace.expectSource(SHOP);
  await expect.poll(() => workspace.place("items")).toBe(first);
});

test("a viewer follows along, cannot type, and is told when the link is revoked", async ({
  page,
  context,
  newVisitor,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const owner = await WorkspacePage.create(page, SHOP);
  const link = await share(owner, "viewer");
  const viewer = await WorkspacePage.open(await newVisitor(), link.url);
  await viewer.goToLine(1);
  await viewer.page.keyboard.type("x");
  await expect(viewer.page.getByText("You can view this project, but not change it.").first()).toBeVisible();
  await expect(viewer.page.getByRole("button", { name: "Add a table" })).toBeHidden();

  await owner.goToLine("end");
  await page.evaluate(() => navigator.clipboard.writeText("Table notes {\r\n  body text [note: '🦉']\r\n}"));
  await page.keyboard.press("ControlOrMeta+v");
  await expect(viewer.table("notes")).toBeAttached();
  await owner.expectSource(`${SHOP}Table notes {\n  body text [note: '🦉']\n}`);

  await page.request.delete(`/api/v1/projects/${owner.id}/links/${link.id}`, { maxRetries: 2 });
  await expect(viewer.page.getByText("You no longer have access")).toBeVisible();
  await expect(viewer.page.getByRole("button", { name: "Download the text" })).toBeVisible();
});

test("edits made while the server is away say so, and are saved once it is back", async ({
  page,
  app,
  watch,
}) => {
  watch.allow(
    /WebSocket connection to/,
    /ERR_CONNECTION_(REFUSED|RESET)|ERR_EMPTY_RESPONSE|Failed to load|Failed to fetch/,
  );
  const workspace = await WorkspacePage.create(page, SHOP);
  await app.kill();
  try {
    await expect(workspace.saveState).toHaveText("Offline");
    await workspace.goToLine(3);
    await page.keyboard.type("\nage int");
    await expect(workspace.column("users", "age")).toHaveText("ageint?");
  } finally {
    await app.restart();
  }
  await workspace.saved();
  expect(await workspace.source()).toContain("  age int\n");
});

test("a schema too large for elements is painted, and its tables are still picked, dragged and edited", async ({
  page,
}) => {
  const workspace = await WorkspacePage.create(page, benchmarkDbml(150));
  await expect(workspace.diagram).toHaveAttribute("aria-description", /^150 items/);
  await workspace.expectTables([]);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    // A blank square of this size packs into under a kilobyte.
    const middle = async () =>
      (await page.screenshot({ clip: { x: 800, y: 320, width: 300, height: 300 } })).length;
    await expect.poll(middle).toBeGreaterThan(5000);
  }
  await workspace.viaPalette("t77");
  await expect(workspace.table("t77")).toBeInViewport();
  const before = await workspace.place("t77");

  // Zooming out keeps the middle of the canvas, and so the table, where it is.
  for (const key of ["2", "-", "-", "-", "-", "-", "-", "Escape"]) await page.keyboard.press(key);
  await workspace.expectTables([]);
  await workspace.drag(workspace.diagram, { x: 60, y: 0 });
  await expect(page.getByText("Selected table t77")).toBeAttached();
  await page.keyboard.press("c");
  await page.getByRole("textbox", { name: "Column name" }).fill("added");
  await page.keyboard.press("Enter");
  await expect(workspace.column("t77", "added")).toBeAttached();
  expect(await workspace.place("t77")).not.toBe(before);
});

test("the workspace has no serious axe finding in either theme", async ({ page }) => {
  const workspace = await WorkspacePage.create(page, `${SHOP}Ref: users.id > nowhere.id\n`);
  await page.getByRole("button", { name: /1 problem/ }).click();
  await page.getByRole("button", { name: "Outline" }).click();
  await page.getByRole("treeitem", { name: "users" }).click();
  await expect(workspace.table("users").locator("[data-emphasis=selected]")).toBeVisible();
  await expectAccessible(page);
  for (const key of ["ControlOrMeta+k", "?"]) {
    await workspace.diagram.press(key);
    await expect(page.getByRole("dialog")).toBeVisible();
    await expectAccessible(page, "[role=dialog]");
    await page.keyboard.press("Escape");
    await expect(page.getByRole("dialog")).toBeHidden();
  }
});

test("a shared diagram is read, panned and pinched on a phone", async ({ page, newVisitor }) => {
  const link = await share(await WorkspacePage.create(page, SHOP), "viewer");
  const phone = await newVisitor({ viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true });
  const workspace = await WorkspacePage.open(phone, link.url);
  await expect(workspace.table("users")).toBeInViewport({ ratio: 0.99 });
  expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  const session = await phone.context().newCDPSession(phone);
  const touch = async (...moments) => {
    for (const [at, touchPoints] of moments.entries()) {
      await session.send("Input.dispatchTouchEvent", { type: at ? "touchMove" : "touchStart", touchPoints });
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  const box = () => workspace.table("users").boundingBox();
  const before = await box();
  const { x, y } = await workspace.centre(workspace.table("users"));
  await touch([{ x, y }], [{ x, y: y + 40 }], [{ x, y: y + 80 }]);
  await expect.poll(async () => (await box()).y).toBeGreaterThan(before.y + 30);
  await touch(
    ...[30, 60, 90].map((apart) => [
      { id: 0, x: 195 - apart, y: 250 },
      { id: 1, x: 195 + apart, y: 250 },
    ]),
  );
  await expect.poll(async () => (await box()).width).toBeGreaterThan(before.width * 1.4);
});
