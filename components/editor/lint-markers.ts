import { report } from "@/components/workspace/report";
import { applyRemedy } from "@/lib/workspace/lint/apply-remedy";
import { isEditable } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import { DBML } from "./dbml-language";
import { rangeOf, type FileModels } from "./file-models";
import * as monaco from "./monaco";

const OWNER = "lint";
const REMEDY_COMMAND = "crowfoot.remedy";
const SCROLL_REST_MS = 100;
const SEVERITIES = { error: monaco.MarkerSeverity.Error, warning: monaco.MarkerSeverity.Warning };

/** Marks the findings of the open file. Between two runs of lint, Monaco moves the marks with the text. */
function showMarkers(editor: monaco.editor.IStandaloneCodeEditor, workspace: Workspace, models: FileModels) {
  const { analysis } = workspace;
  let hasAll = true;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const refresh = async () => {
    const model = editor.getModel();
    const file = models.fileOf(model);
    if (!model || !file) return;
    if (!workspace.state.lint?.findings.length) return monaco.editor.setModelMarkers(model, OWNER, []);
    const { version } = analysis;
    const [{ startLineNumber = 1, endLineNumber = 1 } = {}] = editor.getVisibleRanges();
    const middle = model.getOffsetAt({ lineNumber: (startLineNumber + endLineNumber) >> 1, column: 1 });
    const { markers, isAll } = await analysis.query("markersNear", file.name, middle);
    if (version !== analysis.version || model.isDisposed()) return;
    hasAll = isAll;
    monaco.editor.setModelMarkers(
      model,
      OWNER,
      markers.map((marker) => ({
        ...rangeOf(model, marker),
        severity: SEVERITIES[marker.level],
        message: marker.message,
        code: marker.rule,
      })),
    );
  };
  const refreshIn = (milliseconds: number) => {
    clearTimeout(timer);
    timer = setTimeout(() => report(refresh), milliseconds);
  };
  refreshIn(0);
  const unsubscribe = workspace.store.subscribe((now, before) => now.lint !== before.lint && refreshIn(0));
  return [
    editor.onDidChangeModel(() => refreshIn(0)),
    editor.onDidScrollChange(
      ({ scrollTopChanged }) => scrollTopChanged && !hasAll && refreshIn(SCROLL_REST_MS),
    ),
    { dispose: unsubscribe },
    { dispose: () => clearTimeout(timer) },
  ];
}

function offerRemedies(workspace: Workspace, models: FileModels) {
  const provider = monaco.languages.registerCodeActionProvider(DBML, {
    async provideCodeActions(model, { startLineNumber: first, endLineNumber: last }) {
      const file = models.fileOf(model);
      // Monaco asks whenever the cursor rests, so the worker is asked only where there is a mark.
      const isMarked = model
        .getLinesDecorations(first, last)
        .some(({ options }) => options.className?.startsWith("squiggly"));
      const start = model.getOffsetAt({ lineNumber: first, column: 1 });
      const end = model.getOffsetAt({ lineNumber: last, column: model.getLineMaxColumn(last) });
      const offers =
        file && isMarked && isEditable(workspace.state) && workspace.state.lint?.findings.length
          ? await workspace.analysis.query("offersIn", file.name, start, end)
          : [];
      const actions = offers.map(({ title, remedy }) => ({
        title,
        kind: "quickfix",
        command: { id: REMEDY_COMMAND, title, arguments: [remedy] },
      }));
      return { actions, dispose() {} };
    },
  });
  return [
    provider,
    monaco.editor.registerCommand(REMEDY_COMMAND, (_accessor, remedy) =>
      report(() => applyRemedy(workspace, remedy)),
    ),
  ];
}

export const addLint = (
  editor: monaco.editor.IStandaloneCodeEditor,
  workspace: Workspace,
  models: FileModels,
): monaco.IDisposable[] => [...showMarkers(editor, workspace, models), ...offerRemedies(workspace, models)];
