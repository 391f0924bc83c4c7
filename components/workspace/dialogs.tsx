import { useCallback, useEffect, useState, type ComponentType } from "react";
import type { ChosenFile } from "@/components/dialogs/import/chosen-files";
import { useFileDrop } from "@/components/dialogs/import/use-file-drop";
import { Palette } from "@/components/navigation/palette";
import { NewViewDialog, RenameViewDialog } from "@/components/navigation/view-dialogs";
import { ConnectDialog } from "@/components/panels/connect-dialog";
import { isEditable, type DialogId } from "@/lib/workspace/state";
import { useWorkspace, useWorkspaceState } from "./context";
import { OnDemand } from "./on-demand";

type DialogView = ComponentType<{ onClose: () => void; dropped?: readonly ChosenFile[] }>;

const loadSampleData = async () => ({
  View: (await import("@/components/dialogs/sample-data/sample-data-dialog")).SampleDataDialog,
});

/** Those that are typed into straight after their key are at hand, or the first letters would be lost. */
const DIALOGS: Record<DialogId, { View: DialogView } | { load: () => Promise<{ View: DialogView }> }> = {
  palette: { View: Palette },
  connect: { View: ConnectDialog },
  "new-view": { View: NewViewDialog },
  "rename-view": { View: RenameViewDialog },
  import: {
    load: async () => ({
      View: (await import("@/components/dialogs/import/workspace-import")).WorkspaceImport,
    }),
  },
  export: {
    load: async () => ({ View: (await import("@/components/dialogs/export/export-dialog")).ExportDialog }),
  },
  share: {
    load: async () => ({ View: (await import("@/components/dialogs/share/share-dialog")).ShareDialog }),
  },
  "lint-rules": {
    load: async () => ({ View: (await import("@/components/lint/rules-dialog")).RulesDialog }),
  },
  playground: {
    load: async () => ({
      View: (await import("@/components/dialogs/playground/playground-dialog")).PlaygroundDialog,
    }),
  },
  infer: {
    load: async () => ({ View: (await import("@/components/dialogs/infer/infer-dialog")).InferDialog }),
  },
  "check-data": {
    load: async () => ({
      View: (await import("@/components/dialogs/check-data/check-data-dialog")).CheckDataDialog,
    }),
  },
  "sample-data": { load: loadSampleData },
  "sample-table": { load: loadSampleData },
  shortcuts: {
    load: async () => ({ View: (await import("@/components/navigation/shortcut-sheet")).ShortcutSheet }),
  },
};

/** Export is how work gets out when the server is gone, so it cannot wait to be fetched until then. */
function preloadExport() {
  if ("load" in DIALOGS.export) DIALOGS.export.load().catch(() => undefined);
}

export function Dialogs() {
  const workspace = useWorkspace();
  const id = useWorkspaceState((state) => state.dialog);
  const hasEdited = useWorkspaceState((state) => state.canUndo);
  const [dropped, setDropped] = useState<readonly ChosenFile[]>();
  const onClose = useCallback(() => {
    setDropped(undefined);
    workspace.set({ dialog: undefined });
  }, [workspace]);
  // Left to the browser, a dropped file would take the place of the page.
  useFileDrop(
    (files) => {
      if (!isEditable(workspace.state)) return;
      setDropped(files);
      workspace.set({ dialog: "import" });
    },
    id !== "import" && id !== "check-data",
  );
  useEffect(() => void (hasEdited && preloadExport()), [hasEdited]);
  if (!id) return null;
  const dialog = DIALOGS[id];
  if ("View" in dialog) return <dialog.View key={id} onClose={onClose} />;
  return <OnDemand key={id} load={dialog.load} props={{ onClose, dropped }} onFailure={onClose} />;
}
