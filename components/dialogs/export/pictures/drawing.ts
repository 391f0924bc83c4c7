import { wrap, type Remote } from "comlink";
import type { Picture, SvgOptions } from "@/lib/diagram/svg/render";
import type { DrawingTasks } from "./drawing-worker";
import { fontRules } from "./font-rules";
import type { Subject } from "./scope";

export interface Drawing extends Picture, Required<Subject> {
  /** CSS that holds the fonts which the text needs. */
  readonly fonts: string;
}

/** Runs a task in a worker of its own, which ends as soon as the result is no longer wanted. */
export function inWorker<Result>(
  task: (tasks: Remote<DrawingTasks>) => Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  signal.throwIfAborted();
  const worker = new Worker(new URL("./drawing-worker.ts", import.meta.url), { type: "module" });
  return new Promise<Result>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = () =>
      reject(new Error("The code that draws could not be loaded. Check the connection."));
    task(wrap<DrawingTasks>(worker)).then(resolve, reject);
  }).finally(() => worker.terminate());
}

export async function draw(
  subject: Subject,
  look: Omit<SvgOptions, "routes">,
  signal: AbortSignal,
): Promise<Drawing> {
  const picture = await inWorker((tasks) => tasks.render(subject, look), signal);
  return { ...subject, ...picture, fonts: await fontRules(picture.svg) };
}

/** An SVG that is opened as an image can load nothing, so its fonts go inside it. */
export function withFonts(svg: string, fonts: string): Blob {
  const end = svg.lastIndexOf("</svg>");
  return new Blob([svg.slice(0, end), `<style>${fonts}</style>\n`, svg.slice(end)], {
    type: "image/svg+xml",
  });
}
