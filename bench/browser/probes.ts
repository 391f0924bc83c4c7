/** Measurements taken inside the page, on its own clock. Each throws if what it waits for does not happen. */
import type { Page } from "@playwright/test";
import type { Point } from "@/lib/diagram/scene-types";

/**
 * The page's time at which the diagram has all its tables, the editor its text, and three frames in a row
 * have each taken under 50 ms. With `routed`, every line must also have found its way round the tables.
 */
export function drawnAndResponsive(page: Page, tables: number, { routed = false } = {}): Promise<number> {
  return page.evaluate(
    async ([items, routed]) => {
      const deadline = performance.now() + 120_000;
      let [calm, last] = [0, 0];
      while (calm < 3) {
        await new Promise(requestAnimationFrame);
        const diagram = document.querySelector(".diagram");
        const isDrawn =
          diagram?.getAttribute("aria-description")?.startsWith(`${items} item`) &&
          (!routed || diagram.ariaBusy === "false") &&
          document.querySelector(".view-line");
        const now = performance.now();
        calm = isDrawn && now - last < 50 ? calm + 1 : 0;
        last = now;
        if (now > deadline) throw new Error("The diagram was not drawn.");
      }
      return last;
    },
    [tables.toLocaleString("en"), routed] as const,
  );
}

/** The time from a key going down to the end of the first frame in which the canvas shows `column`. */
export async function keystrokeToCanvas(page: Page, key: string, column: string): Promise<number> {
  const probe = await page.evaluateHandle((column) => {
    let pressed = 0;
    addEventListener("keydown", (event) => (pressed = event.timeStamp), { capture: true, once: true });
    const shown = new Promise<number>((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`The column ${column} did not appear.`)), 20_000);
      const observer = new MutationObserver(() => {
        if (!document.querySelector(`.diagram [data-column="${column}"]`)) return;
        observer.disconnect();
        clearTimeout(timer);
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
      });
      observer.observe(document.querySelector(".diagram")!, {
        subtree: true,
        childList: true,
        attributes: true,
      });
    });
    return { shown };
  }, column);
  await page.keyboard.press(key);
  return probe.evaluate(({ shown }) => shown);
}

const STEPS = 120;

/** The mean frame while the mouse, held down, goes from `from` along `sweep` and half way back. */
export async function meanFrameWhileDragging(page: Page, from: Point, sweep: Point): Promise<number> {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  const frames = await page.evaluateHandle(() => {
    const record = { times: [] as number[], isOver: false };
    void (async () => {
      while (!record.isOver) record.times.push(await new Promise(requestAnimationFrame));
    })();
    return record;
  });
  await page.mouse.move(from.x + sweep.x, from.y + sweep.y, { steps: (STEPS * 2) / 3 });
  await page.mouse.move(from.x + sweep.x / 2, from.y + sweep.y / 2, { steps: STEPS / 3 });
  const times = await frames.evaluate((record) => Object.assign(record, { isOver: true }).times);
  await page.mouse.up();
  return (times.at(-1)! - times[0]!) / (times.length - 1);
}

/** The translation and scale of an element that React Flow places. */
export function transformOf(page: Page, selector: string): Promise<Point & { zoom: number }> {
  return page.locator(selector).evaluate((element: HTMLElement) => {
    const { a, e, f } = new DOMMatrix(element.style.transform);
    return { x: e, y: f, zoom: a };
  });
}

export async function weight(page: Page): Promise<{ elements: number; heapMegabytes: number }> {
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  await session.detach();
  return { elements: await page.locator("*").count(), heapMegabytes: usedSize / 2 ** 20 };
}
