import { wrap } from "comlink";
import type { ProjectSummary } from "@/lib/project/api-types";
import type { AnalysisSession } from "./analysis/session";
import type { RoutingSession } from "./arrangement/routing-session";
import { Workspace } from "./workspace";

function startWorkers() {
  const analysis = new Worker(new URL("./analysis/analysis-worker.ts", import.meta.url), { type: "module" });
  const routing = new Worker(new URL("./arrangement/routing-worker.ts", import.meta.url), { type: "module" });
  const failed = new Promise((resolve) => (analysis.onerror = routing.onerror = resolve));
  return { analysis, routing, failed };
}

/** The first pair starts as soon as this code has loaded, and gets ready while React brings the page to life. */
let spareWorkers = typeof window === "undefined" ? undefined : startWorkers();

/** An empty workspace with its workers. `stop` ends them. */
export function startWorkspace(project: ProjectSummary): { workspace: Workspace; stop: () => void } {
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
  const stop = () => {
    analysis.terminate();
    routing.terminate();
  };
  return { workspace, stop };
}
