import { type FocusEvent, type KeyboardEvent, useEffect, useState } from "react";
import { toast } from "sonner";
import { type Edits, useCommit } from "./committer";

interface Draft {
  readonly text: string;
  /** It is on its way, or was refused. Leaving the field does not send it again. */
  readonly sent?: boolean;
  readonly refusal?: string;
}

export interface DraftOptions {
  /** What the schema says. It shows whenever nothing is being typed, whoever changed it. */
  readonly value: string;
  readonly edit: (text: string) => Edits;
  /** The field adds to a list, and is empty again at once for the next item. */
  readonly adds?: boolean;
}

/** What is typed in a field until it is committed: on Enter, on leaving, or when the field goes away. */
export function useDraft({ value, edit, adds }: DraftOptions) {
  const commit = useCommit(edit);
  const [shown, setShown] = useState<Draft>();
  const [field] = useState(() => {
    let draft: Draft | undefined;
    let isShown = true;
    const set = (next?: Draft) => setShown((draft = next));
    const send = async (text = draft?.sent ? undefined : draft?.text) => {
      if (text === undefined || (draft?.sent && !draft.refusal && draft.text === text)) return;
      const sent = adds ? undefined : { text, sent: true };
      set(sent);
      if (adds && text.trim() === "") return;
      try {
        await commit(text);
        if (draft === sent) set(undefined);
      } catch (error) {
        const refusal = error instanceof Error ? error.message : String(error);
        if (isShown && draft === sent) set({ text, sent: true, refusal });
        else toast.error(refusal);
      }
    };
    return { set, send, show: (shows: boolean) => void (isShown = shows) };
  });
  useEffect(() => {
    field.show(true);
    return () => {
      field.show(false);
      void field.send();
    };
  }, [field]);

  const submit = (text = shown?.text) => {
    if (text === value && !(shown?.sent && !shown.refusal)) field.set(undefined);
    else void field.send(text);
  };
  return {
    text: shown?.text ?? value,
    refusal: shown?.refusal,
    type: (text: string) => field.set({ text }),
    submit,
    submitOnLeaving({ target }: FocusEvent) {
      // A field that still has the focus was left only for another window.
      if (!shown?.sent && document.activeElement !== target) submit();
    },
    revertOnEscape(event: KeyboardEvent) {
      if (event.key !== "Escape" || !shown) return;
      // The first Escape is the field's, and only the next one closes the panel.
      event.preventDefault();
      event.stopPropagation();
      field.set(undefined);
    },
  };
}
