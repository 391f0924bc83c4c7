import { wrap } from "comlink";
import type { ProjectSummary } from "@/lib/project/api-types";
import type { AnalysisSession } from "./analysis/session";
import type { RoutingSession } from "./arrangement/routing-session";
import { Connection } from "./connection";
import { Workspace } from "./workspace";

function startWorkers() {
  const analysis = new Worker(new URL("./analysis/analysis-worker.ts", import.meta.url), { type: "module" });
  const routing = new Worker(new URL("./arrangement/routing-worker.ts", import.meta.url), { type: "module" });
  const failed = new Promise((resolve) => (analysis.onerror = routing.onerror = resolve));
  return { analysis, routing, failed };
}

/** The first pair starts as soon as this code has loaded, and gets ready while React brings the page to life. */
let spareWorkers = typeof window === "undefined" ? undefined : startWorkers();

/** Starts a workspace in the browser, with its workers and its socket. */
export function openWorkspace(project: ProjectSummary): { workspace: Workspace; close: () => void } {
  const { analysis, routing, failed } = spareWorkers ?? startWorkers();
  spareWorkers = undefined;
  const workspace = new Workspace(project, {
    analysis: wrap<AnalysisSession>(analysis),
    routing: wrap<RoutingSession>(routing),
  });
  void failed.then(() =>
    workspace.set({
      failure: "A part of Crowfoot could not be loaded. Check the connection, and reload the page.",
    }),
  );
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
