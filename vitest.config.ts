import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** Functions of the model keep no state and mock nothing, so their tests load each module once between them. */
const PURE =
  "lib/{cycles,data-check,dbml,diagram,dictionary,diff,engines,formats,infer,lint,sample-data,schema,structured}/**/*.test.ts";
const DRIVERS = "lib/engines/*/live/*.test.ts";

export default defineConfig({
  resolve: { alias: { "@": fileURLToPath(new URL(".", import.meta.url)) } },
  test: {
    projects: [
      { extends: true, test: { name: "model", include: [PURE], exclude: [DRIVERS], isolate: false } },
      { extends: true, test: { name: "drivers", include: [DRIVERS] } },
      {
        extends: true,
        test: { name: "app", include: ["{lib,components,scripts,test}/**/*.test.ts"], exclude: [PURE] },
      },
    ],
    // Optimising PGlite's WebAssembly costs a short-lived process more than it gains. Test servers inherit this.
    execArgv: ["--liftoff-only"],
    // The default leaves a core free, though most of the time goes in waiting for servers.
    maxWorkers: availableParallelism(),
    // These only end a test that hangs. Speed is measured by `npm run bench`.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
