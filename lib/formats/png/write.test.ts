import { mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-wasm";
import { expect, onTestFinished, test } from "vitest";
import { HEADER_FONT, ROW_FONT, textWidth, TYPE_FONT } from "@/lib/diagram/metrics";
import { element, FONT_FAMILIES, label } from "@/lib/diagram/svg/markup";
import { schemaOf } from "@/test/diagrams";
import { fontsFor } from "./fonts";
import { packageFile } from "./package-file";
import { writePng } from "./write";

async function draw(text, options = {}, positions = undefined) {
  const { files, diagnostics } = await writePng(schemaOf(text), { options, positions });
  const png = Buffer.from(files[0].content);
  return {
    png,
    size: [png.readUInt32BE(16), png.readUInt32BE(20)],
    codes: diagnostics.map(({ code }) => code),
  };
}

const table = (name) => `Table "${name}" {\nid int\n}\n`;
const apart = (x) =>
  draw(
    table("a") + table("b"),
    {},
    new Map([
      ["table:a", { x: 0, y: 0 }],
      ["table:b", { x, y: 0 }],
    ]),
  );

test("a PNG has the diagram's size times the scale, and its text", async () => {
  const { png, size, codes } = await draw(table("users"));
  expect(png.toString("latin1", 1, 4)).toBe("PNG");
  expect({ size, codes }).toEqual({ size: [520, 284], codes: [] });
  expect((await draw(table("users"), { scale: "1" })).size).toEqual([260, 142]);
  expect((await draw(table("posts"))).png.equals(png)).toBe(false);
});

test("a diagram that is too large is scaled down, then loses its text, then is refused, and says so each time", async () => {
  expect(await apart(20_000)).toMatchObject({ size: [16_384, 115], codes: ["image-scaled-down"] });
  expect((await apart(200_000)).codes).toEqual(["image-without-text"]);
  await expect(apart(1e9)).rejects.toThrow("too far apart");
});

test("computed text widths are those of the real fonts, or a little more", async () => {
  await draw(table("starts resvg"));
  const { fonts } = await fontsFor("");
  for (const font of [HEADER_FONT, ROW_FONT, TYPE_FONT])
    for (const text of ["customer_account_id", "MEMBER_WWW_2024", "ЖурналПлатежей", "διεύθυνση_größe_été"]) {
      const root = {
        xmlns: "http://www.w3.org/2000/svg",
        width: 400,
        height: 40,
        "font-family": FONT_FAMILIES.sans,
      };
      const drawn = new Resvg(element("svg", root, label(text, 0, 20, font, {})), {
        font: { fontBuffers: fonts },
      });
      const { x, width } = drawn.getBBox();
      expect(textWidth(text, font) / (x + width)).toBeGreaterThanOrEqual(0.995);
      expect(textWidth(text, font) / (x + width)).toBeLessThan(1.08);
    }
});

test("an installed font is used for what Inter lacks, past damaged ones, and a missing one is named", async () => {
  const folder = await mkdtemp(join(tmpdir(), "crowfoot-fonts-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, "Damaged.ttf"), "not a font at all, though it is named like one");
  // Unlike Inter, this one has the characters that draw boxes.
  await symlink(
    packageFile("@expo-google-fonts/jetbrains-mono/700Bold/JetBrainsMono_700Bold.ttf"),
    join(folder, "Other.ttf"),
  );
  expect(await fontsFor("é Ж", [folder])).toMatchObject({ fonts: { length: 3 }, diagnostics: [] });
  expect(await fontsFor("╬", [folder, join(folder, "absent")])).toMatchObject({
    fonts: { length: 4 },
    diagnostics: [],
  });
  const { diagnostics } = await fontsFor("用户", [folder]);
  expect(diagnostics).toMatchObject([
    { severity: "loss", message: expect.stringMatching(/用 户.*fonts-noto-cjk/) },
  ]);
});

test("CJK names are drawn as themselves, or else reported", async () => {
  const [one, other] = [await draw(table("用户")), await draw(table("订单"))];
  // Without a font, both are the same two boxes.
  expect(one.codes).toEqual(one.png.equals(other.png) ? ["missing-font"] : []);
});
