import { Dices } from "lucide-react";
import { onlySelected } from "../selection";
import { whenReady, type Action } from "./action";

export const SAMPLE_DATA_ACTIONS = {
  all: {
    id: "sample-data",
    label: "Sample data…",
    icon: Dices,
    section: "Check",
    applies: whenReady,
    run: (workspace) => workspace.set({ dialog: "sample-data" }),
  },
  table: {
    id: "sample-table",
    label: "Sample data for this table…",
    icon: Dices,
    section: "Explore",
    applies: (state) => onlySelected(state)?.kind === "table",
    run: (workspace) => workspace.set({ dialog: "sample-table" }),
  },
} satisfies Record<string, Action>;
