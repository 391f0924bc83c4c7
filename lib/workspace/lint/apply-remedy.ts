import type { Workspace } from "../workspace";
import type { Remedy } from "./listed";

/** As one step of undo. It is planned only now, since the text may have changed since it was offered. */
export const applyRemedy = (workspace: Workspace, remedy: Remedy) =>
  workspace.apply(() => workspace.analysis.query("planRemedy", remedy));
