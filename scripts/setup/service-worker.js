import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./run.js";

/** Bundles the service worker among the built pages' static files, with the list of those that it is to hold. */
export async function bundleServiceWorker(pagesFolder) {
  const files = ["chunks", "media"].flatMap((folder) =>
    readdirSync(join(pagesFolder, "static", folder))
      // The bundler leaves each worker's source beside what it made of it.
      .filter((name) => !name.endsWith(".ts"))
      .map((name) => `/_next/static/${folder}/${name}`),
  );
  const id = readFileSync(join(pagesFolder, "BUILD_ID"), "utf8").trim();
  const esbuild = await import("esbuild");
  await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: ["lib/workspace/offline/service-worker.ts"],
    outfile: join(pagesFolder, "static/service-worker/offline.js"),
    bundle: true,
    minify: true,
    define: { BUILD: JSON.stringify({ id, files }) },
    logLevel: "warning",
  });
}
