import "@xyflow/react/dist/base.css";
import { ReactFlow, useReactFlow } from "@xyflow/react";
import { useCallback, useEffect, useRef, type RefObject } from "react";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { counted } from "@/lib/schema/diagnostics";
import { canMove } from "@/lib/workspace/moves";
import { isEditable, type WorkspaceState } from "@/lib/workspace/state";
import { createCamera } from "./camera";
import { deriveCanvasState, useCanvasStore, type CanvasState } from "./canvas-store";
import { NODE_TYPES, useCardNodes } from "./cards/cards";
import { InPlaceLayer } from "./in-place/in-place-layer";
import { startPainting } from "./paint/painter";
import { Pointer } from "./pointer/pointer";
import { MAX_ZOOM, MIN_ZOOM, type Transform } from "./viewport";

/** React Flow pans, zooms and places the cards. Selecting and dragging are the pointer's, since most nodes are not cards. */
const FLOW_SETTINGS = {
  nodeTypes: NODE_TYPES,
  minZoom: MIN_ZOOM,
  maxZoom: MAX_ZOOM,
  nodesDraggable: false,
  nodesConnectable: false,
  nodesFocusable: false,
  elementsSelectable: false,
  zoomOnDoubleClick: false,
  disableKeyboardA11y: true,
  deleteKeyCode: null,
  selectionKeyCode: null,
  multiSelectionKeyCode: null,
  panActivationKeyCode: null,
  zoomActivationKeyCode: null,
  attributionPosition: "top-right" as const,
  role: "presentation",
};

const IN_PLACE_LAYER = <InPlaceLayer />;

function Flow() {
  const canvas = useCanvasStore();
  const onViewportChange = useCallback(
    (transform: Transform) =>
      canvas.setState(({ viewport }) => ({ viewport: { ...viewport, ...transform } })),
    [canvas],
  );
  return (
    <ReactFlow {...FLOW_SETTINGS} nodes={useCardNodes()} onViewportChange={onViewportChange}>
      {IN_PLACE_LAYER}
    </ReactFlow>
  );
}

function cursorFor({ hover, wire, drag }: CanvasState, state: WorkspaceState): string {
  if (drag) return "grabbing";
  if (wire || (hover?.part === "port" && isEditable(state))) return "crosshair";
  if (!hover) return "default";
  return (hover.part === "node" || hover.part === "frame") && canMove(state) ? "grab" : "pointer";
}

/** Ties the element to the workspace: its size, its pointer and the camera that actions use. */
function useControls(ref: RefObject<HTMLDivElement | null>) {
  const workspace = useWorkspace();
  const canvas = useCanvasStore();
  const { setViewport } = useReactFlow();
  useEffect(() => {
    const element = ref.current!;
    const pane = element.querySelector<HTMLElement>(".react-flow__pane")!;
    const pointer = new Pointer(element, workspace, canvas);
    const measure = () =>
      canvas.setState(({ viewport }) => ({
        viewport: { ...viewport, width: element.clientWidth, height: element.clientHeight },
      }));
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    const stops = [
      deriveCanvasState(canvas, workspace.store),
      canvas.subscribe((state) => {
        const cursor = cursorFor(state, workspace.state);
        if (pane.dataset.cursor !== cursor) pane.dataset.cursor = cursor;
      }),
    ];
    workspace.camera = createCamera({
      element,
      canvas,
      workspace: workspace.store,
      setTransform: (transform) => void setViewport(transform),
      pointer: () => pointer.position,
    });
    workspace.camera.fit();
    return () => {
      workspace.camera = undefined;
      stops.forEach((stop) => stop());
      observer.disconnect();
      pointer.stop();
    };
  }, [ref, workspace, canvas, setViewport]);
}

/** From the bottom up: painted tiles, the painted overlay, and React Flow with the cards. */
export function Diagram() {
  const workspace = useWorkspace();
  const canvas = useCanvasStore();
  const element = useRef<HTMLDivElement>(null);
  const tileLayer = useRef<HTMLDivElement>(null);
  const overlay = useRef<HTMLCanvasElement>(null);
  useControls(element);
  useEffect(
    () =>
      startPainting({ tileLayer: tileLayer.current!, overlay: overlay.current! }, workspace.store, canvas),
    [workspace, canvas],
  );
  const busy = useWorkspaceState(({ ready, arranging, routing }) => !ready || arranging || routing);
  const contents = useWorkspaceState(
    ({ boxes, lines }) => `${counted(boxes.size, "item")}, ${counted(lines.size, "line")}`,
  );
  return (
    <div
      ref={element}
      role="application"
      aria-label="Diagram"
      aria-description={contents}
      aria-busy={busy}
      tabIndex={0}
      className="diagram absolute inset-0 overflow-clip outline-none select-none"
    >
      <div ref={tileLayer} className="absolute top-0 left-0 origin-top-left will-change-transform" />
      <canvas ref={overlay} hidden className="absolute inset-0 size-full" />
      <Flow />
    </div>
  );
}
