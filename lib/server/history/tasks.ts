/** History's work on the pool's threads. */
import * as Y from "yjs";
import { contentOf, type ProjectContent } from "@/lib/project/content";
import { applyUpdates } from "@/lib/project/updates";
import type { ChangeSummary } from "@/lib/project/versions";
import { packContent, type PackedContent, unpackContent } from "./packing";

export interface Draft extends PackedContent {
  readonly summary: ChangeSummary | null;
}

const summarize = async (before: ProjectContent, after: ProjectContent) =>
  (await import("./summary")).summarizeChanges(before, after);

export const HISTORY_TASKS = {
  async draftVersion(task: { updates: readonly Uint8Array[]; previous?: Uint8Array }): Promise<Draft> {
    const doc = new Y.Doc();
    applyUpdates(doc, task.updates);
    const content = contentOf(doc);
    const summary = task.previous ? await summarize(unpackContent(task.previous), content) : null;
    return { ...packContent(content), summary };
  },

  compareVersions: ({ before, after }: { before: Uint8Array; after: Uint8Array }) =>
    summarize(unpackContent(before), unpackContent(after)),

  unpackVersion: async (content: Uint8Array) => unpackContent(content),
};
