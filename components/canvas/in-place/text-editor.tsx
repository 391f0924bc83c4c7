import clsx from "clsx";
import { useState, type KeyboardEvent } from "react";
import { useWorkspace } from "@/components/workspace/context";
import type { Box } from "@/lib/diagram/scene-types";
import type { InPlaceEdit } from "@/lib/workspace/state";
import { FIELD_CLASS, FRAME_CLASS, useEnding } from "./use-ending";

export interface TextEditing {
  readonly label: string;
  readonly box: Box;
  readonly initial: string;
  readonly multiline?: true;
  readonly commit: (text: string) => void;
  /** What Enter goes on to. */
  readonly next?: (text: string) => InPlaceEdit;
}

/** A name, or the text of a sticky note. */
export function TextEditor({ edit, editing }: { edit: InPlaceEdit; editing: TextEditing }) {
  const { label, box, initial, multiline, next } = editing;
  const workspace = useWorkspace();
  const [text, setText] = useState(initial);
  const clean = text.trim();
  const commit = () => clean && clean !== initial && editing.commit(clean);
  const { end, backToCanvas, handlers } = useEnding(edit, commit);
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" || (multiline && event.shiftKey) || event.nativeEvent.isComposing) return;
    event.preventDefault();
    if (clean && next ? end(next(clean)) : backToCanvas()) commit();
    if (!workspace.state.inPlaceEdit) workspace.camera?.focus();
  };
  const Field = multiline ? "textarea" : "input";
  return (
    <div
      {...handlers}
      className={clsx(FRAME_CLASS, "rounded-lg")}
      style={{ left: box.x, top: box.y, width: box.width, height: box.height }}
    >
      <Field
        ref={focusAndSelect}
        aria-label={label}
        placeholder={label}
        autoComplete="off"
        spellCheck={!!multiline}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onKeyDown={onKeyDown}
        className={clsx(
          FIELD_CLASS,
          "size-full",
          multiline ? "resize-none p-3.5 text-xs leading-4.5" : "px-3 font-semibold",
        )}
      />
    </div>
  );
}

/** Without scrolling, which would shift the canvas's own element and not the view. */
export function focusAndSelect(field: HTMLInputElement | HTMLTextAreaElement | null): void {
  field?.focus({ preventScroll: true });
  field?.select();
}
