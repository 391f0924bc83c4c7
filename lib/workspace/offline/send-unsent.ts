import { Awareness } from "y-protocols/awareness";
import * as Y from "yjs";
import { createStore } from "zustand/vanilla";
import { canEdit } from "@/lib/project/protocol";
import { News } from "../news";
import { createWorkspaceStore, type Exclusion, type WorkspaceState } from "../state";
import type { HeldRecord } from "./database";
import { ProjectSession } from "./session";

/** Why edits cannot be sent. */
export type Obstacle = "offline" | "failed" | "too-large" | "read-only" | Exclusion;

function outcomeOf({ accessLost, saveState, hasUnsent, project }: WorkspaceState) {
  if (accessLost) return accessLost;
  if (saveState === "connecting" || saveState === "saving") return undefined;
  return saveState === "saved" && hasUnsent && !canEdit(project.role) ? "read-only" : saveState;
}

/** Opens a held project with nothing to show it, for as long as it takes to save its edits or to fail. */
export async function sendUnsent({ project, holder }: HeldRecord): Promise<"saved" | Obstacle> {
  const outcome = createStore<"saved" | Obstacle | undefined>(() => undefined);
  const session = new ProjectSession(project, holder, (project) => {
    const [doc, store] = [new Y.Doc(), createWorkspaceStore(project)];
    const awareness = new Awareness(doc);
    // Nobody is looking at the project, so nobody is shown to be there.
    awareness.setLocalState(null);
    store.subscribe((state) => outcome.setState(outcomeOf(state), true));
    return { parts: { doc, store, awareness, news: new News() }, onArrival() {}, stop() {} };
  });
  // Until storage has been read, "saved" says nothing of what is in it.
  await session.flush();
  const found =
    outcome.getState() ??
    (await new Promise<"saved" | Obstacle>((resolve) => outcome.subscribe((now) => now && resolve(now))));
  await session.flush();
  session.close();
  return found;
}
