/** npm runs this before it packs, and when it installs Crowfoot from a Git address. */
import { installWhenStale } from "./setup/install.js";
import { buildAll } from "./setup/steps.js";

installWhenStale();
await buildAll();
