import { useRef, type FocusEvent, type KeyboardEvent } from "react";
import { useWorkspace } from "@/components/workspace/context";
import type { InPlaceEdit } from "@/lib/workspace/state";

export const FIELD_CLASS =
  "min-w-0 bg-transparent outline-none placeholder:font-normal placeholder:text-muted";
export const FRAME_CLASS =
  "nopan nowheel pointer-events-auto absolute z-10 bg-surface shadow-float ring-2 ring-accent-ink";

/** Ends an edit in place exactly once: Escape drops it, and leaving it commits it. */
export function useEnding(edit: InPlaceEdit, commit: () => void) {
  const workspace = useWorkspace();
  const ended = useRef<InPlaceEdit>(undefined);
  /** Returns whether the edit was still open. */
  const end = (next?: InPlaceEdit) => {
    if (ended.current === edit) return false;
    ended.current = edit;
    if (workspace.state.inPlaceEdit === edit) workspace.set({ inPlaceEdit: next });
    return true;
  };
  const backToCanvas = () => {
    const wasOpen = end();
    workspace.camera?.focus();
    return wasOpen;
  };
  const handlers = {
    onKeyDown(event: KeyboardEvent) {
      if (event.key === "Escape") backToCanvas();
    },
    onBlur({ currentTarget, relatedTarget }: FocusEvent) {
      // A window that loses the focus is not a field that was left.
      if (document.hasFocus() && !currentTarget.contains(relatedTarget) && end()) commit();
    },
  };
  return { end, backToCanvas, handlers };
}
