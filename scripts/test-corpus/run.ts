/**
 * `npm run test:corpus -- FOLDER [NAME…]` tries Crowfoot on real schemas. FOLDER has one subfolder per format,
 * and each is checked by the module of the same name in ./formats. A NAME picks the files whose paths hold it.
 */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { ProvingGround } from "./proving-ground";
import { once, schemaOf, type Checks, type CorpusFormat, type CorpusOrm, type Sample } from "./sample";
import { tallyChecks } from "./sample-data";

/** Each module in ./orms proves the code that is written for these. */
const PROVEN_WITH_ORMS = ["postgres/pagila.sql", "mysql/sakila.sql", "sqlite/chinook.sql"];

const [given, ...filters] = process.argv.slice(2);
const folder = given && resolve(process.env.INIT_CWD ?? ".", given);
if (!folder || !existsSync(folder)) {
  console.error(
    `${given ? `There is no folder ${given}. ` : ""}Usage: npm run test:corpus -- FOLDER [NAME…]`,
  );
  process.exit(2);
}

function sampleAt(path: string): Sample {
  const name = basename(path);
  if (statSync(path).isFile()) return { name, files: [{ name, bytes: readFileSync(path) }] };
  const inside = readdirSync(path, { recursive: true, encoding: "utf8" }).filter((it) =>
    statSync(join(path, it)).isFile(),
  );
  return { name, files: inside.map((it) => ({ name: it, bytes: readFileSync(join(path, it)) })) };
}

const ground = await ProvingGround.open(join(folder, "../tools"));
let passed = 0;
let failed = 0;
const isWanted = (path: string) => filters.length === 0 || filters.some((filter) => path.includes(filter));
const modulesIn = (name: string) =>
  (existsSync(new URL(name, import.meta.url)) ? readdirSync(new URL(name, import.meta.url)) : [])
    .sort()
    .map((file) => file.replace(/\.ts$/, ""));

async function runChecks(path: string, checks: Checks): Promise<void> {
  for (const [title, check] of Object.entries(checks)) {
    try {
      await check();
      passed++;
      console.log(`ok      ${path}: ${title}`);
    } catch (error) {
      failed++;
      const message = error instanceof Error ? error.message : String(error);
      console.log(`FAILED  ${path}: ${title}\n${message.slice(-3000).replace(/^/gm, "        ")}`);
    }
  }
}

for (const format of modulesIn("formats").filter((it) => existsSync(join(folder, it)))) {
  const { checksOf }: CorpusFormat = await import(`./formats/${format}`);
  for (const name of readdirSync(join(folder, format)).sort()) {
    const path = `${format}/${name}`;
    if (isWanted(path)) await runChecks(path, checksOf(sampleAt(join(folder, path)), ground));
  }
}
await runChecks("sample data", tallyChecks(filters.length === 0));
const proven = once(async () => {
  const paths = PROVEN_WITH_ORMS.filter((path) => existsSync(join(folder, path)));
  return Promise.all(
    paths.map(async (path) => ({
      name: basename(path, ".sql"),
      schema: await schemaOf(sampleAt(join(folder, path))),
    })),
  );
});
for (const orm of modulesIn("orms").filter((it) => isWanted(`orms/${it}`))) {
  const { checksOf }: CorpusOrm = await import(`./orms/${orm}`);
  if ((await proven()).length > 0) await runChecks(`orms/${orm}`, checksOf(await proven(), ground));
}
await ground.close();
if (passed + failed === 0) console.log(`${folder} has no file in a format that is checked.`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
