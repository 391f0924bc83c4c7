import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./run.js";

const NOT_BUILT = /\.test\.tsx?$|^(fixtures|golden|generated)$/;

function* filesUnder(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (stats?.isFile()) yield path;
  if (!stats?.isDirectory()) return;
  for (const name of readdirSync(join(ROOT, path)).sort()) {
    if (!NOT_BUILT.test(name)) yield* filesUnder(`${path}/${name}`);
  }
}

/** By content, because a checkout or a copy changes every file's time. */
function hashOf(inputs) {
  const hash = createHash("sha256");
  for (const path of inputs.flatMap((input) => [...filesUnder(input)])) {
    hash.update(`\0${path}\0`).update(readFileSync(join(ROOT, path)));
  }
  return hash.digest("hex");
}

/** Runs `make` unless the folder `output` was last made, to the end, from these same inputs. */
export async function whenStale({ output, inputs }, make) {
  const stamp = join(ROOT, output, "inputs.sha256");
  const hash = hashOf(inputs);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  rmSync(stamp, { force: true });
  await make();
  writeFileSync(stamp, hash);
}
