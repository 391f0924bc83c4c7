import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { SHOP } from "./support/shop";
import { WorkspacePage } from "./support/workspace-page";

async function invite(host, page, role) {
  const response = await host.page.request.post(`/api/v1/projects/${host.id}/links`, {
    data: { role },
    maxRetries: 2,
  });
  return WorkspacePage.open(page, (await response.json()).url);
}

const faces = ({ page }) => page.getByRole("group", { name: "People here" }).getByRole("button");
const nameOnFace = async (workspace) =>
  (await faces(workspace).getAttribute("aria-label")).replace("Follow ", "");

/** The point of the diagram that is in the middle of the canvas, and how much of the diagram's width is shown. */
const sightOf = ({ diagram }) =>
  diagram.evaluate((element) => {
    const { a: zoom, e, f } = new DOMMatrix(element.querySelector(".react-flow__viewport").style.transform);
    const { clientWidth: width, clientHeight: height } = element;
    return { x: (width / 2 - e) / zoom, y: (height / 2 - f) / zoom, width: width / zoom };
  });

async function expectSameSight(a, b) {
  const difference = async () => {
    const [first, second] = await Promise.all([a, b].map(sightOf));
    return Math.max(...Object.keys(first).map((part) => Math.abs(first[part] - second[part])));
  };
  await expect.poll(difference).toBeLessThan(4);
}

test("two people see each other's pointers, selections, drags and carets", async ({ page, newVisitor }) => {
  const ann = await WorkspacePage.create(page, SHOP);
  await expect(faces(ann)).toHaveCount(0);
  const bob = await invite(ann, await newVisitor(), "editor");
  const name = await nameOnFace(bob);

  await ann.click(ann.column("users", "email"));
  await expect(bob.table("users").locator(".card-outline")).toHaveAttribute("data-row", "1");
  const pointer = bob.page.locator("[data-pointer]");
  await expect(pointer).toHaveText(name);
  const email = await bob.centre(bob.column("users", "email"));
  const distance = async () => {
    const { x, y } = await pointer.boundingBox();
    return Math.hypot(x - email.x, y - email.y);
  };
  await expect.poll(distance).toBeLessThan(6);

  const home = await ann.place("items");
  const lift = async () => {
    const { x, y } = await ann.centre(ann.header("items"));
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 20, y + 140, { steps: 4 });
    await expect.poll(() => ann.place("items")).not.toBe(home);
    const held = await ann.place("items");
    await expect.poll(() => bob.place("items")).toBe(held);
    return held;
  };
  await lift();
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
  await page.keyboard.press("Escape");
  await page.mouse.up();
  await expect.poll(() => bob.place("items")).toBe(home);

  const held = await lift();
  const places = await bob.table("items").evaluateHandle((card) => {
    const seen = new Set([card.style.transform]);
    new MutationObserver(() => seen.add(card.style.transform)).observe(card, { attributes: true });
    return seen;
  });
  await page.mouse.up();
  await expect(bob.table("items")).toHaveCSS("will-change", "auto");
  expect(await places.evaluate((seen) => [...seen])).toEqual([held]);

  await ann.goToLine(3);
  await page.keyboard.press("Shift+Home");
  const [caret, selection] = [bob.editor.locator(".others-caret"), bob.editor.locator(".others-selection")];
  await expect(caret).toHaveText(name);
  await expect(selection).toBeVisible();
  await expect(bob.page.getByRole("img", { name: `${name} is in this file` })).toBeVisible();
  await bob.goToLine(1);
  await bob.page.keyboard.press("Enter");
  const line = bob.editor.locator(".view-line", { hasText: "[pk]" }).first();
  const lineAndCaret = async () => (await line.boundingBox())?.y - (await caret.boundingBox())?.y;
  await ann.expectSource(/buys\.\n\n/);
  await expect.poll(lineAndCaret).toBe(0);
  await expect(caret.locator("span")).toHaveCSS("opacity", "0");
  const at = await bob.centre(caret);
  await bob.page.mouse.move(at.x + 2, at.y);
  await expect(caret.locator("span")).toHaveCSS("opacity", "1");

  await page.close();
  await expect(faces(bob)).toHaveCount(0);
  await expect(
    bob.page.locator("[data-pointer], .card-outline, .others-caret, .others-selection"),
  ).toHaveCount(0);
});

test("a follower sees what the other person sees, in a smaller window, until one of them ends it", async ({
  page,
  newVisitor,
}) => {
  const source = `${SHOP}${"//\n".repeat(100)}DiagramView sales {\n  Tables {\n    orders\n    items\n  }\n}\n`;
  const ann = await WorkspacePage.create(page, source);
  const bob = await invite(ann, await newVisitor({ viewport: { width: 1100, height: 800 } }), "viewer");
  const name = await nameOnFace(bob);
  const pill = bob.page.getByText(`Following ${name}`);
  const follow = async () => {
    await faces(bob).click();
    await expect(pill).toBeVisible();
    await expectSameSight(ann, bob);
  };

  await follow();
  await page.getByRole("button", { name: /^View/ }).click();
  await page.getByRole("menuitemradio", { name: "sales" }).click();
  await bob.expectTables(["orders", "items"]);
  await ann.drawn();
  for (const key of ["+", "ArrowLeft"]) await ann.diagram.press(key);
  await expectSameSight(ann, bob);
  await ann.goToLine("end");
  await expect(bob.editor.locator(".view-line", { hasText: "DiagramView" })).toBeInViewport();
  await expect(pill).toBeVisible();
  await expectAccessible(bob.page);

  await bob.page.keyboard.press("Escape");
  await expect(pill).toBeHidden();
  await follow();
  const middle = await bob.centre(bob.diagram);
  await bob.page.mouse.move(middle.x, middle.y);
  await bob.page.mouse.wheel(0, 200);
  await expect(pill).toBeHidden();

  await follow();
  await page.close();
  await expect(pill).toBeHidden();
});
