import { sameElement } from "@/lib/schema/elements";
import { boxOf, nodeIdOf } from "@/lib/workspace/selection";
import type { Workspace } from "@/lib/workspace/workspace";
import type { FileModels } from "./file-models";
import type * as monaco from "./monaco";

/** Selects on the canvas what the cursor is in, and brings it into view when that is another table. */
export function followCursor(
  editor: monaco.editor.IStandaloneCodeEditor,
  workspace: Workspace,
  models: FileModels,
): void {
  let moves = 0;
  editor.onDidChangeCursorPosition(async ({ source }) => {
    // The others are the canvas's own request, and a cursor pushed along by someone else's typing.
    if (source === "workspace" || source === "modelChange" || !editor.hasTextFocus()) return;
    const move = ++moves;
    const before = workspace.state.selection;
    // The keystroke's own analysis goes first.
    await Promise.resolve();
    await workspace.settled();
    const [model, position] = [editor.getModel(), editor.getPosition()];
    const file = models.fileOf(model);
    if (move !== moves || !model || !position || !file) return;
    const element = await workspace.analysis.query("elementAt", file.name, model.getOffsetAt(position));
    if (move !== moves || !element || workspace.state.selection !== before) return;
    if (before.length === 1 && sameElement(before[0]!, element)) return;
    workspace.select([element]);
    const box = element.kind !== "reference" && boxOf(workspace.state, element);
    if (box && (!before[0] || nodeIdOf(before[0]) !== nodeIdOf(element)))
      workspace.camera?.reveal(box, { gently: true });
  });
}
