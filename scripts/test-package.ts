/** Installs Crowfoot outside the checkout, from a tarball and from a Git address, and uses it there. */
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";
import { PGLITE_PATH } from "@/lib/project/pglite-files";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SQL = "CREATE TABLE birds (id int PRIMARY KEY, name text NOT NULL);\n";
const PNG_SIGNATURE = "\x89PNG";

/** A user has none of the variables that `npm run` and this checkout set. Where npm finds packages stays. */
const env = { ...process.env };
for (const name of Object.keys(env)) {
  const isInherited =
    /^(CROWFOOT_|GIT_|npm_(package|lifecycle|config_local_prefix)|(DATABASE_URL|PORT|INIT_CWD)$)/;
  if (isInherited.test(name)) delete env[name];
}
env.PATH = env
  .PATH!.split(":")
  .filter((folder) => !folder.includes("node_modules"))
  .join(":");

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, env, encoding: "latin1", stdio: ["ignore", "pipe", "inherit"] });
}

/** A repository of the working tree, so that what is not committed yet is tried too. */
function snapshot(folder: string): string {
  const listed = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const path of Buffer.from(listed, "latin1").toString().split("\0")) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(folder, path));
  }
  run(folder, "git", "init", "--quiet");
  run(folder, "git", "add", "--all");
  const author = [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
  ];
  run(folder, "git", ...author, "commit", "--quiet", "--message", "Snapshot");
  return folder;
}

/** Spares one install, where the two folders are on one disk. The install from Git still starts with nothing. */
function borrowPackages(folder: string): void {
  const { status } = spawnSync("cp", ["-al", join(ROOT, "node_modules"), folder]);
  if (status !== 0) rmSync(join(folder, "node_modules"), { recursive: true, force: true });
}

/** It is used only if it is current. A path that it has kept then still leads to the checkout. */
function borrowBuild(folder: string): void {
  const filter = (path: string) => path !== join(ROOT, "dist/web/cache");
  if (existsSync(join(ROOT, "dist")))
    cpSync(join(ROOT, "dist"), join(folder, "dist"), { recursive: true, verbatimSymlinks: true, filter });
}

async function checkApp(origin: string): Promise<void> {
  let cookie = "";
  async function call(path: string, body?: string): Promise<string> {
    const method = body === undefined ? "GET" : "POST";
    const response = await fetch(new URL(path, origin), { method, body, headers: { cookie } });
    const text = Buffer.from(await response.arrayBuffer()).toString("latin1");
    assert(response.ok, `${method} ${path} gave ${response.status}: ${text}`);
    cookie = response.headers.getSetCookie()[0]?.split(";")[0] ?? cookie;
    return text;
  }

  const dbml = await call("/api/v1/convert?to=dbml", SQL);
  assert.match(dbml, /Table birds/);
  assert((await call("/api/v1/convert?to=png", SQL)).startsWith(PNG_SIGNATURE));
  const project = JSON.parse(await call("/api/v1/projects", JSON.stringify({ name: "Aviary", dbml })));
  assert.match(await call(`/api/v1/projects/${project.id}/export?to=postgres`), /CREATE TABLE.*birds/);

  const pages = (await call("/")) + (await call(project.url));
  assert.match(pages, /<title>Aviary/);
  const assets = new Set(pages.match(/\/_next\/static\/[^"\\]+/g));
  assert(assets.size > 0, "The pages name no script or style sheet.");
  // The playground's WebAssembly comes from the installed packages.
  assets
    .add(`${PGLITE_PATH}pglite.wasm`)
    .add(`${PGLITE_PATH}vector.tar.gz`)
    .add("/_next/static/chunks/libpg-query.wasm");
  for (const asset of assets) await call(asset);
}

async function checkServe(folder: string, crowfoot: string): Promise<void> {
  const server = spawn(crowfoot, ["serve", "--port", "0"], {
    cwd: folder,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exit = once(server, "exit");
  try {
    let origin: string | undefined;
    for await (const line of createInterface(server.stdout)) {
      origin = /ready at (\S+)/.exec(line)?.[1];
      if (origin) break;
    }
    assert(origin, "crowfoot serve ended before it was ready.");
    server.stdout.resume();
    await checkApp(origin);
  } finally {
    server.kill("SIGTERM");
  }
  assert.deepEqual(await exit, [0, null]);
  assert(
    existsSync(join(folder, ".crowfoot/postgres")),
    "The data is not in the folder where Crowfoot was started.",
  );
}

async function checkInstalled(folder: string, source: string): Promise<void> {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "birds.sql"), SQL);
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error", source);
  const crowfoot = join(folder, "node_modules/.bin/crowfoot");
  assert.match(run(folder, crowfoot, "convert", "birds.sql", "--to", "prisma"), /@@map\("birds"\)/);
  assert.match(run(folder, crowfoot, "convert", "birds.sql", "--to", "html"), /birds/);
  assert.match(run(folder, crowfoot, "sample-data", "birds.sql"), /INSERT INTO birds/);
  assert(run(folder, crowfoot, "convert", "birds.sql", "--to", "png").startsWith(PNG_SIGNATURE));
  await checkServe(folder, crowfoot);
  console.log(`Crowfoot works when installed from ${source}`);
}

const scratch = mkdtempSync(join(tmpdir(), "crowfoot-package-"));
try {
  const repository = snapshot(join(scratch, "repository"));
  borrowPackages(repository);
  if (process.env.CROWFOOT_QUICK) borrowBuild(repository);
  const tarball = run(repository, "npm", "pack", "--loglevel=error", "--pack-destination", scratch)
    .trim()
    .split("\n")
    .at(-1)!;
  // A path that the build has kept must lead nowhere.
  run(repository, "git", "clone", "--quiet", "--bare", ".", join(scratch, "crowfoot.git"));
  rmSync(repository, { recursive: true });

  await checkInstalled(join(scratch, "from a tarball"), join(scratch, tarball));
  if (!process.env.CROWFOOT_QUICK)
    await checkInstalled(join(scratch, "from-git"), `git+${pathToFileURL(join(scratch, "crowfoot.git"))}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
