import type { Theme } from "@/components/ui/theme";
import * as monaco from "./monaco";

/** Each has a contrast of at least 4.5 to 1 on the editor's background, and on its highlighted line. */
const SYNTAX = {
  light: { type: "#0b6b66", string: "#2b6e2f", number: "#9a4a08", setting: "#8a3f9e", comment: "#646d7c" },
  dark: { type: "#62cfc4", string: "#96d18c", number: "#f0b070", setting: "#d9a3e8", comment: "#8a94a6" },
};

const ICONS =
  "keyword property typeParameter enumeratorMember operator field file module struct interface enumerator folder text".split(
    " ",
  );

/** For the kinds of name that the analysis resolves. */
const NAME_STYLES = { table: "bold", alias: "bold", partial: "bold", group: "bold", column: "" };

/** Monaco takes no CSS variables, so the page's tokens are read afresh when its theme changes. */
export function applyEditorTheme(theme: Theme): void {
  const style = getComputedStyle(document.documentElement);
  // The build shortens #ffffff to #fff, which Monaco refuses for some colours.
  const token = (name: string) =>
    style
      .getPropertyValue(`--${name}`)
      .trim()
      .replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
  const { type, string, number, setting, comment } = SYNTAX[theme];
  const colors = {
    type,
    string,
    number,
    setting,
    comment,
    expression: number,
    keyword: token("accent-ink"),
    delimiter: token("muted"),
  };
  monaco.editor.defineTheme("crowfoot", {
    base: theme === "dark" ? "vs-dark" : "vs",
    inherit: false,
    rules: [
      ...Object.entries({ "": token("ink"), ...colors }).map(([name, foreground]) => ({
        token: name,
        foreground,
      })),
      ...Object.entries(NAME_STYLES).map(([name, fontStyle]) => ({
        token: name,
        foreground: token("ink"),
        fontStyle,
      })),
      { token: "enum", foreground: type, fontStyle: "bold" },
      { token: "schema", foreground: token("muted") },
    ],
    colors: {
      focusBorder: token("accent-ink"),
      foreground: token("ink"),
      "editor.background": token("surface"),
      "editor.foreground": token("ink"),
      "editor.lineHighlightBackground": token(theme === "dark" ? "raised" : "canvas"),
      "editor.selectionBackground": `${token("accent")}${theme === "dark" ? "66" : "30"}`,
      "editorCursor.foreground": token("accent-ink"),
      "editorLineNumber.foreground": comment,
      "editorLineNumber.dimmedForeground": comment,
      "editorLineNumber.activeForeground": token("ink"),
      "editorIndentGuide.background1": token("line"),
      "editorIndentGuide.activeBackground1": token("line-strong"),
      "editorBracketMatch.background": token("accent-soft"),
      "editorBracketMatch.border": token("line-strong"),
      "editorError.foreground": token("danger"),
      "editorWarning.foreground": token("key"),
      "editorWidget.background": token("raised"),
      "editorWidget.border": token("line-strong"),
      "editorSuggestWidget.selectedBackground": token("accent-soft"),
      "editorSuggestWidget.selectedForeground": token("ink"),
      "editorSuggestWidget.selectedIconForeground": token("ink"),
      "list.highlightForeground": token("accent-ink"),
      "list.focusHighlightForeground": token("accent-ink"),
      "list.activeSelectionBackground": token("accent-soft"),
      "list.activeSelectionForeground": token("ink"),
      "list.hoverBackground": token("hover"),
      "editor.placeholder.foreground": comment,
      "editorActionList.focusBackground": token("accent-soft"),
      "editorActionList.focusForeground": token("ink"),
      "peekView.border": token("line-strong"),
      "peekViewTitle.background": token("sunken"),
      "peekViewEditor.background": token("canvas"),
      "peekViewEditor.matchHighlightBackground": `${token("accent")}40`,
      "peekViewResult.background": token("sunken"),
      "peekViewResult.matchHighlightBackground": `${token("accent")}40`,
      "editor.rangeHighlightBackground": `${token("accent")}14`,
      "input.background": token("surface"),
      "input.border": token("line-strong"),
      "menu.background": token("raised"),
      "menu.foreground": token("ink"),
      "menu.border": token("line"),
      "menu.separatorBackground": token("line"),
      "menu.selectionBackground": token("hover"),
      "menu.selectionForeground": token("ink"),
      ...Object.fromEntries(ICONS.map((kind) => [`symbolIcon.${kind}Foreground`, token("muted")])),
      "scrollbar.shadow": "#00000000",
      "scrollbarSlider.background": `${token("line-strong")}88`,
    },
  });
  monaco.editor.setTheme("crowfoot");
}
