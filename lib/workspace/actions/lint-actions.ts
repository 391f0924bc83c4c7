import { Eye, EyeOff, ListTodo, TriangleAlert } from "lucide-react";
import { whenReady, type Action } from "./action";
import { togglePanel } from "./project-actions";

export const LINT_ACTIONS = {
  problems: {
    id: "toggle-problems",
    label: "Problems",
    icon: TriangleAlert,
    section: "Check",
    applies: whenReady,
    run: (workspace) => togglePanel(workspace, "problems"),
  },
  rules: {
    id: "lint-rules",
    label: "Lint rules…",
    icon: ListTodo,
    section: "Check",
    applies: whenReady,
    run: (workspace) => workspace.set({ dialog: "lint-rules" }),
  },
  hideBadges: {
    id: "hide-lint-badges",
    label: "Hide lint badges",
    icon: EyeOff,
    section: "View",
    applies: (state) => state.ready && !state.lintBadgesHidden,
    run: (workspace) => workspace.set({ lintBadgesHidden: true }),
  },
  showBadges: {
    id: "show-lint-badges",
    label: "Show lint badges",
    icon: Eye,
    section: "View",
    applies: (state) => state.ready && !!state.lintBadgesHidden,
    run: (workspace) => workspace.set({ lintBadgesHidden: false }),
  },
} satisfies Record<string, Action>;
