import "./editor.css";
import { useTheme } from "@/components/ui/theme";
import { presenceOf } from "@/lib/workspace/presence/presence";
import { isEditable, type WorkspaceState } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import { addKeys } from "./editor-keys";
import { applyEditorTheme } from "./editor-theme";
import { FileModels, rangeOf } from "./file-models";
import { followCursor } from "./follow-cursor";
import { addLint } from "./lint-markers";
import * as monaco from "./monaco";
import { sharePlace } from "./presence/share-place";
import { followScroll } from "./presence/follow-scroll";
import { showCarets } from "./presence/show-carets";
import { addProviders } from "./providers/providers";

/** What is off here would cost time on each keystroke in a long file. */
const OPTIONS: monaco.editor.IStandaloneEditorConstructionOptions = {
  model: null,
  ariaLabel: "DBML",
  placeholder: "Table users { id int [pk] }",
  automaticLayout: true,
  fontFamily: '"JetBrains Mono Variable", ui-monospace, monospace',
  fontSize: 12.5,
  lineHeight: 20,
  tabSize: 2,
  padding: { top: 10, bottom: 10 },
  lineNumbersMinChars: 4,
  lineDecorationsWidth: 2,
  fixedOverflowWidgets: true,
  scrollBeyondLastLine: false,
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  readOnlyMessage: { value: "You can view this project, but not change it." },
  minimap: { enabled: false },
  stickyScroll: { enabled: false },
  bracketPairColorization: { enabled: false },
  matchBrackets: "near",
  occurrencesHighlight: "off",
  wordBasedSuggestions: "off",
  unusualLineTerminators: "off",
  editContext: false,
  acceptSuggestionOnEnter: "off",
  acceptSuggestionOnCommitCharacter: false,
  suggest: { showWords: false, snippetsPreventQuickSuggestions: false, insertMode: "replace" },
  "semanticHighlighting.enabled": true,
};

/** Puts Monaco in `element` and keeps it in step with the workspace. Returns the function that removes it. */
export function mountEditor(element: HTMLElement, workspace: Workspace): () => void {
  applyEditorTheme(useTheme.getState().theme);
  const editor = monaco.editor.create(element, { ...OPTIONS, theme: "crowfoot" });
  const viewStates = new WeakMap<monaco.editor.ITextModel, monaco.editor.ICodeEditorViewState | null>();
  const models = new FileModels((model, offset) => {
    if (model !== editor.getModel() || !editor.hasTextFocus()) return;
    editor.setPosition(model.getPositionAt(offset), "workspace");
    editor.revealPositionInCenterIfOutsideViewport(editor.getPosition()!, monaco.editor.ScrollType.Immediate);
  });

  const showFile = (id: string) => {
    const [current, model] = [editor.getModel(), models.byId(id) ?? null];
    if (model === current) return;
    if (current) viewStates.set(current, editor.saveViewState());
    editor.setModel(model);
    if (model) editor.restoreViewState(viewStates.get(model) ?? null);
  };
  const answer = ({ range, focus }: NonNullable<WorkspaceState["textRequest"]>) => {
    const model = range && models.byName(range.file);
    if (model) {
      workspace.set({ activeFile: models.fileOf(model)!.id });
      const position = rangeOf(model, range).getStartPosition();
      editor.setPosition(position, "workspace");
      editor.revealLineInCenterIfOutsideViewport(position.lineNumber, monaco.editor.ScrollType.Immediate);
    }
    // A hidden editor cannot take the focus until the page has shown it.
    if (focus) requestAnimationFrame(() => editor.focus());
  };
  const follow = (now: WorkspaceState, before?: WorkspaceState) => {
    if (now.files !== before?.files) models.setFiles(now.files);
    if (now.files !== before?.files || now.activeFile !== before.activeFile) showFile(now.activeFile);
    if (now.files !== before?.files || now.diagnostics !== before.diagnostics)
      models.setDiagnostics(now.diagnostics);
    if (!before || isEditable(now) !== isEditable(before))
      editor.updateOptions({ readOnly: !isEditable(now) });
    if (now.textRequest && now.textRequest !== before?.textRequest) answer(now.textRequest);
  };
  follow(workspace.state);
  followCursor(editor, workspace, models);

  const remeasure = () => monaco.editor.remeasureFonts();
  document.fonts.addEventListener("loadingdone", remeasure);
  // Monaco lists first the fixes of the provider that was added last, and those of syntax come first.
  const additions = [
    ...addKeys(editor, workspace),
    ...addLint(editor, workspace, models),
    ...addProviders(workspace, models),
  ];
  const stops = [
    workspace.store.subscribe(follow),
    useTheme.subscribe(({ theme }) => applyEditorTheme(theme)),
    ...[sharePlace, showCarets, followScroll].map((start) => start(editor, presenceOf(workspace), models)),
  ];
  return () => {
    stops.forEach((stop) => stop());
    additions.forEach((addition) => addition.dispose());
    document.fonts.removeEventListener("loadingdone", remeasure);
    editor.dispose();
    models.setFiles([]);
  };
}
