import { useCallback, useEffect, type ComponentType } from "react";
import { Palette } from "@/components/navigation/palette";
import { NewViewDialog, RenameViewDialog } from "@/components/navigation/view-dialogs";
import { ConnectDialog } from "@/components/panels/connect-dialog";
import type { DialogId } from "@/lib/workspace/state";
import { useWorkspace, useWorkspaceState } from "./context";
import { OnDemand } from "./on-demand";

type DialogView = ComponentType<{ onClose: () => void }>;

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
  const onClose = useCallback(() => workspace.set({ dialog: undefined }), [workspace]);
  useEffect(() => void (hasEdited && preloadExport()), [hasEdited]);
  if (!id) return null;
  const dialog = DIALOGS[id];
  if ("View" in dialog) return <dialog.View key={id} onClose={onClose} />;
  return <OnDemand key={id} load={dialog.load} props={{ onClose }} onFailure={onClose} />;
}
