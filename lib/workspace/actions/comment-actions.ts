import { MessageSquare } from "lucide-react";
import { whenReady, type Action } from "./action";
import { togglePanel } from "./project-actions";

export const COMMENT_ACTIONS = {
  toggle: {
    id: "toggle-comments",
    label: "Comments",
    icon: MessageSquare,
    section: "Project",
    applies: whenReady,
    run: (workspace) => togglePanel(workspace, "comments"),
  },
} satisfies Record<string, Action>;
