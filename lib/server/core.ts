import type { Auth } from "./auth";
import type { Collaboration } from "./collaboration/collaboration";
import type { ConversionPool } from "./conversion/pool";
import type { Documents } from "./documents";
import type { RateLimits } from "./rate-limits";
import type { Settings } from "./settings";
import type { Database } from "./store/database";
import type { Projects } from "./store/projects";

/** The services that the others are built on. */
export interface Core {
  readonly settings: Settings;
  readonly database: Database;
  readonly auth: Auth;
  readonly projects: Projects;
  readonly collaboration: Collaboration;
  readonly documents: Documents;
  readonly pool: ConversionPool;
  readonly limits: RateLimits;
}
