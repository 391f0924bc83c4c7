import * as Y from "yjs";
import type { ProjectFile } from "@/lib/project/document";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { TYPING } from "@/lib/workspace/history";
import { editsOfDelta } from "@/lib/workspace/text-changes";
import { DBML } from "./dbml-language";
import * as monaco from "./monaco";

type Model = monaco.editor.ITextModel;

/** Monaco would drop or convert these, and its offsets would drift. Another program may still have written them. */
const sameLength = (text: string) => text.replaceAll("\r", "␍").replaceAll("\uFEFF", "\u2060");

export function rangeOf(model: Model, { start, end }: { start: number; end: number }): monaco.Range {
  return monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
}

/** A model that is the same text as `text`, whichever of the two is changed. */
function bindModel(text: Y.Text, uri: monaco.Uri, onUndo: (model: Model, offset: number) => void): Model {
  const model = monaco.editor.createModel(sameLength(text.toString()), DBML, uri);
  model.setEOL(monaco.editor.EndOfLineSequence.LF);
  // With this, Monaco would remove an indent that someone else is about to type after.
  model.updateOptions({
    trimAutoWhitespace: false,
    bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
  });
  let isFollowing = false;
  const follow = ({ delta }: Y.YTextEvent, { origin }: Y.Transaction) => {
    if (origin === TYPING) return;
    const edits = editsOfDelta(delta);
    isFollowing = true;
    model.applyEdits(edits.map((edit) => ({ range: rangeOf(model, edit), text: sameLength(edit.text) })));
    isFollowing = false;
    if (origin instanceof Y.UndoManager && edits[0]) onUndo(model, edits[0].start + edits[0].text.length);
  };
  text.observe(follow);
  model.onWillDispose(() => text.unobserve(follow));
  model.onDidChangeContent(({ changes }) => {
    if (isFollowing) return;
    // Monaco orders the changes so that each one's offset holds after those before it.
    text.doc!.transact(() => {
      for (const { rangeOffset, rangeLength, text: inserted } of changes) {
        text.delete(rangeOffset, rangeLength);
        text.insert(rangeOffset, inserted);
      }
    }, TYPING);
  });
  return model;
}

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  loss: monaco.MarkerSeverity.Warning,
  info: monaco.MarkerSeverity.Info,
};

function markerOf({
  severity,
  message,
  line = 1,
  column = 1,
  endLine = line,
  endColumn = column + 1,
}: Diagnostic) {
  return {
    severity: SEVERITIES[severity],
    message,
    startLineNumber: line,
    startColumn: column,
    endLineNumber: endLine,
    endColumn,
  };
}

let modelCount = 0;

/** One Monaco model for each of the project's files. */
export class FileModels {
  private entries: { file: ProjectFile; model: Model }[] = [];

  /** `onUndo` hears where an undo or a redo has changed the text. */
  constructor(private readonly onUndo: (model: Model, offset: number) => void) {}

  setFiles(files: readonly ProjectFile[]): void {
    const before = this.entries;
    this.entries = files.map((file) => {
      const uri = monaco.Uri.from({
        scheme: "crowfoot",
        authority: String(++modelCount),
        path: `/${file.name}`,
      });
      const kept = before.find((entry) => entry.file.text === file.text && entry.file.name === file.name);
      return { file, model: kept?.model ?? bindModel(file.text, uri, this.onUndo) };
    });
    for (const { model } of before) if (!this.fileOf(model)) model.dispose();
  }

  setDiagnostics(diagnostics: readonly Diagnostic[]): void {
    for (const { file, model } of this.entries) {
      monaco.editor.setModelMarkers(
        model,
        DBML,
        diagnostics.filter((found) => found.file === file.name).map(markerOf),
      );
    }
  }

  byId = (id: string) => this.entries.find(({ file }) => file.id === id)?.model;
  byName = (name: string) => this.entries.find(({ file }) => file.name === name)?.model;
  fileOf = (model: Model | null) => this.entries.find((entry) => entry.model === model)?.file;
}
