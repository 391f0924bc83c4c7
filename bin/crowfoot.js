#!/usr/bin/env node
import { existsSync } from "node:fs";

const main = new URL(`../${process.env.CROWFOOT_BUILD_DIR || "dist"}/cli/main.js`, import.meta.url);

if (existsSync(main)) {
  await import(main.href);
} else {
  console.error(
    'Crowfoot is not built. Run "npm run build" in its folder, or install it with scripts allowed.',
  );
  process.exitCode = 2;
}
