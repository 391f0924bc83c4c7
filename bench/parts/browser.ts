/** The production build in Chromium, at 1440x900 with all columns shown. `BENCH_TABLES=10,1000` chooses the sizes. */
import { chromium } from "@playwright/test";
import playwright from "@/playwright.config";
import { startApp } from "@/test/app-server";
import { measureEmpty, measureProject } from "../browser/scenario";
import { reportFigure, reportRatio } from "../report";

type Figures = Awaited<ReturnType<typeof measureProject>>;

const LABELS: Record<keyof Figures, [label: string, unit: string]> = {
  open: ["open, until drawn and responsive", "ms"],
  routed: ["open, until every line is routed", "ms"],
  reopen: ["open again, with the browser's cache", "ms"],
  importing: ["import with layout, until drawn", "ms"],
  keystroke: ["keystroke to canvas, p95", "ms"],
  panFitted: ["mean frame, panning fitted", "ms"],
  panClose: ["mean frame, panning at 100%", "ms"],
  dragFitted: ["mean frame, dragging a table fitted", "ms"],
  dragClose: ["mean frame, dragging a table at 100%", "ms"],
  elements: ["DOM elements", ""],
  heap: ["page heap", "MB"],
};

function reportTargets(small: Figures, large: Figures, emptyFrame: number) {
  console.log("  1,000 tables against the targets");
  reportRatio("open, to 10 tables", large.open / small.open, { atMost: 2 });
  reportRatio("keystroke, to 10 tables", large.keystroke / small.keystroke, { atMost: 2 });
  for (const frame of ["panFitted", "panClose", "dragFitted", "dragClose"] as const) {
    reportRatio(`${LABELS[frame][0]}, to empty`, large[frame] / emptyFrame, { atMost: 1.2 });
  }
  reportRatio("import, to open", large.importing / large.open, { atMost: 3 });
  reportRatio("DOM elements, to 5,000", large.elements / 5000, { atMost: 1 });
  reportRatio("page heap, to 150 MB", large.heap / 150, { atMost: 1 });
}

export async function run(): Promise<void> {
  const app = await startApp();
  const browser = await chromium.launch(playwright.use?.launchOptions);
  try {
    const stage = { browser, url: app.url };
    const emptyFrame = await measureEmpty(stage);
    reportFigure("mean frame, panning an empty diagram", emptyFrame, "ms");
    const bySize = new Map<number, Figures>();
    for (const tables of (process.env.BENCH_TABLES ?? "10,100,1000,5000").split(",").map(Number)) {
      const figures = await measureProject(stage, tables);
      bySize.set(tables, figures);
      console.log(`  ${tables.toLocaleString("en")} tables`);
      for (const [name, [label, unit]] of Object.entries(LABELS))
        reportFigure(label, figures[name as keyof Figures], unit);
    }
    const [small, large] = [bySize.get(10), bySize.get(1000)];
    if (small && large) reportTargets(small, large, emptyFrame);
  } finally {
    await browser.close();
    await app.stop();
  }
}
