import { ActionButton } from "@/components/workspace/action-controls";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform } from "@/components/workspace/report";
import { Tooltip } from "@/components/ui/tooltip";
import { ADD_ACTIONS } from "@/lib/workspace/actions/add-actions";
import { LAY_OUT } from "@/lib/workspace/actions/arrange-actions";
import { CAMERA_ACTIONS } from "@/lib/workspace/actions/camera-actions";
import { isEditable } from "@/lib/workspace/state";
import { useCanvasState } from "./canvas-store";

const BAR = "flex items-center rounded-lg border bg-surface p-0.5 shadow-bar";

function ZoomLevel() {
  const workspace = useWorkspace();
  const percent = useCanvasState(({ viewport }) => Math.max(1, Math.round(viewport.zoom * 100)));
  const { label, shortcuts } = CAMERA_ACTIONS.actualSize;
  return (
    <Tooltip label={label} shortcut={shortcuts[0]}>
      <button
        type="button"
        aria-label={`${percent}%. ${label}`}
        onClick={() => perform(workspace, CAMERA_ACTIONS.actualSize)}
        className="h-8 w-12 rounded-md text-xs text-muted tabular-nums hover:bg-hover hover:text-ink"
      >
        {percent}%
      </button>
    </Tooltip>
  );
}

export function Toolbar() {
  const editable = useWorkspaceState(isEditable);
  return (
    <div className="absolute bottom-3 left-3 z-10 flex flex-wrap gap-2">
      {editable && (
        <div role="group" aria-label="Add" className={BAR}>
          <ActionButton action={ADD_ACTIONS.table} />
          <ActionButton action={ADD_ACTIONS.note} />
          <ActionButton action={ADD_ACTIONS.enum} />
          <ActionButton action={ADD_ACTIONS.group} />
          <ActionButton action={LAY_OUT} />
        </div>
      )}
      <div role="group" aria-label="Zoom" className={BAR}>
        <ActionButton action={CAMERA_ACTIONS.zoomOut} />
        <ZoomLevel />
        <ActionButton action={CAMERA_ACTIONS.zoomIn} />
        <ActionButton action={CAMERA_ACTIONS.fit} />
      </div>
    </div>
  );
}
