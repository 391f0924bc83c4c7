/**
 * Next.js bundles pages and routes apart from the server, so a module's state is not shared between the two.
 * The services are made once, in the server's bundle, and reach the routes through a global.
 */
import type { FormatSummary } from "@/lib/project/api-types";
import type { Auth } from "./auth";
import type { Collaboration } from "./collaboration/collaboration";
import type { ConversionPool } from "./conversion/pool";
import type { Documents } from "./documents";
import type { Settings } from "./settings";
import type { Database } from "./store/database";
import type { Links } from "./store/links";
import type { Projects } from "./store/projects";

export interface Services {
  readonly settings: Settings;
  readonly database: Database;
  readonly auth: Auth;
  readonly projects: Projects;
  readonly links: Links;
  readonly collaboration: Collaboration;
  readonly documents: Documents;
  readonly pool: ConversionPool;
  readonly formats: readonly FormatSummary[];
}

const KEY = Symbol.for("crowfoot.services");
const holder = globalThis as { [KEY]?: Services };

export function provideServices(provided: Services): void {
  holder[KEY] = provided;
}

export function services(): Services {
  const provided = holder[KEY];
  if (!provided) throw new Error('Next.js cannot run Crowfoot alone. Use "npm start" or "npm run dev".');
  return provided;
}
