import type { Workspace } from "@/lib/workspace/workspace";
import type { FileModels } from "../file-models";
import type * as monaco from "../monaco";
import { createAsker } from "./asker";
import { readingProviders } from "./reading";
import { writingProviders } from "./writing";

/** Gives Monaco the language features of lib/dbml/language, which run in the analysis worker. */
export function addProviders(workspace: Workspace, models: FileModels): monaco.IDisposable[] {
  const asker = createAsker(workspace, models);
  return [...readingProviders(asker), ...writingProviders(asker)];
}
