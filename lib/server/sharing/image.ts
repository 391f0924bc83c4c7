/** A project's published picture. This runs on a thread of the pool. */
import { readDbml } from "@/lib/dbml/read";
import { HEADER_FONT } from "@/lib/diagram/metrics";
import { PALETTES, type Theme } from "@/lib/diagram/palette";
import { element, FONT_FAMILIES, label } from "@/lib/diagram/svg/markup";
import { drawSchema } from "@/lib/formats/svg/write";
import type { ProjectContent } from "@/lib/project/content";
import { WHOLE_DIAGRAM } from "@/lib/project/document";

export interface Look {
  readonly view: string;
  readonly theme: Theme;
}

function placard(text: string, theme: Theme): string {
  const { canvas, muted } = PALETTES[theme];
  const [width, height] = [360, 120];
  return element(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      "font-family": FONT_FAMILIES.sans,
    },
    element("rect", { width, height, fill: canvas }) +
      label(text, width / 2, height / 2, HEADER_FONT, { fill: muted, "text-anchor": "middle" }),
  );
}

/** Someone may be in the middle of a word, so errors do not stop it. A view that is not there gives nothing. */
export function drawImage(content: ProjectContent, { view, theme }: Look): string | undefined {
  const { schema, diagnostics } = readDbml(content.files.map(({ name, dbml }) => ({ name, text: dbml })));
  const hasErrors = diagnostics.some(({ severity }) => severity === "error");
  if (view !== WHOLE_DIAGRAM && !schema.diagramViews.some(({ name }) => name === view)) return undefined;
  const positions = new Map(
    content.positions.filter((position) => position.view === view).map(({ node, x, y }) => [node, { x, y }]),
  );
  const picture = drawSchema(schema, { options: { view, theme }, positions });
  if (!picture.diagnostics.some(({ code }) => code === "empty-diagram")) return picture.svg;
  if (view !== WHOLE_DIAGRAM) return placard("This view is empty", theme);
  return placard(hasErrors ? "No table can be read just now" : "No tables yet", theme);
}
