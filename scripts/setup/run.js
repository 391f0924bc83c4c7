/** What the set-up scripts share. They run before anything is installed, so they are plain JavaScript. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));

const QUIET = { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1", PRISMA_HIDE_UPDATE_MESSAGE: "1" };

/** Runs a program in the project's folder, and tells whether it succeeded. */
export function attempt(program, args, { env, ...options } = {}) {
  const { status, error } = spawnSync(program, args, {
    cwd: ROOT,
    // Progress goes to stderr, because `npm pack` keeps stdout for its own result.
    stdio: ["ignore", 2, 2],
    env: { ...process.env, ...QUIET, ...env },
    ...options,
  });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  return status === 0;
}

/** The script behind an installed package's command. */
export function commandOf(packageName) {
  const { bin } = readJson(`node_modules/${packageName}/package.json`);
  return join(ROOT, "node_modules", packageName, typeof bin === "string" ? bin : bin[packageName]);
}

/** Runs an installed package's command. If that fails it has said why, and this process ends too. */
export function runTool(packageName, args, options) {
  if (!attempt(process.execPath, [commandOf(packageName), ...args], options)) process.exit(1);
}
