import { applyContent, type ProjectContent } from "@/lib/project/content";
import { startWorkspace } from "./start-workspace";
import type { Workspace } from "./workspace";

/** A read-only workspace on given content, with no socket. `applyContent` on its document shows other content. */
export function openSnapshot(
  name: string,
  content: ProjectContent,
): { workspace: Workspace; close: () => void } {
  const project = {
    id: "",
    url: "",
    name,
    role: "viewer",
    createdAt: "",
    updatedAt: "",
    trashedAt: null,
  } as const;
  const { workspace, stop } = startWorkspace(project);
  applyContent(workspace.doc, content);
  workspace.set({ saveState: "saved", editorShown: false });
  workspace.analysis.start();
  const close = () => {
    stop();
    workspace.doc.destroy();
  };
  return { workspace, close };
}
