import type { Tab } from "@/lib/workspace/presence/others";
import type { Presence } from "@/lib/workspace/presence/presence";
import { offsetOf } from "@/lib/workspace/presence/text-places";
import type { FileModels } from "../file-models";
import type * as monaco from "../monaco";
import { Caret, SELECTION_RULES } from "./caret";

/** Monaco's tracking and a relative position can differ after an edit. They are squared once typing rests this long. */
const REST_MS = 400;

interface Shown {
  readonly tab: Tab;
  readonly carets: readonly Caret[];
  /** One of its places is in text that has not arrived. */
  readonly isWaiting: boolean;
}

/** Shows the carets and selections of the others who are in the same file. Returns the function that stops it. */
export function showCarets(
  editor: monaco.editor.IStandaloneCodeEditor,
  presence: Presence,
  models: FileModels,
): () => void {
  const shown = new Map<number, Shown>();
  const everyCaret = () => [...shown.values()].flatMap(({ carets }) => carets);
  let resting: ReturnType<typeof setTimeout> | undefined;

  const update = (isStale: (shown: Shown) => boolean = () => false) => {
    const { tabs } = presence.state;
    const model = editor.getModel();
    const file = models.fileOf(model);
    const isHere = (tab: Tab | undefined) => !!tab?.carets && !!file && tab.file === file.id;
    for (const [client, { carets }] of shown) {
      if (isHere(tabs.get(client))) continue;
      carets.forEach((caret) => caret.remove());
      shown.delete(client);
    }
    for (const tab of tabs.values()) {
      if (!model || !file || !tab.carets || !isHere(tab)) continue;
      const before = shown.get(tab.client);
      if (before?.tab.carets === tab.carets && before.tab.person === tab.person && !isStale(before)) continue;
      const { ranges, moves } = tab.carets;
      before?.carets.slice(ranges.length).forEach((caret) => caret.remove());
      let isWaiting = false;
      const carets = ranges.map((range, at) => {
        const caret = before?.carets[at] ?? new Caret(editor);
        const [anchor, head] = [offsetOf(file.text, range.anchor), offsetOf(file.text, range.head)];
        if (anchor === undefined || head === undefined) isWaiting = true;
        else caret.place(tab.person, model.getPositionAt(anchor), model.getPositionAt(head));
        return caret;
      });
      if (moves !== before?.tab.carets?.moves) carets[0]!.announce();
      shown.set(tab.client, { tab, carets, isWaiting });
    }
  };
  const clear = () => {
    everyCaret().forEach((caret) => caret.remove());
    shown.clear();
  };

  const rules = Object.assign(document.createElement("style"), { textContent: SELECTION_RULES });
  document.head.append(rules);
  const listeners = [
    editor.onDidChangeModel(() => {
      clear();
      update();
    }),
    editor.onDidChangeModelContent(() => {
      if (!shown.size) return;
      everyCaret().forEach((caret) => caret.keepUp());
      // By then the document and the model agree, whichever of them the edit came from.
      queueMicrotask(() => update(({ isWaiting }) => isWaiting));
      clearTimeout(resting);
      resting = setTimeout(() => update(() => true), REST_MS);
    }),
    editor.onMouseMove(({ target }) => everyCaret().forEach((caret) => caret.hover(target.position))),
    editor.onMouseLeave(() => everyCaret().forEach((caret) => caret.hover(null))),
  ];
  const stop = presence.store.subscribe(() => update());
  update();
  return () => {
    stop();
    clearTimeout(resting);
    listeners.forEach((listener) => listener.dispose());
    clear();
    rules.remove();
  };
}
