import { buildAll, buildCli, generate } from "./setup/steps.js";

const STEPS = { generate, cli: buildCli, all: buildAll };

await STEPS[process.argv[2] ?? "all"]();
