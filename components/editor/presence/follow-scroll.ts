import type { Presence } from "@/lib/workspace/presence/presence";
import { offsetOf, type TextPlace } from "@/lib/workspace/presence/text-places";
import type { FileModels } from "../file-models";
import * as monaco from "../monaco";

/** What is kept in view from the top of the leader's caret down, in pixels. */
const CARET_ROOM = 40;
const MODIFIERS = ["Shift", "Control", "Alt", "Meta"];

/** Scrolls as the leader does, until this editor's person uses it. Returns the function that stops it. */
export function followScroll(
  editor: monaco.editor.IStandaloneCodeEditor,
  presence: Presence,
  models: FileModels,
): () => void {
  const match = () => {
    const { file: id, scroll, carets } = presence.state.leader ?? {};
    const model = editor.getModel();
    const file = scroll && models.fileOf(model);
    if (!scroll || !model || !file || file.id !== id) return;
    const topOf = (place: TextPlace | undefined) => {
      const offset = place && offsetOf(file.text, place);
      return offset === undefined
        ? undefined
        : editor.getTopForLineNumber(model.getPositionAt(offset).lineNumber);
    };
    const [line, caret] = [topOf(scroll.top), topOf(carets?.ranges[0]?.head)];
    if (line === undefined) return;
    const top = line + scroll.past;
    // In a shorter window than theirs, their caret matters more than their first line.
    const { height } = editor.getLayoutInfo();
    const keepsCaret = caret !== undefined && height < scroll.height && caret < top + scroll.height;
    editor.setScrollPosition(
      { scrollTop: keepsCaret ? Math.max(top, caret + CARET_ROOM - height) : top, scrollLeft: scroll.left },
      monaco.editor.ScrollType.Immediate,
    );
  };
  /** A new model gets its last scroll position back, and an edit reaches the document, later in the same task. */
  const matchSoon = () => presence.state.leader && queueMicrotask(match);
  const leave = () => presence.follow(undefined);

  const listening = new AbortController();
  const options = { capture: true, passive: true, signal: listening.signal };
  for (const event of ["pointerdown", "wheel"])
    editor.getContainerDomNode().addEventListener(event, leave, options);
  const listeners = [
    editor.onKeyDown(({ browserEvent }) => MODIFIERS.includes(browserEvent.key) || leave()),
    editor.onDidChangeModel(matchSoon),
    editor.onDidChangeModelContent(matchSoon),
    editor.onDidLayoutChange(matchSoon),
  ];
  const stop = presence.store.subscribe(({ leader }, { leader: before }) => {
    if (leader?.scroll !== before?.scroll || leader?.carets !== before?.carets) matchSoon();
  });
  match();
  return () => {
    stop();
    listening.abort();
    listeners.forEach((listener) => listener.dispose());
  };
}
