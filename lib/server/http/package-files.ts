/** WebAssembly for the page's workers. It is served from the installed packages, so no build has to carry it. */
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { dirname, extname, join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { PGLITE_PATH } from "@/lib/project/pglite-files";
import { entityTag, namesVersion } from "./entity-tags";

/** libpg-query looks for its WebAssembly beside the script of the worker that it runs in. */
const PARSER_PATH = "/_next/static/chunks/libpg-query.wasm";
const PGLITE_FILE = /^[\w-]+\.(?:js|wasm|data|tar\.gz)$/;
const MEDIA_TYPES = new Map([
  [".js", "text/javascript; charset=utf-8"],
  [".wasm", "application/wasm"],
]);

const { resolve } = createRequire(import.meta.url);
const prepared = new Map<string, Promise<{ version: string; zipped: () => Promise<Buffer> }>>();

function fileAt(path: string): { owner: string; name: string } | undefined {
  if (path === PARSER_PATH) return { owner: "libpg-query", name: "libpg-query.wasm" };
  const name = path.slice(PGLITE_PATH.length);
  if (!path.startsWith(PGLITE_PATH) || !PGLITE_FILE.test(name)) return undefined;
  return { owner: name === "vector.tar.gz" ? "@electric-sql/pglite-pgvector" : "@electric-sql/pglite", name };
}

async function prepare(file: string) {
  const version = createHash("sha1")
    .update(await readFile(file))
    .digest("base64url");
  let zipped: Promise<Buffer> | undefined;
  return { version, zipped: () => (zipped ??= readFile(file).then(promisify(gzip))) };
}

/** Tells whether the request was for one of these files, and has been answered. */
export async function servePackageFile(
  { method, url = "", headers }: IncomingMessage,
  response: ServerResponse,
): Promise<boolean> {
  const path = url.split("?")[0]!;
  const wanted = (method === "GET" || method === "HEAD") && fileAt(path);
  if (!wanted) return false;
  let file = "";
  let found;
  try {
    file = join(dirname(resolve(wanted.owner)), wanted.name);
    if (!prepared.has(file)) prepared.set(file, prepare(file));
    found = await prepared.get(file)!;
  } catch {
    prepared.delete(file);
    return false;
  }
  response.setHeader("Cache-Control", path === PARSER_PATH ? "no-cache" : "max-age=31536000, immutable");
  response.setHeader("ETag", entityTag(found.version));
  response.setHeader("Vary", "Accept-Encoding");
  if (namesVersion(headers["if-none-match"] ?? "", found.version)) {
    response.writeHead(304).end();
    return true;
  }
  const isZipped = !file.endsWith(".gz") && /\bgzip\b/.test(headers["accept-encoding"] ?? "");
  const body = await (isZipped ? found.zipped() : readFile(file));
  response
    .writeHead(200, {
      "Content-Type": MEDIA_TYPES.get(extname(file)) ?? "application/octet-stream",
      "Content-Length": body.length,
      ...(isZipped && { "Content-Encoding": "gzip" }),
    })
    .end(body);
  return true;
}
