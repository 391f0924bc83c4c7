import { applyContent } from "@/lib/project/content";
import type { Version, VersionWithContent } from "@/lib/project/versions";
import { isEditable, whenState, type WorkspaceState } from "../state";
import type { Workspace } from "../workspace";
import { postVersion, type NewVersion } from "./api";

const SAVE_WAIT_MS = 30_000;

const isUnderWay = ({ saveState }: WorkspaceState) => saveState === "saving" || saveState === "connecting";

function refuseUnlessEditable({ state }: Workspace): void {
  if (!isEditable(state)) throw new Error("You can no longer edit this project.");
}

/** The server makes a version of what it has committed, so this tab's edits must get there first. */
export async function takeVersion(
  workspace: Workspace,
  version: NewVersion,
  signal?: AbortSignal,
): Promise<Version> {
  await workspace.inTurn(() => undefined);
  await new Promise((resolve) => {
    const timer = setTimeout(resolve, SAVE_WAIT_MS);
    void whenState(workspace.store, (state) => !isUnderWay(state))
      .then(() => clearTimeout(timer))
      .then(resolve);
  });
  refuseUnlessEditable(workspace);
  const { saveState, project } = workspace.state;
  if (saveState === "offline") throw new Error("You are offline. Try again once the project is saved.");
  if (saveState !== "saved") throw new Error("Your latest edits are not saved yet. Try again once they are.");
  return postVersion(project.id, version, signal);
}

/** To be awaited before a change that overwrites work. If it throws, the change must not be made. */
export async function keepPresentWork(
  workspace: Workspace,
  reason: "before-import" | "before-restore",
  signal?: AbortSignal,
): Promise<void> {
  try {
    await takeVersion(workspace, { reason }, signal);
    refuseUnlessEditable(workspace);
  } catch (error) {
    const why = (error as Error).message;
    throw new Error(`Nothing was changed, since the present work could not be kept as a version. ${why}`, {
      cause: error,
    });
  }
  signal?.throwIfAborted();
}

/** Brings back a version's files and layout as one undo step. Resolves to whether that changed anything. */
export async function restoreVersion(
  workspace: Workspace,
  { id, content }: VersionWithContent,
  signal?: AbortSignal,
): Promise<boolean> {
  await keepPresentWork(workspace, "before-restore", signal);
  const { history, doc } = workspace;
  const hasChanged = await workspace.inTurn(() => history.step(() => applyContent(doc, content)));
  if (!hasChanged) return false;
  workspace.set({ focus: undefined, selection: [] });
  void workspace
    .settled()
    .then(() => {
      workspace.camera?.fit();
      return takeVersion(workspace, { reason: "restored", from: id });
    })
    // The next automatic version then holds the restored state, and lacks only the label.
    .catch(() => undefined);
  return true;
}
