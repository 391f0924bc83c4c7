import { wrap } from "comlink";
import type { ProjectSummary } from "@/lib/project/api-types";
import type { AnalysisSession } from "./analysis/session";
import type { RoutingSession } from "./arrangement/routing-session";
import { Connection } from "./connection";
import { Workspace } from "./workspace";

/** Starts a workspace in the browser, with its workers and its socket. */
export function openWorkspace(project: ProjectSummary): { workspace: Workspace; close: () => void } {
  const analysis = new Worker(new URL("./analysis/analysis-worker.ts", import.meta.url), { type: "module" });
  const routing = new Worker(new URL("./arrangement/routing-worker.ts", import.meta.url), { type: "module" });
  const workspace = new Workspace(project, {
    analysis: wrap<AnalysisSession>(analysis),
    routing: wrap<RoutingSession>(routing),
  });
  analysis.onerror = routing.onerror = () =>
    workspace.set({
      failure: "A part of Crowfoot could not be loaded. Check the connection, and reload the page.",
    });
  const connection = new Connection(workspace.doc, workspace.store, () => {
    if (!workspace.analysis.version) workspace.analysis.start();
  });
  const close = () => {
    analysis.terminate();
    routing.terminate();
    connection.close();
  };
  return { workspace, close };
}
