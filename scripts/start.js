import { installWhenStale } from "./setup/install.js";
import { stopWithParent } from "./setup/parent.js";
import { buildAll } from "./setup/steps.js";

stopWithParent();
installWhenStale();
await buildAll();

// In this process, so that a signal sent to it reaches the server.
process.argv.splice(2, 0, "serve");
await import("../bin/crowfoot.js");
