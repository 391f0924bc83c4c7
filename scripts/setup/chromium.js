import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt, commandOf } from "./run.js";

/** The shell comes first. It has no windows to draw, and opens a page for about 40% less CPU. */
const NAMES = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
];

/** The Chromium that this machine already has, if any. */
export function findChromium() {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  const folders = (process.env.PATH ?? "").split(delimiter);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) =>
    existsSync(path),
  );
}

async function downloadChromium() {
  const { chromium } = await import("@playwright/test");
  const path = chromium.executablePath();
  const install = [commandOf("playwright"), "install", "chromium", "--no-shell"];
  return existsSync(path) || attempt(process.execPath, install) ? path : undefined;
}

async function unpackChromium() {
  console.error("Playwright cannot download Chromium, so the one in @sparticuz/chromium is used.");
  const { default: packed } = await import("@sparticuz/chromium");
  return packed.executablePath();
}

export async function obtainChromium() {
  return findChromium() ?? (await downloadChromium()) ?? (await unpackChromium());
}
