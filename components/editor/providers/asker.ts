import type { Analysis } from "@/lib/workspace/analysis/analysis";
import type { Workspace } from "@/lib/workspace/workspace";
import type { FileModels } from "../file-models";
import type * as monaco from "../monaco";

/** What the providers need to put Monaco's questions to the analysis. */
export interface Asker {
  readonly workspace: Workspace;
  readonly models: FileModels;
  readonly query: Analysis["query"];
  fileOf(model: monaco.editor.ITextModel): string;
  at(model: monaco.editor.ITextModel, position: monaco.IPosition): [file: string, offset: number];
}

export function createAsker(workspace: Workspace, models: FileModels): Asker {
  const fileOf: Asker["fileOf"] = (model) => models.fileOf(model)?.name ?? "";
  return {
    workspace,
    models,
    fileOf,
    query: (name, ...args) => workspace.analysis.query(name, ...args),
    at: (model, position) => [fileOf(model), model.getOffsetAt(position)],
  };
}
