/**
 * Opens the dashboard and the held projects with no network. It holds one build's files, and the pages that it
 * has been asked to keep. The build bundles it by itself, and defines `BUILD`.
 */
import { FILES_CACHE, PAGES_CACHE } from "./kept-pages";

/** TypeScript's types for a service worker cannot be loaded beside those for a page. */
interface WorkerEvent {
  waitUntil(work: Promise<unknown>): void;
}
interface WorkerEvents {
  install: WorkerEvent;
  activate: WorkerEvent;
  message: WorkerEvent & { readonly data: readonly string[] };
  fetch: WorkerEvent & { readonly request: Request; respondWith(response: Promise<Response>): void };
}
declare const self: {
  addEventListener<Type extends keyof WorkerEvents>(
    type: Type,
    listener: (event: WorkerEvents[Type]) => void,
  ): void;
  skipWaiting(): Promise<void>;
  readonly clients: { claim(): Promise<void> };
};
declare const BUILD: { readonly id: string; readonly files: readonly string[] };

const [PAGES, FILES] = [PAGES_CACHE + BUILD.id, FILES_CACHE + BUILD.id];
const BUILT_FILES = new Set(BUILD.files);
/** After this long a network that neither answers nor fails counts as gone. */
const PATIENCE_MS = 10_000;

const NOT_HELD = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Offline · Crowfoot</title>
<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<main style="max-width:24rem;margin:30vh auto 0;padding:0 1.5rem;font:14px/1.5 system-ui;text-align:center">
<h1 style="font-size:16px">Crowfoot's server cannot be reached</h1>
<p>This page has not been opened in this browser lately, so there is no copy of it to show.</p>
<p><a href="">Try again</a> · <a href="/">Go to your projects</a></p></main></html>`;

const isPage = (path: string) => /^\/(p\/[^/]+)?$/.test(path);
const find = (cacheName: string, path: string) => caches.match(path, { cacheName, ignoreVary: true });
const isOlder = (name: string, prefix: string) => name.startsWith(prefix) && name !== prefix + BUILD.id;

/** A page of another build is passed over, since its files are not here. */
async function keep(path: string, response: Response) {
  const pages = await caches.open(PAGES);
  if (response.status === 404) await pages.delete(path, { ignoreVary: true });
  if (response.status !== 200 || response.redirected) return;
  if ((await response.clone().text()).includes(BUILD.id)) await pages.put(path, response);
}

async function keepIfMissing(path: string) {
  if (isPage(path) && !(await find(PAGES, path))) await keep(path, await fetch(path));
}

/** If it fails, the worker of the build before stays, with all that it holds. */
async function install() {
  const files = await caches.open(FILES);
  // One at a time, since someone is working on the page. Those that it has loaded come from the browser's cache.
  for (const path of BUILD.files) if (!(await files.match(path))) await files.add(path);
  for (const name of (await caches.keys()).filter((name) => isOlder(name, PAGES_CACHE))) {
    for (const { url } of await (await caches.open(name)).keys()) await keepIfMissing(new URL(url).pathname);
  }
  await self.skipWaiting();
}

async function activate() {
  for (const name of await caches.keys()) {
    if (isOlder(name, PAGES_CACHE) || isOlder(name, FILES_CACHE)) await caches.delete(name);
  }
  await self.clients.claim();
}

async function serveFile(request: Request, path: string): Promise<Response> {
  const response = (await find(FILES, path).catch(() => undefined)) ?? (await fetch(request));
  // A worker reads which scripts to load from its address's fragment, which a response with an address of its own drops.
  return request.destination === "worker" ? new Response(response.body, response) : response;
}

async function servePage(event: WorkerEvents["fetch"], path: string): Promise<Response> {
  const fetching = fetch(event.request).catch(() => undefined);
  const kept = await find(PAGES, path).catch(() => undefined);
  if (!kept) {
    const headers = { "Content-Type": "text/html" };
    return (await fetching) ?? new Response(NOT_HELD, { status: 503, headers });
  }
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const fresh = await Promise.race([fetching, late]);
  // The database is down, or a proxy answers for a server that is.
  if (!fresh || fresh.status >= 500) return kept;
  event.waitUntil(keep(path, fresh.clone()));
  return fresh;
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) =>
  event.waitUntil(Promise.allSettled(event.data.map(keepIfMissing))),
);
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== "GET" || origin !== location.origin) return;
  if (BUILT_FILES.has(pathname)) event.respondWith(serveFile(request, pathname));
  else if (request.mode === "navigate" && isPage(pathname)) event.respondWith(servePage(event, pathname));
});
