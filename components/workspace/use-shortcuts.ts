import { useEffect } from "react";
import { matchesShortcut } from "@/lib/workspace/actions/action";
import { ALL_ACTIONS } from "@/lib/workspace/actions/all-actions";
import { CLIPBOARD_ACTIONS, pasteDbml } from "@/lib/workspace/actions/clipboard-actions";
import { isEditable } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import { perform, report } from "./report";

const TYPING = "input, textarea, [contenteditable], .monaco-editor, [role=combobox]";
const POPUP = "[role=dialog], [role=menu], [role=listbox]";
/** These keys belong to whichever control has the focus. */
const CONTROL_KEYS = /^(Enter|Delete|Backspace|Arrow.*)$/;

const within = (event: Event, selector: string) =>
  event.target instanceof Element && !!event.target.closest(selector);
const isOnCanvas = (event: Event) => event.target === document.body || within(event, ".diagram");

export function useShortcuts(workspace: Workspace): void {
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const handle = (event: KeyboardEvent, whileTyping: boolean) => {
      const { dialog, docs } = workspace.state;
      if (event.defaultPrevented || event.isComposing || dialog || docs || within(event, POPUP)) return;
      const action = ALL_ACTIONS.find(
        (candidate) =>
          !!candidate.whileTyping === whileTyping &&
          candidate.shortcuts?.some((shortcut) => matchesShortcut(shortcut, event)) &&
          candidate.applies(workspace.state),
      );
      // The paste event brings the text, with no permission to ask for.
      if (!action || action === CLIPBOARD_ACTIONS.paste) return;
      event.preventDefault();
      event.stopPropagation();
      perform(workspace, action);
    };
    // Before the editor sees them, since it has its own uses for some of these keys.
    addEventListener("keydown", (event) => handle(event, true), { signal, capture: true });
    addEventListener(
      "keydown",
      (event) => {
        if (within(event, TYPING) || (CONTROL_KEYS.test(event.key) && !isOnCanvas(event))) return;
        const isCopyingText =
          /^[cx]$/.test(event.key) && !isOnCanvas(event) && getSelection()?.isCollapsed === false;
        if (!isCopyingText) handle(event, false);
      },
      { signal },
    );
    addEventListener(
      "paste",
      (event) => {
        const text = event.clipboardData?.getData("text/plain");
        const isElsewhere =
          within(event, TYPING) || document.activeElement?.closest(TYPING) || workspace.state.dialog;
        if (!text || isElsewhere || workspace.state.docs || !isEditable(workspace.state)) return;
        event.preventDefault();
        void report(() => pasteDbml(workspace, text));
      },
      { signal },
    );
    return () => listening.abort();
  }, [workspace]);
}
