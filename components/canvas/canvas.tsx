import { ReactFlowProvider } from "@xyflow/react";
import { useState, type ReactNode } from "react";
import { useWorkspaceState } from "@/components/workspace/context";
import { CanvasMenu } from "./canvas-menu";
import { CanvasStatus, SelectionAnnouncer } from "./canvas-status";
import { CanvasContext, createCanvasStore } from "./canvas-store";
import { Diagram } from "./diagram";
import { GestureMarks } from "./gesture-marks";
import { HoverNote } from "./hover-note";
import { Minimap } from "./minimap";
import { Toolbar } from "./toolbar";

/** The diagram with all that floats over it. `children` float there too. */
export function Canvas({ children }: { children: ReactNode }) {
  const [store] = useState(createCanvasStore);
  const hasNodes = useWorkspaceState((state) => state.boxes.size > 0);
  return (
    <CanvasContext value={store}>
      <div className="@container relative isolate size-full overflow-clip bg-canvas">
        <ReactFlowProvider>
          <Diagram />
        </ReactFlowProvider>
        <GestureMarks />
        <HoverNote />
        <CanvasStatus />
        {children}
        <Toolbar />
        {hasNodes && <Minimap />}
        <CanvasMenu />
        <SelectionAnnouncer />
      </div>
    </CanvasContext>
  );
}
