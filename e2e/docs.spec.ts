import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { expectAccessible, seriousFindings } from "./support/accessibility";
import { button, openDialog, pick } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const HOSTILE = "<img src=x onerror=alert(1)>";
const MANUAL = `
Project shop {
  Note: '''
    # House rules
    | State | Means |
    |---|---|
    | open | Not paid yet |

    </script><script>alert(1)</script> [run](javascript:alert(1)) ![plan](https://example.com/plan.png)
  '''
}
Enum state {
  open
  paid
}
Table users {
  id int [pk]
  email text [unique, note: 'Where **receipts** go']
}
Table orders {
  id int [pk]
  user_id int [ref: > users.id]
  state state
}
Table "${HOSTILE}" {
  "</td><b>" int [ref: > orders.id, note: '${HOSTILE}']
}
`;

const title = (page) => page.getByRole("heading", { level: 1 });

/** The same for the app and for both kinds of site. It ends on the page of `orders`. */
async function readManual(page) {
  const main = page.getByRole("main");
  await expect(main.getByRole("heading", { name: "House rules" })).toBeVisible();
  await expect(main.getByRole("cell", { name: "Not paid yet" })).toBeVisible();
  await expect(main.getByText("</script><script>alert(1)</script> run plan")).toBeVisible();

  await page.keyboard.press("/");
  await page.keyboard.type("receipts");
  await expect(page.getByRole("navigation").getByRole("status")).toHaveText("1 match");
  await page.keyboard.press("Enter");
  await expect(title(page)).toHaveText("users");
  await expect(page).toHaveURL(/#users\.email$/);

  await main
    .getByRole("figure")
    .getByRole("link", { name: /^orders/ })
    .click();
  await expect(title(page)).toHaveText("orders");
  await expect(main.getByRole("listitem")).toHaveText(["open", "paid"]);
  await main.getByRole("link", { name: `${HOSTILE}.</td><b>`, exact: true }).click();
  await expect(title(page)).toHaveText(HOSTILE);
  await page.getByRole("searchbox").fill("onerror");
  await expect(page.getByRole("navigation").getByRole("link").first()).toContainText(HOSTILE);
  await expect(page.locator(".docs :is(img, script, [onerror], [href^=javascript])")).toHaveCount(0);
  await page.keyboard.press("Escape");

  await page.goBack();
  await expect(title(page)).toHaveText("orders");
  await expect(page.locator("[aria-current=page]")).toHaveText("orders");
}

test("a share link opens on the docs, which follow the project and lead to the diagram", async ({
  page,
  newVisitor,
}) => {
  const owner = await WorkspacePage.create(page, MANUAL);
  await owner.click(owner.header("users"), { button: "right" });
  await page.getByRole("menuitem", { name: "Show in the docs" }).click();
  await expect(title(page)).toHaveText("users");
  // The table is still selected on the canvas behind.
  await page.keyboard.press("Delete");
  const dialog = await openDialog(page, "Share");
  await pick(page, "Role", "Can view");
  await dialog.getByLabel("Password").fill("open sesame");
  await button(dialog, "New link to view").click();
  await expect(dialog.getByRole("checkbox", { name: "Open on the Docs page" })).toBeChecked();
  const link = await dialog.getByRole("textbox", { name: "Link to view" }).inputValue();

  const reader = await newVisitor();
  await reader.goto(link);
  await reader.getByLabel("Password").fill("open sesame");
  await button(reader, "Open the project").click();
  await readManual(reader);
  await expectAccessible(reader);

  await reader.reload();
  await expect(title(reader)).toHaveText("orders");
  const data = MANUAL.replace("state state", "state state\n  coupon text");
  await page.request.put(`/api/v1/projects/${owner.id}/source`, { data });
  await expect(reader.getByRole("cell", { name: "coupon" })).toBeVisible();

  await reader.getByRole("link", { name: "Diagram", exact: true }).click();
  await expect(new WorkspacePage(reader).table("orders")).toBeVisible();
  await expect(reader).toHaveURL(/\?table=orders$/);
  await reader.goBack();
  await expect(title(reader)).toHaveText("orders");
});

for (const pages of ["separate", "single"])
  test(`the site with ${pages} pages works from disk`, async ({ page, watch }, { outputDir }) => {
    // axe fetches each style sheet, which the site's policy forbids.
    watch.allow(/^Connecting to .*site\.css/);
    const reply = await page.request.post(`/api/v1/convert?from=dbml&to=html&pages=${pages}`, {
      data: MANUAL,
      headers: { Accept: "application/json" },
    });
    for (const { name, content } of (await reply.json()).files) {
      await mkdir(dirname(`${outputDir}/${name}`), { recursive: true });
      await writeFile(`${outputDir}/${name}`, content);
    }
    await page.goto(pathToFileURL(`${outputDir}/index.html`).href);
    await readManual(page);
    await page.emulateMedia({ colorScheme: pages === "single" ? "dark" : "light" });
    expect(await seriousFindings(page)).toEqual([]);
  });
