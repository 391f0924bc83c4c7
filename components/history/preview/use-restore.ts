import { useEffect, useRef, useState } from "react";
import { toast } from "sonner";
import { useWorkspace } from "@/components/workspace/context";
import { perform } from "@/components/workspace/report";
import type { VersionWithContent } from "@/lib/project/versions";
import { PROJECT_ACTIONS } from "@/lib/workspace/actions/project-actions";
import { restoreVersion } from "@/lib/workspace/versions/taking";
import type { Workspace } from "@/lib/workspace/workspace";
import { restoredFromText } from "../wording";

const OFFER_MS = 15_000;

/** The offer ends with the next step, since Undo would then take back that one. */
function offerUndo(workspace: Workspace, version: VersionWithContent): void {
  const id = toast.success(`${restoredFromText(version)}.`, {
    duration: OFFER_MS,
    action: { label: "Undo", onClick: () => perform(workspace, PROJECT_ACTIONS.undo) },
  });
  void workspace.history.nextChange().then(() => toast.dismiss(id));
}

/** Closing the dialog while the present work is still being kept calls the restore off. */
export function useRestore(onDone: () => void) {
  const workspace = useWorkspace();
  const [attempt, setAttempt] = useState<{ id: string; error?: Error }>();
  const closing = useRef<AbortController>(undefined);
  useEffect(() => () => closing.current?.abort(), []);
  const restore = async (version: VersionWithContent) => {
    setAttempt({ id: version.id });
    closing.current = new AbortController();
    try {
      if (await restoreVersion(workspace, version, closing.current.signal)) offerUndo(workspace, version);
      else toast.info("The project is already as in that version.");
      onDone();
    } catch (error) {
      setAttempt({ id: version.id, error: error as Error });
    }
  };
  return { restore, isRestoring: attempt !== undefined && !attempt.error, attempt };
}
