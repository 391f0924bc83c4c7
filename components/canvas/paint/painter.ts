import { useTheme } from "@/components/ui/theme";
import { PALETTES } from "@/lib/diagram/palette";
import type { WorkspaceStore } from "@/lib/workspace/state";
import type { CanvasState, CanvasStore, Drag } from "../canvas-store";
import { cancelFrameWork, paintSoon } from "../frames";
import { differences, paintBackdrop, type Backdrop } from "./backdrop";
import { needsOverlay, paintOverlay } from "./overlay";
import { SHAPE_SCALE } from "./paint-nodes";
import { Tiles } from "./tiles";

/** How long the zoom must rest before stretched tiles are painted sharp. */
const ZOOM_REST_MS = 120;

const palette = () => PALETTES[useTheme.getState().theme];

const PAINTED_PARTS = ["viewport", "drag", "othersDrags", "outlines", "emphasis", "cards"] as const;

/** Gives the nodes of all drags, as the same set for as long as they are the same drags. */
function liftedNodes(): (state: CanvasState) => Backdrop["lifted"] {
  let sets: Drag["nodes"][] = [];
  let union: Backdrop["lifted"];
  return ({ drag, othersDrags }) => {
    const now = [...(drag ? [drag] : []), ...othersDrags].map(({ nodes }) => nodes);
    if (now.length !== sets.length || now.some((nodes, at) => nodes !== sets[at]))
      union = now.length ? new Set(now.flatMap((nodes) => [...nodes])) : undefined;
    sets = now;
    return union;
  };
}

interface Surfaces {
  readonly tileLayer: HTMLElement;
  readonly overlay: HTMLCanvasElement;
}

/** Keeps the painted layers true to the two stores, at most once a frame. Returns the function that stops it. */
export function startPainting(
  { tileLayer, overlay }: Surfaces,
  workspace: WorkspaceStore,
  canvas: CanvasStore,
): () => void {
  const liftedIn = liftedNodes();
  const currentBackdrop = (): Backdrop => {
    const { scene, boxes, lines } = workspace.getState();
    return { scene, boxes, lines, lifted: liftedIn(canvas.getState()), hasCards: !!canvas.getState().cards };
  };
  let backdrop = currentBackdrop();
  let zooming: ReturnType<typeof setTimeout> | undefined;
  const tiles = new Tiles(tileLayer, (context, area, scale) =>
    paintBackdrop({ context, palette: palette(), scale }, backdrop, area),
  );

  function paint() {
    const [state, canvasState] = [workspace.getState(), canvas.getState()];
    const { x, y, zoom, width, height } = canvasState.viewport;
    const next = currentBackdrop();
    const changed = differences(backdrop, next);
    if (changed) tiles.invalidate(changed);
    else tiles.clear();
    backdrop = next;
    tiles.show(canvasState.viewport, { mayStretch: zooming !== undefined });

    overlay.hidden = !needsOverlay(state, canvasState);
    if (overlay.hidden) return;
    const density = devicePixelRatio;
    const size = { width: Math.round(width * density), height: Math.round(height * density) };
    if (overlay.width !== size.width || overlay.height !== size.height) Object.assign(overlay, size);
    const context = overlay.getContext("2d")!;
    const scale = zoom * density;
    context.reset();
    context.setTransform(scale, 0, 0, scale, Math.round(x * density), Math.round(y * density));
    paintOverlay({ context, palette: palette(), scale }, state, canvasState, backdrop.lifted);
  }

  const schedule = () => paintSoon(paint);
  const paintAfresh = () => {
    tiles.clear();
    schedule();
  };
  const repaintText = () => {
    const { cards, viewport } = canvas.getState();
    if (backdrop.scene.frames.length || (!cards && viewport.zoom * devicePixelRatio >= SHAPE_SCALE))
      paintAfresh();
  };
  const stops = [
    workspace.subscribe((now, before) => {
      if (now.scene !== before.scene || now.boxes !== before.boxes || now.lines !== before.lines) schedule();
    }),
    canvas.subscribe((now, before) => {
      if (now.viewport.zoom !== before.viewport.zoom) {
        clearTimeout(zooming);
        zooming = setTimeout(() => {
          zooming = undefined;
          schedule();
        }, ZOOM_REST_MS);
      }
      if (now.viewport !== before.viewport) tiles.follow(now.viewport);
      if (PAINTED_PARTS.some((part) => now[part] !== before[part])) schedule();
    }),
    useTheme.subscribe(paintAfresh),
  ];
  document.fonts.addEventListener("loadingdone", repaintText);
  schedule();
  return () => {
    stops.forEach((stop) => stop());
    document.fonts.removeEventListener("loadingdone", repaintText);
    cancelFrameWork(paint);
    clearTimeout(zooming);
    tiles.clear();
  };
}
