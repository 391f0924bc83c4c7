import { ViewportPortal } from "@xyflow/react";
import { Plus } from "lucide-react";
import { useEffect, useLayoutEffect } from "react";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform } from "@/components/workspace/report";
import { ROW_HEIGHT } from "@/lib/diagram/metrics";
import { tableNodeId, type Box } from "@/lib/diagram/scene-types";
import { ADD_ACTIONS } from "@/lib/workspace/actions/add-actions";
import { selectedTables } from "@/lib/workspace/selection";
import { isEditable, type InPlaceEdit, type WorkspaceState } from "@/lib/workspace/state";
import { useCanvasState } from "../canvas-store";
import { rowTop } from "../hit-test";
import { ColumnEditor } from "./column-editor";
import { LEAST_WIDTH, textEditingFor } from "./text-editings";
import { TextEditor } from "./text-editor";

function columnPlace({ scene, boxes }: WorkspaceState, edit: Extract<InPlaceEdit, { table: string }>) {
  const node = scene.nodes.get(tableNodeId(edit.table));
  const box = boxes.get(tableNodeId(edit.table));
  const rowAt = (x: number, y: number, width = 0) => ({
    x,
    y,
    width: Math.max(LEAST_WIDTH, width),
    height: ROW_HEIGHT,
  });
  if (node?.kind !== "table" || !box) {
    // The table is on its way into the text, and the typing goes on meanwhile.
    return edit.kind === "draft-column" && edit.near
      ? { box: rowAt(edit.near.x, edit.near.y + rowTop(1)) }
      : undefined;
  }
  if (edit.kind === "draft-column") return { box: rowAt(box.x, box.y + box.height + 4, box.width) };
  const row = node.rows.findIndex(({ column }) => column.name === edit.column);
  return row < 0
    ? undefined
    : { box: rowAt(box.x, box.y + rowTop(row), box.width), column: node.rows[row]!.column };
}

function useKeptInView(box: Box | undefined) {
  const workspace = useWorkspace();
  const { x, y, width, height } = box ?? {};
  useLayoutEffect(() => {
    if (x !== undefined) workspace.camera?.reveal({ x, y: y!, width: width!, height: height! });
  }, [workspace, x, y, width, height]);
  // Someone else has deleted what was being edited.
  useEffect(() => void (x === undefined && workspace.set({ inPlaceEdit: undefined })), [workspace, x]);
}

function Editor({ edit }: { edit: InPlaceEdit }) {
  const workspace = useWorkspace();
  useWorkspaceState((state) => state.scene);
  useWorkspaceState((state) => state.boxes);
  const place = "table" in edit ? columnPlace(workspace.state, edit) : undefined;
  const editing = "table" in edit ? undefined : textEditingFor(workspace, edit);
  useKeptInView((place ?? editing)?.box);
  if (editing) return <TextEditor edit={edit} editing={editing} />;
  return place && "table" in edit ? <ColumnEditor edit={edit} {...place} /> : null;
}

function AddColumnButton() {
  const workspace = useWorkspace();
  const id = useWorkspaceState((state) =>
    ADD_ACTIONS.column.applies(state) ? tableNodeId(selectedTables(state)[0]!) : "",
  );
  const box = useWorkspaceState((state) => state.boxes.get(id));
  const isShown = useCanvasState(({ cards, drag, wire }) => !!cards?.has(id) && !drag && !wire);
  if (!box || !isShown) return null;
  return (
    <button
      type="button"
      onClick={() => perform(workspace, ADD_ACTIONS.column)}
      style={{ left: box.x, top: box.y + box.height + 6 }}
      className="nopan pointer-events-auto absolute z-10 flex h-6 items-center gap-1 rounded-md border bg-surface pr-2 pl-1.5 text-xs whitespace-nowrap text-muted hover:border-accent-ink hover:text-accent-ink"
    >
      <Plus size={13} aria-hidden />
      Add column
    </button>
  );
}

/** The controls that stand in the diagram itself, and move and scale with it. */
export function InPlaceLayer() {
  const edit = useWorkspaceState((state) => (isEditable(state) ? state.inPlaceEdit : undefined));
  return (
    <ViewportPortal>
      {edit ? <Editor key={JSON.stringify(edit)} edit={edit} /> : <AddColumnButton />}
    </ViewportPortal>
  );
}
