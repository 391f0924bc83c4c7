import { button, downloadBy, drop, openDialog, radio } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const table = (name: string, x: number, y: number) => ({
  id: name,
  name,
  x,
  y,
  color: "#32c9b0",
  fields: [
    { id: 0, name: "id", type: "INT", primary: true },
    { id: 1, name: "keeper_id", type: "INT" },
  ],
});
const diagram = (...tables: object[]) =>
  Buffer.from(
    JSON.stringify({
      tables,
      relationships: [{ startTableId: "pens", startFieldId: 1, endTableId: "keepers", endFieldId: 0 }],
      subjectAreas: [{ name: "Staff", x: 650, y: 250, width: 400, height: 300, color: "#ff4f81" }],
      notes: [{ title: "Rule", content: "Feed at noon", x: 100, y: 400 }],
    }),
  );
const ZOO = [table("keepers", 700, 320), table("pens", 100, 40)];

test("a drawDB diagram keeps its places in a new project, a merge, a replacement and an export", async ({
  page,
}) => {
  const workspace = new WorkspacePage(page);
  const exported = async () => {
    const reply = await page.request.get(`/api/v1/projects/${workspace.id}/export?to=drawdb`);
    return placesIn(await reply.text());
  };
  const placesIn = (text: string) =>
    JSON.parse(text).tables.map((it: ReturnType<typeof table>) => `${it.name} ${it.x} ${it.y}`);
  const bringIn = async (mode: string, action: RegExp, ...tables: object[]) => {
    const dialog = await openDialog(page, "Import");
    await drop(page, "zoo.json", diagram(...tables));
    await radio(dialog, mode).click();
    await dialog.getByRole("button", { name: action }).click();
    await expect(dialog).toBeHidden();
  };
  const first = ["keepers 700 320", "pens 100 40"];

  await page.goto("/");
  await page.getByRole("button", { name: /^Import/ }).click();
  await expect(page.getByRole("dialog")).toBeVisible();
  await drop(page, "zoo.ddb", diagram(...ZOO));
  await button(page, "Import 2 tables").click();
  await page.waitForURL(({ pathname }) => pathname !== "/");
  await workspace.opened();
  expect(await exported()).toEqual(first);

  await bringIn("Merge", /^Import 1 table/, ...ZOO, table("meals", 1200, -100));
  await expect.poll(exported).toEqual([...first, "meals 1200 -100"]);
  await bringIn("Replace", /^Replace with/, ZOO[0]!, table("pens", -300, 0));
  await expect.poll(exported).toEqual([first[0], "pens -300 0"]);
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(exported).toEqual([...first, "meals 1200 -100"]);

  const dialog = await openDialog(page, "Export");
  await dialog.getByText("drawDB", { exact: true }).click();
  const { bytes } = await downloadBy(dialog.getByRole("button", { name: /^Download/ }));
  expect(placesIn(bytes.toString())).toEqual([...first, "meals 1200 -100"]);
});
