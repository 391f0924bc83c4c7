/** Where the running build lies. The bundle is flat, so this file runs from `<root>/<build folder>/cli/`. */
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const bundleFolder = dirname(fileURLToPath(import.meta.url));

export const ROOT_FOLDER = join(bundleFolder, "../..");
export const PAGES_FOLDER = join(basename(dirname(bundleFolder)), "web");
export const MIGRATIONS_FOLDER = join(ROOT_FOLDER, "prisma/migrations");

export const workerFile = (name: "conversion" | "database") => join(bundleFolder, `${name}-worker.js`);
