import { Button } from "@/components/ui/button";
import { download } from "@/lib/workspace/download";
import { useWorkspace, useWorkspaceState } from "./context";

const ACCESS_LOST = "You no longer have access to this project: its link was revoked, or it was deleted.";

/** Whatever has gone wrong, the text in this tab can still be taken away. */
export function TroubleBanner() {
  const workspace = useWorkspace();
  const message = useWorkspaceState((state) => (state.accessLost ? ACCESS_LOST : state.failure));
  const hasText = useWorkspaceState((state) => state.files.length > 0);
  if (!message) return null;
  const save = () => workspace.sources().forEach(({ name, text }) => download(name, new Blob([text])));
  return (
    <div
      role="alert"
      className="flex flex-wrap items-center justify-center gap-x-4 gap-y-1 border-b bg-danger-soft px-3 py-1.5"
    >
      <span className="text-danger">{message}</span>
      {hasText && (
        <Button small onClick={save}>
          Download the text
        </Button>
      )}
    </div>
  );
}
