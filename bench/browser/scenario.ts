/** What a person does with a project of some size, measured. */
import type { Browser, BrowserContextOptions, Page } from "@playwright/test";
import type { Point } from "@/lib/diagram/scene-types";
import { median, percentile } from "../report";
import { benchmarkDbml } from "../schema";
import { drawnAndResponsive, keystrokeToCanvas, meanFrameWhileDragging, transformOf, weight } from "./probes";

const VIEWPORT = ".react-flow__viewport";
const OPENINGS = 5;
const TYPED = "abcdefghijklmnopqrstuvwxyzabcdefghijklmn";
/** About eight keys a second. */
const KEY_INTERVAL_MS = 120;
const PAN = { x: 600, y: 300 };

export interface Stage {
  readonly browser: Browser;
  readonly url: string;
}

async function newPage(
  { browser, url }: Stage,
  storageState?: BrowserContextOptions["storageState"],
): Promise<Page> {
  const context = await browser.newContext({
    baseURL: url,
    viewport: { width: 1440, height: 900 },
    storageState,
    // It would fetch the rest of the code in the middle of some measurement.
    serviceWorkers: "block",
  });
  context.setDefaultTimeout(120_000);
  return context.newPage();
}

async function openEmptyProject(stage: Stage): Promise<Page> {
  const page = await newPage(stage);
  const response = await page.request.post("/api/v1/projects", { data: { name: "Benchmark", dbml: "" } });
  await page.goto((await response.json()).url);
  await drawnAndResponsive(page, 0, { routed: true });
  return page;
}

const saved = (page: Page) =>
  page.getByRole("status", { name: "Save state" }).getByText("Saved", { exact: true }).waitFor();

/** From a spot with no table under it, which is found by trying. */
async function panFrame(page: Page): Promise<number> {
  const from = { x: 480, y: 120 };
  for (; from.y < 500; from.y += 13) {
    await page.mouse.move(from.x, from.y);
    if (!(await page.locator("[data-cursor=grab], [data-cursor=pointer], [data-cursor=crosshair]").count()))
      break;
  }
  const before = await transformOf(page, VIEWPORT);
  const frame = await meanFrameWhileDragging(page, from, PAN);
  const moved = (await transformOf(page, VIEWPORT)).x - before.x;
  if (Math.abs(moved - PAN.x / 2) > 10)
    throw new Error(`The view moved by ${moved} pixels, not ${PAN.x / 2}.`);
  return frame;
}

export async function measureEmpty(stage: Stage): Promise<number> {
  const page = await openEmptyProject(stage);
  const frame = await panFrame(page);
  await page.context().close();
  return frame;
}

async function measureImport(page: Page, tables: number): Promise<number> {
  await page.getByRole("button", { name: "Import", exact: true }).click();
  const input = page.getByLabel("Files to import");
  await input.waitFor({ state: "attached" });
  const start = await page.evaluate(() => performance.now());
  await input.setInputFiles({
    name: "large.dbml",
    mimeType: "text/plain",
    buffer: Buffer.from(benchmarkDbml(tables)),
  });
  await page.getByRole("button", { name: /^Import [\d,]+ tables$/ }).click();
  return (await drawnAndResponsive(page, tables)) - start;
}

/** Goes to a table by the palette, and gives its place in the diagram. */
async function goTo(page: Page, table: string): Promise<Point> {
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox", { name: "Search" }).fill(table);
  await page.keyboard.press("Enter");
  await page.locator(`[aria-label="Table ${table}"] [data-emphasis=selected]`).waitFor();
  return transformOf(page, `[aria-label="Table ${table}"]`);
}

async function dragFrame(page: Page, table: string, zoomKey: "0" | "1"): Promise<number> {
  const before = await goTo(page, table);
  await page.keyboard.press("2");
  await page.keyboard.press(zoomKey);
  await page.waitForTimeout(500);
  const [{ x, y, zoom }, canvas] = [
    await transformOf(page, VIEWPORT),
    (await page.locator(".diagram").boundingBox())!,
  ];
  const from = { x: canvas.x + x + (before.x + 100) * zoom, y: canvas.y + y + (before.y + 20) * zoom };
  const sweep = { x: from.x > 950 ? -240 : 240, y: from.y > 450 ? -120 : 120 };
  const frame = await meanFrameWhileDragging(page, from, sweep);
  const moved = ((await goTo(page, table)).x - before.x) * zoom;
  if (Math.abs(moved - sweep.x / 2) > 10)
    throw new Error(`The table moved by ${moved} pixels, not ${sweep.x / 2}.`);
  await page.keyboard.press("Control+z");
  return frame;
}

async function typingTimes(page: Page, table: string): Promise<number[]> {
  await goTo(page, table);
  await page.keyboard.press("Control+e");
  await page.locator(".monaco-editor.focused").waitFor();
  for (const key of ["End", "Enter"]) await page.keyboard.press(key);
  await page.keyboard.insertText("z int");
  for (let back = 0; back < " int".length; back++) await page.keyboard.press("ArrowLeft");
  await page.locator('.diagram [data-column="z"]').waitFor();
  const times: number[] = [];
  for (const [at, key] of [...TYPED].entries()) {
    await page.waitForTimeout(KEY_INTERVAL_MS);
    times.push(await keystrokeToCanvas(page, key, `z${TYPED.slice(0, at + 1)}`));
  }
  return times;
}

export async function measureProject(stage: Stage, tables: number) {
  let page = await openEmptyProject(stage);
  const importing = await measureImport(page, tables);
  await saved(page);
  const [address, cookies] = [page.url(), await page.context().storageState()];

  // Each time in a new browser profile, with nothing cached.
  const [opens, routings, reopens]: [number[], number[], number[]] = [[], [], []];
  for (let opening = 0; opening < OPENINGS; opening++) {
    await page.context().close();
    page = await newPage(stage, cookies);
    await page.goto(address, { waitUntil: "commit" });
    opens.push(await drawnAndResponsive(page, tables));
    routings.push(await drawnAndResponsive(page, tables, { routed: true }));
  }

  for (let opening = 0; opening < OPENINGS; opening++) {
    await page.goto("about:blank");
    await page.goto(address, { waitUntil: "commit" });
    reopens.push(await drawnAndResponsive(page, tables));
  }

  const table = `t${Math.floor(tables / 20)}`;
  const settle = () =>
    drawnAndResponsive(page, tables, { routed: true }).then(() => page.waitForTimeout(500));
  await settle();
  const fitted = await weight(page);
  const panFitted = await panFrame(page);
  await goTo(page, table);
  for (const key of ["2", "0", "Escape"]) await page.keyboard.press(key);
  await settle();
  const panClose = await panFrame(page);
  const dragClose = await dragFrame(page, table, "0");
  await settle();
  const dragFitted = await dragFrame(page, table, "1");
  await settle();
  const keystroke = percentile(await typingTimes(page, table), 0.95);
  await saved(page);
  const close = await weight(page);
  await page.context().close();
  return {
    open: median(opens),
    reopen: median(reopens),
    routed: median(routings),
    importing,
    keystroke,
    panFitted,
    panClose,
    dragFitted,
    dragClose,
    elements: Math.max(fitted.elements, close.elements),
    heap: Math.max(fitted.heapMegabytes, close.heapMegabytes),
  };
}
