/** The page's side of the service worker. Plain http away from localhost has neither it nor caches. */

/** Next.js lets a script in this folder serve the whole site, and has browsers check it for changes. */
const SCRIPT = "/_next/static/service-worker/offline.js";

/** A build's id follows each. */
export const PAGES_CACHE = "crowfoot-pages-";
export const FILES_CACHE = "crowfoot-files-";

export const projectPage = (projectId: string) => `/p/${projectId}`;

async function pageCaches(): Promise<Cache[]> {
  try {
    const names = (await caches.keys()).filter((name) => name.startsWith(PAGES_CACHE));
    return await Promise.all(names.map((name) => caches.open(name)));
  } catch {
    return [];
  }
}

/** Has these pages open with no network from now on. The first time, that fetches all of the app's code. */
export async function keepPages(paths: readonly string[]): Promise<void> {
  if (process.env.NODE_ENV !== "production") return;
  try {
    await navigator.serviceWorker.register(SCRIPT, { scope: "/" });
    (await navigator.serviceWorker.ready).active?.postMessage(paths);
  } catch {
    // All else works without.
  }
}

export async function keptPages(): Promise<Set<string>> {
  const requests = await Promise.all((await pageCaches()).map((cache) => cache.keys()));
  return new Set(requests.flat().map(({ url }) => new URL(url).pathname));
}

export async function forgetPage(path: string): Promise<void> {
  await Promise.all((await pageCaches()).map((cache) => cache.delete(path, { ignoreVary: true })));
}

export async function forgetPages(): Promise<void> {
  await Promise.all([...(await keptPages())].map(forgetPage));
}
