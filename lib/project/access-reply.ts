import type { ProjectSummary } from "./api-types";
import type { Person } from "./people";

/** `GET /access?project=ID`. */
export interface AccessReply {
  /** Null for a caller who has no session. */
  readonly person: Person | null;
  /** Null if they may not read it, or if there is no such project. */
  readonly project: ProjectSummary | null;
}
