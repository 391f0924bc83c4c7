/** A project with a long past, beside a new one with the same text. */
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "@playwright/test";
import { tableNodeId } from "@/lib/diagram/scene-types";
import { applyContent, contentOf } from "@/lib/project/content";
import { positionKey, positionMap, WHOLE_DIAGRAM } from "@/lib/project/document";
import playwright from "@/playwright.config";
import { startApp } from "@/test/app-server";
import { seeded } from "@/test/random";
import { Visitor } from "@/test/server/visitor";
import { drawnAndResponsive } from "../browser/probes";
import { Client, type Place } from "../collaboration/client";
import { makeProjects } from "../collaboration/projects";
import { median, reportFigure, reportRatio } from "../report";
import { benchmarkDbml } from "../schema";

const TABLES = 1000;
const SITTINGS = 100;
const EDITS_A_SITTING = 1000;
const OPENINGS = 7;
/** Hocuspocus keeps a document for two seconds after a change. Each opening is to load it from the database. */
const UNLOAD_MS = 2500;

const gridPoint = (table: number, offset: number) => ({
  x: (table % 40) * 400 + offset,
  y: Math.floor(table / 40) * 500,
});

/** Each edit is a message of its own: words typed into notes key by key, with corrections, and moves of tables. */
async function editForOneSitting(place: Place, random: (below: number) => number): Promise<void> {
  const client = await Client.open(place);
  let edits = 0;
  client.doc.on("update", () => edits++);
  while (edits < EDITS_A_SITTING) {
    const text = client.text.toString();
    let at = text.indexOf("note: '", random(text.length - 1000)) + "note: '".length;
    const start = at;
    for (let keys = 1 + random(20); keys > 0 && edits < EDITS_A_SITTING; keys--) {
      if (at > start && random(6) === 0) client.text.delete(--at, 1);
      else client.text.insert(at++, "etaoin shr"[random(10)]!);
    }
    if (edits === EDITS_A_SITTING || random(2) === 0) continue;
    const table = random(TABLES);
    positionMap(client.doc).set(
      positionKey(WHOLE_DIAGRAM, tableNodeId(`t${table}`)),
      gridPoint(table, random(40)),
    );
  }
  await client.saved();
  await client.close();
}

async function change(place: Place, edit: (client: Client) => void): Promise<void> {
  const client = await Client.open(place);
  client.doc.transact(() => edit(client));
  await client.saved();
  await client.close();
}

/** The median for each, taken in turns. */
async function timeOpenings(
  places: readonly Place[],
  open: (place: Place) => Promise<number>,
): Promise<number[]> {
  const times = places.map((): number[] => []);
  for (let opening = 0; opening < OPENINGS; opening++) {
    for (const [at, place] of places.entries()) times[at]!.push(await open(place));
  }
  return times.map(median);
}

export async function run(): Promise<void> {
  const app = await startApp();
  const browser = await chromium.launch(playwright.use?.launchOptions);
  try {
    const owner = new Visitor(app.url);
    const [old, fresh] = [
      ...(await makeProjects(owner, 1, benchmarkDbml(TABLES))),
      ...(await makeProjects(owner, 1, "")),
    ] as [Place, Place];
    await change(old, ({ doc }) => {
      for (let table = 0; table < TABLES; table++) {
        positionMap(doc).set(positionKey(WHOLE_DIAGRAM, tableNodeId(`t${table}`)), gridPoint(table, 0));
      }
    });
    const random = seeded(1);
    for (let sitting = 0; sitting < SITTINGS; sitting++) await editForOneSitting(old, random);
    const reader = await Client.open(old);
    await reader.close();
    await change(fresh, ({ doc }) => applyContent(doc, contentOf(reader.doc)));
    await sleep(UNLOAD_MS);

    const [freshSocket, oldSocket] = await timeOpenings([fresh, old], async (place) => {
      const start = performance.now();
      const client = await Client.open(place);
      const time = performance.now() - start;
      await client.close();
      await sleep(200);
      return time;
    });

    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
    const [name, value] = owner.cookie.split("=") as [string, string];
    await page.context().addCookies([{ name, value, url: app.url }]);
    const devtools = await page.context().newCDPSession(page);
    const [freshPage, oldPage] = await timeOpenings([fresh, old], async ({ projectId }) => {
      await page.goto(`${app.url}/p/${projectId}`, { waitUntil: "commit" });
      const time = await drawnAndResponsive(page, TABLES);
      await page.goto("about:blank");
      await devtools.send("Storage.clearDataForOrigin", { origin: app.url, storageTypes: "indexeddb" });
      await sleep(UNLOAD_MS);
      return time;
    });

    reportFigure("new: from connecting until the document is there", freshSocket!, "ms");
    reportFigure("the same after 100,000 edits", oldSocket!, "ms");
    reportFigure("new: open in the browser, until drawn and responsive", freshPage!, "ms");
    reportFigure("the same after 100,000 edits", oldPage!, "ms");
    reportRatio("opening after 100,000 edits, to new", oldPage! / freshPage!, { atMost: 1.5 });
  } finally {
    await browser.close();
    await app.stop();
  }
}
