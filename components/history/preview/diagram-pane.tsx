import { useEffect, useEffectEvent, useState, type KeyboardEvent, type SyntheticEvent } from "react";
import { diagramBounds } from "@/components/canvas/camera";
import { Canvas } from "@/components/canvas/canvas";
import { ViewBar } from "@/components/navigation/view-bar";
import { Notice } from "@/components/ui/notice";
import { useWorkspaceState, WorkspaceContext } from "@/components/workspace/context";
import { perform } from "@/components/workspace/report";
import { applyContent, type ProjectContent } from "@/lib/project/content";
import { matchesShortcut, type Action } from "@/lib/workspace/actions/action";
import { CAMERA_ACTIONS, PAN_ACTIONS } from "@/lib/workspace/actions/camera-actions";
import { openSnapshot } from "@/lib/workspace/open-snapshot";
import type { Workspace } from "@/lib/workspace/workspace";

const LOOKING: readonly Action[] = [...Object.values(CAMERA_ACTIONS), ...PAN_ACTIONS];

/** The camera stays while the outline does, so that stepping through versions shows one spot changing. */
async function show(snapshot: Workspace, content: ProjectContent): Promise<void> {
  const outline = () => JSON.stringify(diagramBounds(snapshot.state));
  const before = outline();
  applyContent(snapshot.doc, content);
  await snapshot.settled();
  if (outline() !== before) snapshot.camera?.fit();
}

/** The canvas's menu leads to panels and to the editor, which a preview does not have. */
function withoutMenu(event: SyntheticEvent) {
  event.preventDefault();
  event.stopPropagation();
}

function Trouble() {
  const failure = useWorkspaceState((state) => state.failure);
  if (!failure) return null;
  return (
    <div className="absolute inset-x-3 top-3 z-20">
      <Notice tone="error">{failure}</Notice>
    </div>
  );
}

export function DiagramPane({ name, content }: { name: string; content: ProjectContent }) {
  const [snapshot, setSnapshot] = useState<Workspace>();
  const open = useEffectEvent(() => openSnapshot(name, content));
  useEffect(() => {
    const { workspace, close } = open();
    setSnapshot(workspace);
    return close;
  }, []);
  useEffect(() => void (snapshot && show(snapshot, content)), [snapshot, content]);
  if (!snapshot) return null;

  const look = (event: KeyboardEvent) => {
    if (!(event.target as Element).closest(".diagram")) return;
    const action = LOOKING.find(({ shortcuts }) => shortcuts?.some((keys) => matchesShortcut(keys, event)));
    if (!action) return;
    event.preventDefault();
    perform(snapshot, action);
  };
  return (
    <WorkspaceContext value={snapshot}>
      <div className="size-full" onKeyDown={look} onContextMenuCapture={withoutMenu}>
        <Canvas>
          <ViewBar />
          <Trouble />
        </Canvas>
      </div>
    </WorkspaceContext>
  );
}
