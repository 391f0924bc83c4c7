import type { Presence } from "@/lib/workspace/presence/presence";
import { placeAt, type TextPlace } from "@/lib/workspace/presence/text-places";
import { MOST_CARETS, type Whereabouts } from "@/lib/workspace/presence/whereabouts";
import type { FileModels } from "../file-models";
import type * as monaco from "../monaco";

/** Tells the others where this editor's carets are, and how far it is scrolled. Returns the function that stops it. */
export function sharePlace(
  editor: monaco.editor.IStandaloneCodeEditor,
  presence: Presence,
  models: FileModels,
): () => void {
  /** A caret that its owner has not put anywhere says nothing about them. */
  let isPlaced = false;
  let moves = 0;
  /** Finding a place walks the whole text, so a movement of the pointer on the canvas sends the last ones again. */
  let known: Whereabouts | undefined;

  const describe = (): Whereabouts => {
    const model = editor.getModel();
    const text = models.fileOf(model)?.text;
    if (!model || !text) return {};
    const place = (position: monaco.IPosition): TextPlace => placeAt(text, model.getOffsetAt(position));
    const ranges = (isPlaced ? (editor.getSelections() ?? []) : []).slice(0, MOST_CARETS).map((selection) => {
      const head = place(selection.getPosition());
      return { anchor: selection.isEmpty() ? head : place(selection.getSelectionStart()), head };
    });
    const lineNumber = editor.getVisibleRanges()[0]?.startLineNumber ?? 1;
    return {
      carets: ranges.length ? { ranges, moves } : undefined,
      scroll: {
        top: place({ lineNumber, column: 1 }),
        past: Math.round(editor.getScrollTop() - editor.getTopForLineNumber(lineNumber)),
        left: Math.round(editor.getScrollLeft()),
        height: editor.getLayoutInfo().height,
      },
    };
  };
  const changed = () => {
    known = undefined;
    presence.changed();
  };
  const listeners = [
    editor.onDidChangeCursorSelection(({ source }) => {
      // That one is a caret pushed along by someone else's typing.
      if (source !== "modelChange") [isPlaced, moves] = [editor.hasWidgetFocus(), moves + 1];
      changed();
    }),
    editor.onDidFocusEditorText(() => {
      isPlaced = true;
      changed();
    }),
    editor.onDidChangeModel(changed),
    editor.onDidChangeModelContent(changed),
    editor.onDidScrollChange(changed),
    editor.onDidLayoutChange(changed),
  ];
  const remove = presence.add(() => (known ??= describe()));
  return () => {
    listeners.forEach((listener) => listener.dispose());
    remove();
  };
}
