import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/setup/chromium.js";

export default defineConfig({
  testDir: "e2e",
  // Runs on different builds do not clear each other's results.
  outputDir: `test-results/${process.env.CROWFOOT_BUILD_DIR || "dist"}`,
  workers: 1,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  // These only end a test that hangs. Speed is measured by `npm run bench`.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 30_000,
    // Each test has a new profile, into which the service worker would fetch the whole app.
    serviceWorkers: "block",
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: findChromium(),
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
      ],
    },
  },
});
