import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, expect, test } from "vitest";
import { PGLITE_PATH } from "@/lib/project/pglite-files";
import { servePackageFile } from "./package-files";

const server = createServer(async (request, response) => {
  if (!(await servePackageFile(request, response))) response.writeHead(404).end();
});
await once(server.listen(0, "127.0.0.1"), "listening");
afterAll(() => void server.close().closeAllConnections());
const get = (path, headers = {}) => fetch(`http://127.0.0.1:${server.address().port}${path}`, { headers });

test.each([
  [`${PGLITE_PATH}index.js`, "text/javascript; charset=utf-8", "gzip"],
  [`${PGLITE_PATH}initdb.wasm`, "application/wasm", "gzip"],
  [`${PGLITE_PATH}vector.tar.gz`, "application/octet-stream", null],
])("anyone may have %s, and keep it", async (path, type, encoding) => {
  const { headers } = await get(path);
  expect([headers.get("content-type"), headers.get("content-encoding")]).toEqual([type, encoding]);
  expect(headers.get("cache-control")).toContain("immutable");
});

test("the parser, whose address has no version, is sent again only if it has changed", async () => {
  const path = "/_next/static/chunks/libpg-query.wasm";
  const { headers } = await get(path, { "Accept-Encoding": "identity" });
  expect(headers.get("cache-control")).toBe("no-cache");
  expect((await get(path, { "If-None-Match": headers.get("etag") })).status).toBe(304);
});

test.each(["absent.js", "index.js.map", "..%2Fpackage.json", "fs/nodefs.js"])(
  "%s is not served",
  async (name) => {
    expect((await get(PGLITE_PATH + name)).status).toBe(404);
  },
);
