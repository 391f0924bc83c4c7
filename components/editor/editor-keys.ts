import { isEditable } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import * as monaco from "./monaco";

type Editor = monaco.editor.IStandaloneCodeEditor;

const { CtrlCmd, Shift } = monaco.KeyMod;
const { KeyI, KeyY, KeyZ, Escape, Enter, UpArrow, DownArrow, Space } = monaco.KeyCode;

export const NOTHING_OPEN = [
  "suggestWidgetVisible",
  "findWidgetVisible",
  "editorHasSelection",
  "editorHasMultipleSelections",
  "inSnippetMode",
  "markersNavigationVisible",
  "referenceSearchVisible",
  "parameterHintsVisible",
  "messageVisible",
]
  .map((key) => ` && !${key}`)
  .join("");

/** Enter ends the line as it was typed, unless a suggestion has been asked for or stepped to. */
export function acceptOnlyChosen(editor: Editor): monaco.IDisposable[] {
  const chosen = editor.createContextKey<boolean>("suggestionChosen", false);
  return [
    editor.onKeyDown(({ keyCode, ctrlKey }) => {
      if (keyCode !== Enter)
        chosen.set(keyCode === UpArrow || keyCode === DownArrow || (keyCode === Space && ctrlKey));
    }),
    monaco.editor.addKeybindingRule({
      keybinding: Enter,
      command: "acceptSelectedSuggestion",
      when: "suggestWidgetVisible && suggestWidgetHasFocusedSuggestion && suggestionChosen",
    }),
  ];
}

/** Monaco steps over a brace that it closed itself only on the same line. Here it is on the next, as a rule. */
function stepOverClosingBrace(editor: Editor): monaco.IDisposable {
  return editor.onKeyDown((event) => {
    const [model, selection] = [editor.getModel(), editor.getSelection()];
    if (event.browserEvent.key !== "}" || !model || !selection?.isEmpty()) return;
    const line = selection.startLineNumber;
    const next = line < model.getLineCount() ? model.getLineContent(line + 1) : "";
    if (model.getLineContent(line).trim() || next.trim() !== "}") return;
    event.preventDefault();
    const after = new monaco.Selection(line, next.length + 1, line, next.length + 1);
    editor.executeEdits("keyboard", [{ range: new monaco.Range(line, 1, line + 1, 1), text: "" }], [after]);
  });
}

export function addKeys(editor: Editor, workspace: Workspace): monaco.IDisposable[] {
  const step = (direction: "undo" | "redo") => () =>
    void (isEditable(workspace.state) && workspace.history[direction]());
  const actions = [
    { id: "crowfoot.undo", label: "Undo", keybindings: [CtrlCmd | KeyZ], run: step("undo") },
    {
      id: "crowfoot.redo",
      label: "Redo",
      keybindings: [CtrlCmd | Shift | KeyZ, CtrlCmd | KeyY],
      run: step("redo"),
    },
    {
      id: "crowfoot.leave",
      label: "Go to the diagram",
      keybindings: [Escape],
      keybindingContext: `editorTextFocus${NOTHING_OPEN}`,
      run: () => workspace.camera?.focus(),
    },
  ];
  // Monaco's own key for this starts with Mod+K, which opens the palette.
  const hover = monaco.editor.addKeybindingRules([
    { keybinding: CtrlCmd | KeyI, command: "editor.action.showHover", when: "editorTextFocus" },
  ]);
  return [
    hover,
    ...actions.map((action) => editor.addAction({ keybindingContext: "editorTextFocus", ...action })),
    ...acceptOnlyChosen(editor),
    stepOverClosingBrace(editor),
  ];
}
