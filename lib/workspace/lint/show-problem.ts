import type { Diagnostic } from "@/lib/schema/diagnostics";
import { goTo } from "../navigation/go-to";
import type { Workspace } from "../workspace";
import type { ListedFinding } from "./listed";

/** Puts the cursor there, and gives the editor the keyboard, since the way out of a syntax error is to type. */
export async function showDiagnostic(workspace: Workspace, { file = "", line = 1, column = 1 }: Diagnostic) {
  const source = workspace.sources().find(({ name }) => name === file);
  const lines = source?.text.split("\n", line - 1) ?? [];
  const start = lines.reduce((sum, text) => sum + text.length + 1, column - 1);
  workspace.set({ editorShown: true, textRequest: { range: { file, start, end: start }, focus: true } });
  const element = await workspace.analysis.query("elementAt", file, start);
  if (element) await workspace.reveal(element);
}

/** Shows it on the canvas and in the text. The keyboard stays where it is. */
export async function showFinding(workspace: Workspace, { id, element }: ListedFinding) {
  // Going to an enum would put the inspector in the place of the problems.
  if (element.kind !== "enum" && element.kind !== "project") await goTo(workspace, element);
  const range = await workspace.analysis.query("locateFinding", id);
  if (range) workspace.set({ textRequest: { range, focus: false } });
}
