/** `npm run bench [-- PART…]` runs the named files of bench/parts, or all of them. */
import { readdirSync } from "node:fs";
import { cpus } from "node:os";

const folder = new URL("parts/", import.meta.url);
const parts = readdirSync(folder)
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -".ts".length))
  .sort();
const wanted = process.argv.length > 2 ? process.argv.slice(2) : parts;

const unknown = wanted.find((part) => !parts.includes(part));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${parts.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model ?? "unknown processor"}`);
for (const part of wanted) {
  console.log(`\n${part}`);
  const { run } = (await import(new URL(`${part}.ts`, folder).href)) as { run(): Promise<void> };
  await run();
}
