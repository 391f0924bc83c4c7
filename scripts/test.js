import { obtainChromium } from "./setup/chromium.js";
import { installWhenStale } from "./setup/install.js";
import { runTool } from "./setup/run.js";
import { buildAll } from "./setup/steps.js";

installWhenStale();
await buildAll();
runTool("vitest", ["run"], { stdio: "inherit" });
runTool("playwright", ["test"], { stdio: "inherit", env: { CHROMIUM_PATH: await obtainChromium() } });
