import { History } from "lucide-react";
import { isEditable } from "../state";
import type { Action } from "./action";
import { togglePanel } from "./project-actions";

export const HISTORY_ACTIONS = {
  toggle: {
    id: "toggle-history",
    label: "History",
    icon: History,
    section: "Project",
    applies: isEditable,
    run: (workspace) => togglePanel(workspace, "history"),
  },
} satisfies Record<string, Action>;
