import { existsSync } from "node:fs";
import { cp, mkdir, mkdtemp, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createCluster } from "@/lib/server/store/embedded/cluster";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Making a database takes PGlite seconds, so an empty one is made once for each of its versions. */
async function emptyCluster(): Promise<string> {
  const manifest = await readFile(join(ROOT, "node_modules/@electric-sql/pglite/package.json"), "utf8");
  const template = join(ROOT, "node_modules/.cache/crowfoot", `pglite-${JSON.parse(manifest).version}`);
  if (existsSync(template)) return template;
  await mkdir(join(template, ".."), { recursive: true });
  const own = await mkdtemp(`${template}-`);
  await createCluster(join(own, "postgres"));
  await rename(join(own, "postgres"), template).catch((error) => {
    // Another test process may have been quicker.
    if (!existsSync(template)) throw error;
  });
  await rm(own, { recursive: true });
  return template;
}

export async function copyEmptyCluster(destination: string): Promise<void> {
  await cp(await emptyCluster(), destination, { recursive: true });
}
