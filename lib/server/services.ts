/**
 * Next.js bundles pages and routes apart from the server, so a module's state is not shared between the two.
 * The services are made once, in the server's bundle, and reach the routes through a global.
 */
import type { FormatSummary } from "@/lib/project/api-types";
import type { Accounts } from "./accounts/accounts";
import type { Archives } from "./archive/archives";
import type { Comments } from "./comments/comments";
import type { Core } from "./core";
import type { Versions } from "./history/versions";
import type { Members } from "./sharing/members";
import type { Publications } from "./sharing/publications";
import type { Links } from "./store/links";

export interface Services extends Core {
  readonly accounts: Accounts;
  readonly links: Links;
  readonly members: Members;
  readonly publications: Publications;
  readonly comments: Comments;
  readonly versions: Versions;
  readonly archives: Archives;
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
