import { useState } from "react";
import { NameDialog } from "@/components/ui/name-dialog";
import { useWorkspace } from "@/components/workspace/context";
import { counted } from "@/lib/schema/diagnostics";
import { selectedTables } from "@/lib/workspace/selection";

/** The view starts with what the focus shows, or else with what is selected. */
export function NewViewDialog({ onClose }: { onClose: () => void }) {
  const workspace = useWorkspace();
  const [tables] = useState(() => {
    const { state } = workspace;
    if (!state.focus) return selectedTables(state);
    return [...state.scene.nodes.values()].filter(({ kind }) => kind === "table").map(({ key }) => key);
  });
  const save = async (name: string) => {
    await workspace.edit({ kind: "add-diagram-view", name, tables });
    workspace.set({
      view: name,
      focus: undefined,
      selection: [],
      ...(tables.length < 2 && { panel: "outline" }),
    });
  };
  const start = tables.length
    ? `It starts with ${counted(tables.length, "table")}.`
    : "You choose them in the outline.";
  const description = `A view has its own tables and positions. ${start}`;
  return (
    <NameDialog
      title="New view"
      description={description}

      confirm="Create"
      save={save}
      onClose={onClose}
    />
  );
}

export function RenameViewDialog({ onClose }: { onClose: () => void }) {
  const workspace = useWorkspace();
  const [key] = useState(workspace.state.view);
  const save = async (to: string) =>
    to === key || workspace.edit({ kind: "rename", element: { kind: "diagram-view", key }, to });
  return <NameDialog title="Rename the view" initial={key} confirm="Rename" save={save} onClose={onClose} />;
}
