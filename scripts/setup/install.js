import { existsSync } from "node:fs";
import { join } from "node:path";
import { attempt, readJson, ROOT } from "./run.js";

/** npm writes this last, so an install that was cut short has none. */
const INSTALLED = "node_modules/.package-lock.json";

function isInstalled() {
  if (!existsSync(join(ROOT, INSTALLED))) return false;
  const installed = readJson(INSTALLED).packages;
  return Object.entries(readJson("package-lock.json").packages).every(([path, wanted]) =>
    path in installed ? installed[path].version === wanted.version : path === "" || wanted.optional,
  );
}

function requireNode() {
  const wanted = readJson("package.json").engines.node.replace(">=", "");
  if (process.versions.node.localeCompare(wanted, "en", { numeric: true }) >= 0) return;
  console.error(`Crowfoot needs Node.js ${wanted} or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

export function installWhenStale() {
  requireNode();
  if (isInstalled()) return;
  console.error("Installing packages…");
  // `here` undoes what an outer `npm install --global` or `npm pack --dry-run` passes down.
  const flags = ["--ignore-scripts", "--include=dev", "--no-audit", "--no-fund"];
  const here = ["--global=false", "--location=project", "--dry-run=false"];
  const env = { npm_config_prefix: undefined };
  if (!attempt("npm", ["ci", ...flags, ...here], { env, shell: process.platform === "win32" }))
    process.exit(1);
}
