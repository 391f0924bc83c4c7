import { wrap } from "comlink";
import type { Picture, SvgOptions } from "@/lib/diagram/svg/render";
import type { Render } from "./drawing-worker";
import { fontRules } from "./font-rules";
import type { Subject } from "./scope";

export interface Drawing extends Picture, Required<Subject> {
  /** CSS that holds the fonts which the text needs. */
  readonly fonts: string;
}

/** Routes and draws in a worker of its own, which ends as soon as the picture is no longer wanted. */
export async function draw(
  subject: Subject,
  look: Omit<SvgOptions, "routes">,
  signal: AbortSignal,
): Promise<Drawing> {
  signal.throwIfAborted();
  const worker = new Worker(new URL("./drawing-worker.ts", import.meta.url), { type: "module" });
  const picture = await new Promise<ReturnType<Render>>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = () =>
      reject(new Error("The code that draws could not be loaded. Check the connection."));
    wrap<Render>(worker)(subject, look).then(resolve, reject);
  }).finally(() => worker.terminate());
  return { ...subject, ...picture, fonts: await fontRules(picture.svg) };
}

/** An SVG that is opened as an image can load nothing, so its fonts go inside it. */
export function withFonts(svg: string, fonts: string): Blob {
  const end = svg.lastIndexOf("</svg>");
  return new Blob([svg.slice(0, end), `<style>${fonts}</style>\n`, svg.slice(end)], {
    type: "image/svg+xml",
  });
}
