import { inflateSync } from "node:zlib";
import { expectAccessible } from "./support/accessibility";
import { button, downloadBy, openDialog, pick, radio } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const DBML = `Table users [headercolor: #ff0000] {
  id int [pk]
}

Table "заказы" {
  user_id int [ref: > users.id]
  "名_<b>" text
}

DiagramView people {
  Tables {
    users
  }
}
`;

const textsOf = (svg) => Array.from(svg.toString().matchAll(/<text[^>]*>([^<]*)/g), ([, text]) => text);

/** The picture's size, its top left pixel and how many pixels are pure red, as a browser decodes it. */
function inspectPng(page, bytes) {
  return page.evaluate(async (base64) => {
    const png = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const image = await createImageBitmap(new Blob([png]));
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const red = new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff0000ff).length;
    return { width, height, corner: [...data.slice(0, 4)], red };
  }, bytes.toString("base64"));
}

test("SVG and PNG show the whole diagram, a view or the selection, in the chosen colours", async ({
  page,
}) => {
  const workspace = await WorkspacePage.create(page, DBML);
  await workspace.click(workspace.header("заказы"));
  const dialog = await openDialog(page, "Export");
  const save = async () => (await downloadBy(button(dialog, "Download"))).bytes;
  await radio(dialog, "SVG").click();
  const svg = (await save()).toString();
  expect(textsOf(svg)).toEqual(expect.arrayContaining(["users", "заказы", "名_&lt;b&gt;"]));
  // The Latin and the Cyrillic part of each family.
  const families = Array.from(
    svg.matchAll(/font-family:"([^"]+)"[^}]*base64,d09GMg/g),
    ([, family]) => family,
  );
  expect(families.sort()).toEqual(["Inter", "Inter", "JetBrains Mono", "JetBrains Mono"]);
  await expectAccessible(page, "[role=dialog]");

  await radio(dialog, "PNG").click();
  await radio(dialog, "Dark").click();
  const [width, height] = /width="(\d+)" height="(\d+)"/
    .exec(svg)
    .slice(1)
    .map((length) => 2 * length);
  const png = await inspectPng(page, await save());
  expect(png).toMatchObject({ width, height, corner: [0x0f, 0x11, 0x16, 255] });
  expect(png.red).toBeGreaterThan(20_000);
  await dialog.getByRole("checkbox", { name: "Transparent background" }).click();
  expect((await inspectPng(page, await save())).corner).toEqual([0, 0, 0, 0]);

  await radio(dialog, "SVG").click();
  await pick(page, "What to export", "View: people");
  expect(textsOf(await save())).toEqual(["users", "id", "int"]);
  await pick(page, "What to export", "The selection");
  expect(textsOf(await save())).toEqual(["заказы", "user_id", "int?", "名_&lt;b&gt;", "text?"]);
});

test("a PDF holds its text as text, and names the characters that its fonts lack", async ({ page }) => {
  await WorkspacePage.create(page, DBML);
  const dialog = await openDialog(page, "Export");
  await radio(dialog, "PDF").click();
  await expect(dialog.getByText("fonts lack 1 character, drawn as boxes: 名")).toBeVisible();
  const { name, bytes } = await downloadBy(button(dialog, "Download"));
  expect(name).toBe("test-project.pdf");

  const streams = Array.from(
    bytes.toString("latin1").matchAll(/\nstream\n([^]*?)\nendstream/g),
    ([, stream]) => inflateSync(Buffer.from(stream, "latin1")).toString("latin1"),
  );
  const lengths = Array.from(streams[0].matchAll(/<(\w+)> Tj/g), ([, glyphs]) => glyphs.length / 4);
  const texts = ["users", "id", "int", "заказы", "user_id", "int?", "名_<b>", "text?"];
  expect(lengths).toEqual(texts.map((text) => text.length));
  // Each font maps its glyphs back to characters, which is what makes the text searchable.
  expect(streams.some((stream) => stream.includes("><0437>"))).toBe(true);
});
