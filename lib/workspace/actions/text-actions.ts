import { WandSparkles } from "lucide-react";
import { isEditable } from "../state";
import type { Action } from "./action";

export const TEXT_ACTIONS = {
  format: {
    id: "format",
    label: "Format the text",
    icon: WandSparkles,
    section: "Edit",
    shortcuts: ["Shift+Alt+F"],
    whileTyping: true,
    applies: isEditable,
    run: (workspace) =>
      workspace.apply(async () => {
        const { files, activeFile } = workspace.state;
        return {
          steps: [
            await workspace.analysis.query("formatFile", files.find(({ id }) => id === activeFile)!.name),
          ],
        };
      }),
  },
} satisfies Record<string, Action>;
