import { existsSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { join } from "node:path";
import type { Duplex } from "node:stream";
import { InputError } from "@/lib/schema/diagnostics";
import { PAGES_FOLDER, ROOT_FOLDER } from "../installation";

/** Next.js, which serves the pages and the route handlers. */
export interface Pages {
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>;
  /** Tells whether anything took the socket. Only the development server's reloading does. */
  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): boolean;
}

/** As in Next's standalone output, the built settings stand in for next.config.ts, which needs a compiler. */
function adoptBuiltConfig(): void {
  const path = join(ROOT_FOLDER, PAGES_FOLDER, "required-server-files.json");
  if (!existsSync(path)) throw new InputError("not-built", 'The pages are not built. Run "npm run build".');
  const { config } = JSON.parse(readFileSync(path, "utf8"));
  process.env.__NEXT_PRIVATE_STANDALONE_CONFIG = JSON.stringify({ ...config, distDir: PAGES_FOLDER });
}

export async function startPages(port: number): Promise<Pages> {
  const dev = process.env.CROWFOOT_DEV === "1";
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  if (!dev) adoptBuiltConfig();
  // Yjs warns when it finds another copy's mark. Those of pages and routes never meet the server's documents.
  Object.defineProperty(globalThis, "__ $YJS$ __", { get: () => false, set: () => {} });
  // Next takes every socket of the server that it is given, so it gets one that never listens.
  const httpServer = createServer();
  const { default: next } = await import("next");
  // In development, only pages from localhost and from this host are reloaded.
  const app = next({ dev, dir: ROOT_FOLDER, port, httpServer, ...(dev && { hostname: "127.0.0.1" }) });
  await app.prepare();
  return {
    handle: app.getRequestHandler(),
    upgrade: (request, stream, head) => dev && httpServer.emit("upgrade", request, stream, head),
  };
}
