import type { ProjectSummary } from "@/lib/project/api-types";
import { Connection } from "./connection";
import { startWorkspace } from "./start-workspace";
import type { Workspace } from "./workspace";

/** Starts a workspace in the browser, with its workers and its socket. */
export function openWorkspace(project: ProjectSummary): { workspace: Workspace; close: () => void } {
  const { workspace, stop } = startWorkspace(project);
  const connection = new Connection(workspace, () => {
    if (!workspace.analysis.version) workspace.analysis.start();
  });
  const close = () => {
    stop();
    connection.close();
  };
  return { workspace, close };
}
