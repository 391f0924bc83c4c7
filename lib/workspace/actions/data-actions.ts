import { FileCheck } from "lucide-react";
import type { Action } from "./action";

export const CHECK_DATA: Action = {
  id: "check-data",
  label: "Check data…",
  icon: FileCheck,
  section: "Check",
  applies: (state) => state.ready && state.schema.tables.length > 0,
  run: (workspace) => workspace.set({ dialog: "check-data" }),
};
