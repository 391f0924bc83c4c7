"use client";
import { useId, useState, type FormEvent } from "react";
import { flushSync } from "react-dom";
import { Button } from "./button";
import { Dialog } from "./dialog";
import { Field, Input } from "./field";
import { Notice } from "./notice";

interface NameDialogProps {
  title: string;
  description?: string;
  initial?: string;
  confirm: string;
  /** If it throws, the dialog stays open and says why. */
  save: (name: string) => unknown;
  onClose: () => void;
}

export function NameDialog({ title, description, initial = "", confirm, save, onClose }: NameDialogProps) {
  const form = useId();
  const [name, setName] = useState(initial);
  const [refusal, setRefusal] = useState<string>();
  const [busy, setBusy] = useState(false);
  const submit = async (event: FormEvent) => {
    event.preventDefault();
    setBusy(true);
    try {
      await save(name.trim());
      // At once, or the dialog would still hold the focus when what was made asks for it.
      flushSync(onClose);
    } catch (error) {
      setRefusal((error as Error).message);
      setBusy(false);
    }
  };
  const button = (
    <Button variant="primary" type="submit" form={form} busy={busy} disabled={!name.trim()}>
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
