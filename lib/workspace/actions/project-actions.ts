import {
  Download,
  PanelLeft,
  Redo2,
  Share2,
  SlidersHorizontal,
  TextCursor,
  Undo2,
  Upload,
} from "lucide-react";
import { onlySelected } from "../selection";
import { isEditable, type PanelId } from "../state";
import type { Workspace } from "../workspace";
import { whenReady, type Action } from "./action";

export const togglePanel = (workspace: Workspace, panel: PanelId) =>
  workspace.set({ panel: workspace.state.panel === panel ? undefined : panel });

export const PROJECT_ACTIONS = {
  undo: {
    id: "undo",
    label: "Undo",
    icon: Undo2,
    section: "Edit",
    shortcuts: ["Mod+Z"],
    applies: (state) => isEditable(state) && state.canUndo,
    run: (workspace) => workspace.inTurn(() => workspace.history.undo()),
  },
  redo: {
    id: "redo",
    label: "Redo",
    icon: Redo2,
    section: "Edit",
    shortcuts: ["Mod+Shift+Z", "Mod+Y"],
    applies: (state) => isEditable(state) && state.canRedo,
    run: (workspace) => workspace.inTurn(() => workspace.history.redo()),
  },
  import: {
    id: "import",
    label: "Import",
    icon: Upload,
    section: "Project",
    applies: isEditable,
    run: (workspace) => workspace.set({ dialog: "import" }),
  },
  export: {
    id: "export",
    label: "Export",
    icon: Download,
    section: "Project",
    applies: whenReady,
    run: (workspace) => workspace.set({ dialog: "export" }),
  },
  share: {
    id: "share",
    label: "Share",
    icon: Share2,
    section: "Project",
    applies: (state) => state.ready && !state.accessLost,
    run: (workspace) => workspace.set({ dialog: "share" }),
  },
  toggleEditor: {
    id: "toggle-editor",
    label: "Show or hide the text",
    icon: PanelLeft,
    section: "View",
    shortcuts: ["Mod+B"],
    whileTyping: true,
    applies: whenReady,
    run: (workspace) => {
      if (workspace.state.editorShown) workspace.camera?.focus();
      workspace.set({ editorShown: !workspace.state.editorShown });
    },
  },
  toggleInspector: {
    id: "toggle-inspector",
    label: "Inspector",
    icon: SlidersHorizontal,
    section: "View",
    shortcuts: ["I"],
    applies: whenReady,
    run: (workspace) => togglePanel(workspace, "inspector"),
  },
  showInText: {
    id: "show-in-text",
    label: "Go to the text",
    icon: TextCursor,
    section: "Explore",
    shortcuts: ["Mod+E"],
    applies: whenReady,
    run: (workspace) => {
      const element = onlySelected(workspace.state);
      if (element) return workspace.showInText(element, { focus: true });
      workspace.set({ editorShown: true, textRequest: { focus: true } });
    },
  },
} satisfies Record<string, Action>;
