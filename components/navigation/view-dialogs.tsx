import { useId, useState, type FormEvent } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Field, Input } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { useWorkspace } from "@/components/workspace/context";
import { counted } from "@/lib/schema/diagnostics";
import { selectedTables } from "@/lib/workspace/selection";

interface NameDialogProps {
  title: string;
  description?: string;
  initial: string;
  confirm: string;
  save: (name: string) => Promise<unknown>;
  onClose: () => void;
}

function ViewNameDialog({ title, description, initial, confirm, save, onClose }: NameDialogProps) {
  const form = useId();
  const [name, setName] = useState(initial);
  const [refusal, setRefusal] = useState<string>();
  const submit = (event: FormEvent) => {
    event.preventDefault();
    save(name.trim()).then(onClose, (error: Error) => setRefusal(error.message));
  };
  const button = (
    <Button variant="primary" type="submit" form={form} disabled={!name.trim()}>
      {confirm}
    </Button>
  );
  return (
    <Dialog title={title} description={description} footer={button} onClose={onClose}>
      <form id={form} onSubmit={submit}>
        <Field label="Name">
          <Input value={name} onChange={({ target }) => setName(target.value)} />
        </Field>
      </form>
      {refusal && <Notice tone="error">{refusal}</Notice>}
    </Dialog>
  );
}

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
    <ViewNameDialog
      title="New view"
      description={description}
      initial=""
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
  return (
    <ViewNameDialog title="Rename the view" initial={key} confirm="Rename" save={save} onClose={onClose} />
  );
}
