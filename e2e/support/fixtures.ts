/* eslint no-empty-pattern: off -- Playwright reads what a fixture needs from its first parameter's pattern. */
import {
  test as base,
  type BrowserContext,
  type BrowserContextOptions,
  expect,
  type Page,
} from "@playwright/test";
import { type App, startApp } from "@/test/app-server";

export { expect };

/** Collects what no test may cause: console errors, uncaught errors and requests to other hosts. */
class Watch {
  readonly #seen: string[] = [];
  readonly #allowed: RegExp[] = [];

  /** For trouble that the test causes on purpose. It covers the whole test, before and after the call. */
  allow(...patterns: RegExp[]): void {
    this.#allowed.push(...patterns);
  }

  observe(context: BrowserContext, appUrl: string): void {
    const checkHost = (address: string) => {
      const { protocol, host } = new URL(address);
      if (/^(http|ws)s?:$/.test(protocol) && host !== new URL(appUrl).host)
        this.#seen.push(`Request to ${address}`);
    };
    context.on("console", (message) => {
      if (message.type() === "error") this.#seen.push(`${message.text()} (${message.location().url})`);
    });
    context.on("weberror", (error) => this.#seen.push(error.error().stack || String(error.error())));
    context.on("request", (request) => checkHost(request.url()));
    context.on("page", (page) => page.on("websocket", (socket) => checkHost(socket.url())));
  }

  get unexpected(): string[] {
    return this.#seen.filter((text) => !this.#allowed.some((pattern) => pattern.test(text)));
  }
}

interface Fixtures {
  watch: Watch;
  /** Opens a page in a browser of its own, with no cookies. */
  newVisitor(options?: BrowserContextOptions): Promise<Page>;
  /** Makes a project that the page's visitor owns. It does not open it. */
  createProject: typeof createProject;
}

export async function createProject(
  page: Page,
  dbml: string,
  name = "Test project",
): Promise<{ id: string; url: string }> {
  const response = await page.request.post("/api/v1/projects", { data: { name, dbml }, maxRetries: 2 });
  expect(response.status(), await response.text()).toBe(201);
  return response.json();
}

export const test = base.extend<Fixtures, { app: App }>({
  // One server for the whole run. Every test is a new guest, and so sees only its own projects.
  app: [
    async ({}, use) => {
      const app = await startApp();
      await use(app);
      await app.stop();
    },
    { scope: "worker", timeout: 180_000 },
  ],

  baseURL: ({ app }, use) => use(app.url),
  watch: ({}, use) => use(new Watch()),

  async context({ context, watch, app }, use) {
    watch.observe(context, app.url);
    await use(context);
    expect(watch.unexpected, "console errors, or requests to other hosts").toEqual([]);
  },

  // It depends on `context` so that the check above comes after these visitors have left.
  async newVisitor({ browser, context: _context, watch, app }, use) {
    const contexts: BrowserContext[] = [];
    await use(async (options) => {
      const context = await browser.newContext({ baseURL: app.url, ...options });
      contexts.push(context);
      watch.observe(context, app.url);
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
  },

  createProject: ({}, use) => use(createProject),
});
