import { SquareTerminal } from "lucide-react";
import { whenReady, type Action } from "./action";

export const OPEN_PLAYGROUND: Action = {
  id: "playground",
  label: "Playground",
  icon: SquareTerminal,
  section: "Check",
  applies: whenReady,
  run: (workspace) => workspace.set({ dialog: "playground" }),
};
