import type { ProjectSummary } from "@/lib/project/api-types";
import { followFindings } from "./lint/follow-findings";
import { openDatabase } from "./offline/database";
import { ProjectSession } from "./offline/session";
import { startWorkspace } from "./start-workspace";
import type { Workspace } from "./workspace";

// Storage gets ready while React brings the page to life. If it fails, it fails again where that is dealt with.
if (typeof window !== "undefined") openDatabase().catch(() => undefined);

/**
 * Opens a project in the browser, with its workers, its socket and its stored copy. `onWorkspace` gets the
 * workspace at once, and a new one whenever the document has to start afresh.
 */
export function openWorkspace(
  project: ProjectSummary,
  holder: string,
  onWorkspace: (workspace: Workspace) => void,
): ProjectSession {
  return new ProjectSession(project, holder, (project) => {
    const { workspace, stop: stopWorkers } = startWorkspace(project);
    const stopLint = followFindings(workspace);
    const stop = () => {
      stopLint();
      stopWorkers();
    };
    onWorkspace(workspace);
    return { parts: workspace, onArrival: () => workspace.analysis.start(), stop };
  });
}
