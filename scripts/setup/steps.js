import { rmSync } from "node:fs";
import { join } from "node:path";
import { readJson, ROOT, runTool } from "./run.js";
import { bundleServiceWorker } from "./service-worker.js";
import { whenStale } from "./stamp.js";

const buildFolder = () => process.env.CROWFOOT_BUILD_DIR || "dist";
const COMMON_INPUTS = ["lib", "package.json", "package-lock.json", "tsconfig.json", "scripts/setup/steps.js"];

export async function generate() {
  const output = "lib/server/store/generated";
  const inputs = ["prisma/schema.prisma", "node_modules/prisma/package.json"];
  await whenStale({ output, inputs }, () => {
    rmSync(join(ROOT, output), { recursive: true, force: true });
    runTool("prisma", ["generate", "--no-hints"]);
  });
}

/** The command line, the server and their worker threads. All lie in one folder, where they find each other. */
export const cliBundle = () => ({
  absWorkingDir: ROOT,
  entryPoints: {
    main: "lib/cli/main.ts",
    "conversion-worker": "lib/server/conversion/worker.ts",
    "database-worker": "lib/server/store/embedded/worker.ts",
  },
  outdir: `${buildFolder()}/cli`,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  // Installed packages stay where their WASM, fonts and native code are.
  external: Object.keys(readJson("package.json").dependencies),
  logLevel: "warning",
});

export async function buildCli() {
  await generate();
  const options = cliBundle();
  await whenStale(
    { output: options.outdir, inputs: [...COMMON_INPUTS, "prisma/schema.prisma"] },
    async () => {
      const esbuild = await import("esbuild");
      rmSync(join(ROOT, options.outdir), { recursive: true, force: true });
      // esbuild prints its own errors.
      await esbuild.build(options).catch(() => process.exit(1));
    },
  );
}

export async function buildAll() {
  await buildCli();
  const inputs = [
    ...COMMON_INPUTS,
    "app",
    "components",
    "next.config.ts",
    "postcss.config.js",
    "scripts/setup/service-worker.js",
  ];
  await whenStale({ output: `${buildFolder()}/web`, inputs }, async () => {
    console.error("Building the pages…");
    runTool("next", ["build"], { env: { NODE_ENV: "production" } });
    const { compileModulesEagerly } = await import("./eager-modules.js");
    compileModulesEagerly(join(ROOT, buildFolder(), "web/static/chunks"));
    await bundleServiceWorker(join(ROOT, buildFolder(), "web"));
  });
}
