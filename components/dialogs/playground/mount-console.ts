import "@/components/editor/editor.css";
import { acceptOnlyChosen, NOTHING_OPEN } from "@/components/editor/editor-keys";
import { applyEditorTheme } from "@/components/editor/editor-theme";
import * as monaco from "@/components/editor/monaco";
import { useTheme } from "@/components/ui/theme";
import type { Relation } from "@/lib/workspace/playground/catalog";
import { KEYWORDS, suggestionsAt } from "@/lib/workspace/playground/completion";

const LANGUAGE = "playground-sql";
const { Field, Variable, Struct, Function, Keyword } = monaco.languages.CompletionItemKind;
const KINDS = { column: Field, alias: Variable, table: Struct, function: Function, keyword: Keyword };

monaco.languages.register({ id: LANGUAGE });
monaco.languages.setLanguageConfiguration(LANGUAGE, {
  comments: { lineComment: "--", blockComment: ["/*", "*/"] },
  brackets: [["(", ")"]],
  autoClosingPairs: [{ open: "(", close: ")", notIn: ["string", "comment"] }],
});
monaco.languages.setMonarchTokensProvider(LANGUAGE, {
  ignoreCase: true,
  keywords: [...KEYWORDS],
  tokenizer: {
    root: [
      [/--.*/, "comment"],
      [/\/\*/, "comment", "@comment"],
      [/'/, "string", "@string"],
      [/"[^"]*"/, "identifier"],
      [/[a-z_][\w$]*/, { cases: { "@keywords": "keyword", "@default": "identifier" } }],
      [/\d[\d.]*/, "number"],
      [/[(),;.]/, "delimiter"],
    ],
    comment: [
      [/\*\//, "comment", "@pop"],
      [/[^*]+|\*/, "comment"],
    ],
    string: [
      [/'/, "string", "@pop"],
      [/[^']+/, "string"],
    ],
  },
});

const OPTIONS: monaco.editor.IStandaloneEditorConstructionOptions = {
  language: LANGUAGE,
  theme: "crowfoot",
  ariaLabel: "SQL",
  automaticLayout: true,
  fontFamily: '"JetBrains Mono Variable", ui-monospace, monospace',
  fontSize: 12.5,
  lineHeight: 20,
  tabSize: 2,
  padding: { top: 10, bottom: 10 },
  lineNumbersMinChars: 3,
  scrollBeyondLastLine: false,
  overviewRulerLanes: 0,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  minimap: { enabled: false },
  folding: false,
  contextmenu: false,
  bracketPairColorization: { enabled: false },
  wordBasedSuggestions: "off",
  editContext: false,
  acceptSuggestionOnEnter: "off",
  // Escape closes the dialog, so Tab is the way on to its other controls.
  tabFocusMode: true,
};

interface ConsoleOptions {
  readonly text: string;
  relations(): readonly Relation[];
  onChange(text: string): void;
  onRun(): void;
  onLeave(): void;
}

export type SqlEditor = ReturnType<typeof mountConsole>;

export function mountConsole(
  element: HTMLElement,
  { text, relations, onChange, onRun, onLeave }: ConsoleOptions,
) {
  applyEditorTheme(useTheme.getState().theme);
  const editor = monaco.editor.create(element, { ...OPTIONS, value: text });
  const model = editor.getModel()!;
  const rangeOf = (start: number, end: number) =>
    monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
  /** Where the text that was last run begins, for as long as nothing is typed. */
  let ranFrom: number | undefined;
  const additions = [
    ...acceptOnlyChosen(editor),
    editor.addAction({
      id: "crowfoot.run",
      label: "Run",
      keybindings: [monaco.KeyMod.CtrlCmd | monaco.KeyCode.Enter],
      run: onRun,
    }),
    editor.addAction({
      id: "crowfoot.close",
      label: "Close",
      keybindings: [monaco.KeyCode.Escape],
      keybindingContext: `editorTextFocus${NOTHING_OPEN}`,
      run: onLeave,
    }),
    model.onDidChangeContent(() => {
      ranFrom = undefined;
      monaco.editor.setModelMarkers(model, LANGUAGE, []);
      onChange(model.getValue());
    }),
    monaco.languages.registerCompletionItemProvider(LANGUAGE, {
      triggerCharacters: ["."],
      provideCompletionItems(_model, position) {
        const found = suggestionsAt(model.getValue(), model.getOffsetAt(position), relations());
        const range = rangeOf(found.start, found.end);
        return {
          suggestions: found.suggestions.map(({ kind, text, detail }, at) => ({
            label: { label: text, description: detail },
            insertText: text,
            kind: KINDS[kind],
            sortText: String(at).padStart(6, "0"),
            range,
          })),
        };
      },
    }),
  ];
  editor.setPosition(model.getFullModelRange().getEndPosition());
  editor.focus();

  return {
    /** The selection, or else everything, with the line and column at which it begins. */
    takeRun() {
      const selection = editor.getSelection()!;
      const range = selection.isEmpty() ? model.getFullModelRange() : selection;
      const start = range.getStartPosition();
      ranFrom = model.getOffsetAt(start);
      monaco.editor.setModelMarkers(model, LANGUAGE, []);
      return { text: model.getValueInRange(range), line: start.lineNumber, column: start.column };
    },
    /** The offsets are in the text that was run. Without an end, it marks a word. */
    markError(message: string, start: number, end?: number) {
      if (ranFrom === undefined) return;
      const word = model.getWordAtPosition(model.getPositionAt(ranFrom + start))?.word ?? " ";
      const range = rangeOf(ranFrom + start, ranFrom + (end ?? start + word.length));
      monaco.editor.setModelMarkers(model, LANGUAGE, [
        { ...range, message, severity: monaco.MarkerSeverity.Error },
      ]);
    },
    goTo(lineNumber: number, column: number) {
      editor.setPosition({ lineNumber, column });
      editor.revealLineInCenterIfOutsideViewport(lineNumber);
      editor.focus();
    },
    focus: () => editor.focus(),
    holdsOnly: (query: string) => model.getValue().trim() === query.trim(),
    /** Adds a query below what is there, unless it is there already, and selects it. */
    add(query: string) {
      const before = model.getValue();
      const isFirst = before.trim() === "";
      if (!before.includes(query.trim())) {
        const kept = before.trimEnd().length;
        const text = isFirst ? query : `\n\n${query}`;
        editor.executeEdits(LANGUAGE, [{ range: rangeOf(kept, before.length), text }]);
      }
      const start = model.getValue().lastIndexOf(query.trim());
      const end = start + query.trim().length;
      editor.setSelection(rangeOf(isFirst ? end : start, end));
      editor.revealLine(model.getPositionAt(end).lineNumber);
    },
    dispose() {
      additions.forEach((addition) => addition.dispose());
      editor.dispose();
    },
  };
}
