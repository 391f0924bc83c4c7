import { expose } from "comlink";
import { nodeBoxes } from "@/lib/diagram/geometry";
import { Router } from "@/lib/diagram/routing/router";
import { renderSvg, type SvgOptions } from "@/lib/diagram/svg/render";
import type { Subject } from "./scope";

function render({ scene, positions, routes: known }: Subject, look: Omit<SvgOptions, "routes">) {
  const routes = known ?? new Router().update(scene.edges.values(), nodeBoxes(scene, positions));
  return { ...renderSvg(scene, positions, { ...look, routes }), routes };
}

/** On the page's own thread, a large picture would take seconds. */
function encodePng(bitmap: ImageBitmap): Promise<Blob> {
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext("bitmaprenderer")!.transferFromImageBitmap(bitmap);
  return canvas.convertToBlob({ type: "image/png" });
}

const TASKS = { render, encodePng };
export type DrawingTasks = typeof TASKS;

expose(TASKS);
