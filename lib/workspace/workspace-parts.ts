import type { Analysis } from "./analysis/analysis";
import type { Arrangement } from "./arrangement/arrangement";
import type { History } from "./history";
import type { WorkspaceStore } from "./state";

export interface WorkspaceParts {
  readonly store: WorkspaceStore;
  readonly history: History;
  readonly analysis: Analysis;
  readonly arrangement: Arrangement;
}
