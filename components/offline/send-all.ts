import type { HeldProject } from "@/lib/workspace/offline/held-projects";
import type { Obstacle } from "@/lib/workspace/offline/send-unsent";

export const OBSTACLES: Record<Obstacle, string> = {
  offline: "Your edits are saved once the server can be reached.",
  failed: "Your edits are saved once the server can write to its database.",
  "too-large": "Your edits would take the project past its limit of 64 MB.",
  "read-only": "You can no longer edit this project.",
  removed: "You no longer have access to this project, or it was deleted.",
  "signed-out": "Your edits are saved when you sign in again.",
  "other-account": "Someone else has signed in. Your edits are saved when you sign in again.",
};

export interface Stuck extends HeldProject {
  readonly obstacle: Obstacle;
}

/** Sends these projects' unsent edits, and gives those that are left. Yjs is loaded only if there are any. */
export async function sendAll(held: readonly HeldProject[]): Promise<Stuck[]> {
  const send = async (project: HeldProject) => {
    const sender = await import("@/lib/workspace/offline/send-unsent").catch(() => undefined);
    const outcome = (await sender?.sendUnsent(project)) ?? "offline";
    return outcome === "saved" ? [] : [{ ...project, obstacle: outcome }];
  };
  return (await Promise.all(held.filter(({ hasUnsent }) => hasUnsent).map(send))).flat();
}
