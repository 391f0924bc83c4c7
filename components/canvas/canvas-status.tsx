import { Table2, Upload } from "lucide-react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/notice";
import { Spinner } from "@/components/ui/spinner";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform } from "@/components/workspace/report";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { counted } from "@/lib/schema/diagnostics";
import { ADD_ACTIONS } from "@/lib/workspace/actions/add-actions";
import { PROJECT_ACTIONS } from "@/lib/workspace/actions/project-actions";
import { selected } from "@/lib/workspace/selection";
import { isEditable, type WorkspaceState } from "@/lib/workspace/state";

function statusOf(state: WorkspaceState) {
  const { ready, arranging, boxes, scene, inPlaceEdit, view, saveState, accessLost } = state;
  if (!ready && accessLost) return undefined;
  if (!ready && !state.files.length && (saveState === "offline" || saveState === "failed")) return saveState;
  if (!ready) return "opening";
  if (arranging && (!boxes.size || boxes.size === scene.nodes.size)) return "arranging";
  if (scene.nodes.size || inPlaceEdit) return undefined;
  return view === WHOLE_DIAGRAM ? "empty" : "empty-view";
}

const WAITING = {
  opening: "Opening the project…",
  offline: "The server cannot be reached. Trying again…",
  failed: "The server cannot reach its database. Trying again…",
  arranging: "Arranging the tables…",
};

/** What stands on the canvas when there is no diagram to show yet. */
export function CanvasStatus() {
  const workspace = useWorkspace();
  const status = useWorkspaceState(statusOf);
  const editable = useWorkspaceState(isEditable);
  if (!status) return null;
  return (
    <div className="pointer-events-none absolute inset-0 z-5 flex [&_button]:pointer-events-auto">
      {status === "empty" || status === "empty-view" ? (
        <EmptyState
          icon={Table2}
          title={status === "empty" ? "No tables yet" : "This view is empty"}
          text={
            editable && status === "empty"
              ? "Add one here, type DBML in the editor, or import a schema that you have."
              : undefined
          }
        >
          {editable && (
            <Button variant="primary" icon={Table2} onClick={() => perform(workspace, ADD_ACTIONS.table)}>
              New table
            </Button>
          )}
          {editable && status === "empty" && (
            <Button icon={Upload} onClick={() => perform(workspace, PROJECT_ACTIONS.import)}>
              Import a schema
            </Button>
          )}
        </EmptyState>
      ) : (
        <p className="m-auto flex items-center gap-2 rounded-lg border bg-surface px-3 py-2 text-muted">
          <Spinner />
          {WAITING[status]}
        </p>
      )}
    </div>
  );
}

function describeSelection(state: WorkspaceState): string {
  if (state.selection.length > 1) return `${counted(state.selection.length, "item")} selected`;
  const [element] = selected(state);
  if (!element || element.kind === "project") return "";
  return `Selected ${element.kind} ${element.key}${element.kind === "column" ? ` of ${element.table}` : ""}`;
}

/** Says for a screen reader what the outline around a card shows. */
export function SelectionAnnouncer() {
  return (
    <p aria-live="polite" className="sr-only">
      {useWorkspaceState(describeSelection)}
    </p>
  );
}
