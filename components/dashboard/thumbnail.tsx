import { Sketch } from "@/components/ui/sketch";
import { readDbml } from "@/lib/dbml/read";
import { nodeBoxes } from "@/lib/diagram/geometry";
import { layoutScene } from "@/lib/diagram/layout/layout";
import { Router } from "@/lib/diagram/routing/router";
import { buildScene } from "@/lib/diagram/scene";
import { MAIN_FILE } from "@/lib/project/document";

const PAGE_COLORS = {
  surface: "var(--surface)",
  lineStrong: "var(--line-strong)",
  edge: "var(--edge)",
  sticky: "var(--sticky)",
};

/** It is made on the server, and the browser gets only the drawing. */
export function thumbnailOf(dbml: string) {
  const scene = buildScene(readDbml([{ name: MAIN_FILE, text: dbml }]).schema, {});
  const positions = layoutScene(scene);
  const routes = new Router().update(scene.edges.values(), nodeBoxes(scene, positions));
  return (
    <Sketch scene={scene} positions={positions} routes={routes} colors={PAGE_COLORS} className="size-full" />
  );
}
