import { useId, useState, type FormEvent, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Field, Input } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import type { ProjectSummary } from "@/lib/project/api-types";
import type { Projects } from "./use-projects";

export interface Question {
  readonly kind: "rename" | "destroy" | "leave";
  readonly project: ProjectSummary;
}

export function ProjectDialog({
  kind,
  project,
  actions,
  onClose,
}: Question & { actions: Projects; onClose: () => void }) {
  const [name, setName] = useState(project.name);
  if (kind === "rename")
    return (
      <FormDialog
        title="Rename the project"
        action="Rename"
        disabled={!name.trim()}
        onSubmit={() => actions.rename(project, name.trim())}
        onClose={onClose}
      >
        <Field label="Name">
          <Input maxLength={200} value={name} onChange={(event) => setName(event.target.value)} />
        </Field>
      </FormDialog>
    );
  const { title, action, text } = {
    destroy: {
      title: `Delete “${project.name}” for good?`,
      action: "Delete for good",
      text: "Its text, layout, comments, versions and links are erased. This cannot be undone.",
    },
    leave: {
      title: `Leave “${project.name}”?`,
      action: "Leave",
      text: "It stays as it is for everyone else. You need its link to come back.",
    },
  }[kind];
  return (
    <FormDialog
      title={title}
      action={action}
      danger
      onSubmit={() => actions[kind](project)}
      onClose={onClose}
    >
      <p className="text-muted">{text}</p>
    </FormDialog>
  );
}

interface FormDialogProps {
  title: string;
  action: string;
  danger?: boolean;
  disabled?: boolean;
  onSubmit: () => Promise<void>;
  onClose: () => void;
  children: ReactNode;
}

/** Stays open until the server has agreed, and says why if it has not. */
function FormDialog({ title, action, danger, disabled, onSubmit, onClose, children }: FormDialogProps) {
  const form = useId();
  const [status, setStatus] = useState<"busy" | Error>();
  const submit = (event: FormEvent) => {
    event.preventDefault();
    setStatus("busy");
    onSubmit().then(onClose, setStatus);
  };
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button
        type="submit"
        form={form}
        variant={danger ? "danger" : "primary"}
        busy={status === "busy"}
        disabled={disabled}
      >
        {action}
      </Button>
    </>
  );
  return (
    <Dialog title={title} footer={footer} onClose={onClose}>
      <form id={form} onSubmit={submit}>
        {children}
      </form>
      {status instanceof Error && <Notice tone="error">{status.message}</Notice>}
    </Dialog>
  );
}
