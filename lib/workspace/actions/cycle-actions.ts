import { RefreshCw } from "lucide-react";
import type { Action } from "./action";

export const SHOW_CYCLES: Action = {
  id: "cycles",
  label: "Cycles",
  icon: RefreshCw,
  section: "Check",
  applies: (state) => state.ready,
  run: (workspace) => workspace.set({ panel: "cycles" }),
};
