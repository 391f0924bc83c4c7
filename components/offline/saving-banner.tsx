import { Button } from "@/components/ui/button";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { Banner } from "@/components/workspace/trouble-banner";
import { canEdit } from "@/lib/project/protocol";
import type { ProjectSession } from "@/lib/workspace/offline/session";
import type { WorkspaceState } from "@/lib/workspace/state";
import { DiscardButton } from "./discard-button";
import { downloadText } from "./download-text";
import { SignInLink } from "./sign-in-link";

const TROUBLES = {
  removed: { tone: "error", text: "You no longer have access to this project, or it was deleted." },
  "signed-out": { tone: "warning", text: "You are signed out." },
  "other-account": { tone: "warning", text: "Someone else has signed in in this browser." },
  "read-only": {
    tone: "error",
    text: "You can no longer edit this project. Your last edits were not saved, and are not shown here.",
  },
  "too-large": {
    tone: "error",
    text: "Your last edits would take the project past 64 MB, and are not saved. Undo them and try again, or discard them.",
  },
  "no-storage": {
    tone: "warning",
    text: "This browser cannot store your edits. Keep this tab open until they are saved.",
  },
} as const;
type Trouble = keyof typeof TROUBLES;

function troubleOf({ accessLost, saveState, hasUnsent, canKeep, project }: WorkspaceState) {
  if (accessLost) return accessLost;
  if (saveState === "too-large") return saveState;
  if (!hasUnsent) return undefined;
  // On connecting it may turn out that the server has them.
  if (!canEdit(project.role)) return saveState === "connecting" ? undefined : "read-only";
  return !canKeep && (saveState === "offline" || saveState === "failed") ? "no-storage" : undefined;
}

function textOf(state: WorkspaceState, trouble: Trouble): string {
  const { text } = TROUBLES[trouble];
  if (!state.accessLost || !state.hasUnsent) return text;
  if (trouble === "removed") return `${text} Your last edits were not saved.`;
  return state.canKeep
    ? `${text} Your unsent edits stay in this browser, and are saved when you sign in again.`
    : `${text} Keep this tab open and sign in again in another, or download your unsent edits.`;
}

/** Says what stands between the edits and the server, when the top bar's one word is not enough. */
export function SavingBanner({ session }: { session: ProjectSession }) {
  const workspace = useWorkspace();
  const trouble = useWorkspaceState(troubleOf);
  const text = useWorkspaceState((state) => trouble && textOf(state, trouble));
  const hasText = useWorkspaceState((state) => state.files.length > 0);
  const isRefused = useWorkspaceState((state) => trouble === "removed" && state.hasUnsent);
  if (!trouble || !text) return null;
  const { name } = workspace.state.project;
  const download = () => downloadText(name, session.sources());
  const discard = async () => {
    await session.discard();
    if (trouble === "removed") location.assign("/");
  };
  return (
    <Banner tone={TROUBLES[trouble].tone} text={text}>
      {trouble === "signed-out" && <SignInLink small />}
      {trouble === "other-account" && (
        <Button small variant="primary" onClick={() => location.reload()}>
          Reload
        </Button>
      )}
      {trouble === "too-large" && (
        <Button small onClick={() => session.startAfresh()}>
          Try again
        </Button>
      )}
      {hasText && (
        <Button small onClick={download}>
          Download the text
        </Button>
      )}
      {(isRefused || trouble === "read-only" || trouble === "too-large") && (
        <DiscardButton projectName={name} onDownload={download} onDiscard={discard} />
      )}
    </Banner>
  );
}
