import { mkdir, writeFile } from "node:fs/promises";
import { strFromU8, unzipSync } from "fflate";
import { TEMPLATES } from "@/lib/templates/templates";
import { expectAccessible } from "./support/accessibility";
import { button, radio, savedSource } from "./support/dialogs";
import { expect, test } from "./support/fixtures";

const listed = (page) => page.getByRole("list", { name: "Projects" }).getByRole("link");

async function chooseAction(page, project, action) {
  await button(page, `Actions for ${project}`).click();
  await page.getByRole("menuitem", { name: action }).click();
}

test("a first visit, on a phone too, leads to a project made from a template", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto("/");
  await expect(page.getByText("Your projects will be here")).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await expectAccessible(page);

  await page.getByRole("button", { name: TEMPLATES[0].name }).click();
  expect(await savedSource(page)).toBe(TEMPLATES[0].dbml);
});

test("projects are found, renamed, duplicated, deleted and brought back", async ({ page, createProject }) => {
  await createProject(page, "Table a {\n  id int\n}\n", "Café <b>orders</b>");
  await createProject(page, "", "Library");
  await page.goto("/");
  await expect(listed(page)).toHaveCount(2);
  await expectAccessible(page);

  await page.keyboard.press("/");
  await page.keyboard.type("ORD cafe");
  await expect(listed(page)).toHaveText(["Café <b>orders</b>"]);
  await page.getByRole("searchbox").clear();

  await chooseAction(page, "Library", "Rename");
  await expect(page.getByRole("textbox", { name: "Name" })).toBeFocused();
  await page.keyboard.type("Books");
  await page.keyboard.press("Enter");
  await chooseAction(page, "Books", "Duplicate");
  await expect(listed(page)).toHaveCount(3);

  await chooseAction(page, "Books (copy)", "Move to the trash");
  await expect(listed(page)).toHaveCount(2);
  await button(page, "Undo").click();
  await expect(listed(page)).toHaveCount(3);
  await chooseAction(page, "Books (copy)", "Move to the trash");
  await expect(listed(page)).toHaveCount(2);
  await chooseAction(page, "Books", "Move to the trash");
  await expect(listed(page)).toHaveCount(1);

  await radio(page, "Trash").click();
  await button(page, "Restore Books").click();
  await button(page, "Delete Books (copy) for good").click();
  await button(page.getByRole("dialog"), "Delete for good").click();
  await expect(page.getByText("The trash is empty")).toBeVisible();
  await page.reload();
  await page.getByRole("searchbox").fill("books");
  await expect(listed(page)).toHaveText(["Books"]);
});

test("a shared project can be copied and left, and a failed list recovers", async ({
  page,
  newVisitor,
  createProject,
  watch,
}) => {
  watch.allow(/ERR_FAILED.*\/api\/v1\/projects/);
  const owner = await newVisitor();
  const { id } = await createProject(owner, "", "Theirs");
  const link = await owner.request.post(`/api/v1/projects/${id}/links`, { data: { role: "viewer" } });
  await page.request.get((await link.json()).url, { maxRedirects: 0 });

  let isDown = true;
  await page.route(/\/api\/v1\/projects/, (route) => (isDown ? route.abort() : route.continue()));
  await page.goto("/");
  await expect(page.getByText("Crowfoot's server cannot be reached")).toBeVisible();
  isDown = false;
  await page.evaluate(() => window.dispatchEvent(new Event("online")));

  await expect(page.getByText("Shared with you · Can view")).toBeVisible();
  await chooseAction(page, "Theirs", "Make my own copy");
  await expect(listed(page)).toHaveCount(2);
  await chooseAction(page, "Theirs", "Leave");
  await button(page.getByRole("dialog"), "Leave").click();
  await expect(listed(page)).toHaveText(["Theirs (copy)"]);
});

test("a folder of DBML dropped on the page keeps its files and comments", async ({ page }, testInfo) => {
  const folder = testInfo.outputPath("library");
  const files = {
    "main.dbml": "// The entry\nTable books {\n  id int [pk]\n}\n",
    "parts/loans.dbml": "Table loans {\n  book_id int [ref: > books.id] // who has it\n}\n",
  };
  await mkdir(`${folder}/parts`, { recursive: true });
  for (const [name, text] of Object.entries({ ...files, "README.md": "# Not a schema" }))
    await writeFile(`${folder}/${name}`, text);
  await page.goto("/");
  await expect(page.getByText("Your projects will be here")).toBeVisible();

  // Only the browser itself can make a drop that holds a folder.
  const browser = await page.context().newCDPSession(page);
  const drag = { x: 700, y: 500, data: { items: [], files: [folder], dragOperationsMask: 1 } };
  await browser.send("Input.dispatchDragEvent", { type: "dragEnter", ...drag });
  await browser.send("Input.dispatchDragEvent", { type: "dragOver", ...drag });
  await expect(page.getByText("Drop to import")).toBeVisible();
  await browser.send("Input.dispatchDragEvent", { type: "drop", ...drag });
  await button(page, "Import 2 tables").click();

  expect(await savedSource(page)).toBe(files["main.dbml"]);
  const { projects } = await (await page.request.get("/api/v1/projects")).json();
  expect(projects).toMatchObject([{ name: "library" }]);
  const archive = await page.request.get(`/api/v1/projects/${projects[0].id}/export?to=dbml`);
  expect(strFromU8(unzipSync(await archive.body())["parts/loans.dbml"])).toBe(files["parts/loans.dbml"]);
});
