import { placeMissing } from "@/lib/diagram/layout/place";
import { buildScene } from "@/lib/diagram/scene";
import { DETAILS } from "@/lib/diagram/scene-types";
import { type Picture, renderSvg, type SvgOptions } from "@/lib/diagram/svg/render";
import { type Diagnostic, InputError } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import type { WriteOptions, WriteResult } from "../format";

function checkView({ diagramViews }: Schema, view: string): void {
  if (diagramViews.some(({ name }) => name === view)) return;
  const known = diagramViews.map(({ name }) => `"${name}"`).join(", ");
  const advice = known ? `Choose one of ${known}.` : "This schema has none, so leave the option out.";
  throw new InputError("unknown-view", `There is no diagram view named "${view}". ${advice}`);
}

/** Nodes stand at their given positions, and the rest are laid out. */
export function drawSchema(
  schema: Schema,
  { options, positions = new Map() }: WriteOptions,
  isReadable?: SvgOptions["isReadable"],
): Picture & { diagnostics: Diagnostic[] } {
  const view = options.view || undefined;
  if (view) checkView(schema, view);
  const scene = buildScene(schema, { view, detail: DETAILS.find((detail) => detail === options.detail) });
  const picture = renderSvg(scene, new Map([...positions, ...placeMissing(scene, positions)]), {
    theme: options.theme === "dark" ? "dark" : "light",
    transparent: options.background === "transparent",
    isReadable,
  });
  const message = `The picture is empty: ${view ? `the view "${view}"` : "the schema"} has no tables or sticky notes.`;
  return {
    ...picture,
    diagnostics: scene.nodes.size > 0 ? [] : [{ severity: "warning", code: "empty-diagram", message }],
  };
}

export function writeSvg(schema: Schema, options: WriteOptions): WriteResult {
  const { svg, diagnostics } = drawSchema(schema, options);
  return { files: [{ name: "diagram.svg", content: svg }], diagnostics };
}
