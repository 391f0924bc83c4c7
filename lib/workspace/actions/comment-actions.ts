import { MessageSquare, MessageSquarePlus } from "lucide-react";
import { canComment } from "@/lib/project/protocol";
import { isCommentable } from "@/lib/project/threads";
import { onlySelected } from "../selection";
import type { WorkspaceState } from "../state";
import { whenReady, type Action } from "./action";
import { togglePanel } from "./project-actions";

export const mayComment = (state: WorkspaceState) =>
  state.ready && !state.accessLost && canComment(state.project.role);

export const COMMENT_ACTIONS = {
  toggle: {
    id: "toggle-comments",
    label: "Comments",
    icon: MessageSquare,
    section: "Project",
    applies: whenReady,
    run: (workspace) => togglePanel(workspace, "comments"),
  },
  add: {
    id: "add-comment",
    label: "Add comment",
    icon: MessageSquarePlus,
    section: "Add",
    shortcuts: ["Shift+C"],
    applies: (state) => mayComment(state) && isCommentable(onlySelected(state)),
    run: (workspace) =>
      workspace.set({ panel: "comments", commentRequest: { element: onlySelected(workspace.state)! } }),
  },
} satisfies Record<string, Action>;
