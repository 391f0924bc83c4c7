import { boundsOf, centreOf, frameBox, grown } from "@/lib/diagram/geometry";
import type { Box, Point } from "@/lib/diagram/scene-types";
import type { Camera } from "@/lib/workspace/camera";
import type { WorkspaceState, WorkspaceStore } from "@/lib/workspace/state";
import type { CanvasStore } from "./canvas-store";
import {
  centredOn,
  clampZoom,
  fitting,
  READABLE_ZOOM,
  revealing,
  toDiagram,
  visibleBox,
  type Transform,
} from "./viewport";

/** Lines run a little outside the outermost tables. */
const LINE_ROOM = 24;

export function diagramBounds({ scene, boxes }: Pick<WorkspaceState, "scene" | "boxes">): Box | undefined {
  const bounds = boundsOf([
    ...boxes.values(),
    ...scene.frames.flatMap((frame) => frameBox(frame, boxes) ?? []),
  ]);
  return bounds && grown(bounds, LINE_ROOM);
}

interface CameraParts {
  readonly element: HTMLElement;
  readonly canvas: CanvasStore;
  readonly workspace: WorkspaceStore;
  readonly setTransform: (transform: Transform) => void;
  /** Where the pointer is on the canvas, if it is on it. */
  readonly pointer: () => Point | undefined;
}

export function createCamera({ element, canvas, workspace, setTransform, pointer }: CameraParts): Camera {
  // Measured afresh, since a panel may have opened in this very frame.
  const viewport = () => ({
    ...canvas.getState().viewport,
    width: element.clientWidth,
    height: element.clientHeight,
  });
  const centre = () => centreOf(visibleBox(viewport()));
  const lookAt = (point: Point, zoom: number) => setTransform(centredOn(viewport(), point, clampZoom(zoom)));
  const zoomTo = (zoom: number) => lookAt(centre(), zoom);
  const pointerInDiagram = () => {
    const at = pointer();
    return at && toDiagram(canvas.getState().viewport, at);
  };
  return {
    fit: (box = diagramBounds(workspace.getState())) => box && setTransform(fitting(viewport(), box)),
    reveal: (box, options) => {
      const transform = revealing(viewport(), box, options?.gently ? READABLE_ZOOM / 2 : READABLE_ZOOM);
      if (transform) setTransform(transform);
    },
    zoomTo,
    zoomBy: (factor) => zoomTo(viewport().zoom * factor),
    panBy: (delta) => {
      const { x, y, zoom } = viewport();
      setTransform({ x: x + delta.x, y: y + delta.y, zoom });
    },
    lookAt,
    pointer: pointerInDiagram,
    spot: () => pointerInDiagram() ?? centre(),
    focus: () => element.focus({ preventScroll: true }),
  };
}
