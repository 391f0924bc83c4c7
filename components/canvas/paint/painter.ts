import { useTheme } from "@/components/ui/theme";
import { PALETTES } from "@/lib/diagram/palette";
import type { WorkspaceStore } from "@/lib/workspace/state";
import type { CanvasStore } from "../canvas-store";
import { differences, paintBackdrop, type Backdrop } from "./backdrop";
import { needsOverlay, paintOverlay } from "./overlay";
import { SHAPE_SCALE } from "./paint-nodes";
import { Tiles } from "./tiles";

/** How long the zoom must rest before stretched tiles are painted sharp. */
const ZOOM_REST_MS = 120;

const palette = () => PALETTES[useTheme.getState().theme];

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
  const currentBackdrop = (): Backdrop => {
    const { scene, boxes, lines } = workspace.getState();
    const { drag, cards } = canvas.getState();
    return { scene, boxes, lines, lifted: drag?.nodes, hasCards: !!cards };
  };
  let backdrop = currentBackdrop();
  let frame = 0;
  let zooming: ReturnType<typeof setTimeout> | undefined;
  const tiles = new Tiles(tileLayer, (context, area, scale) =>
    paintBackdrop({ context, palette: palette(), scale }, backdrop, area),
  );

  function paint() {
    frame = 0;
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
    paintOverlay({ context, palette: palette(), scale }, state, canvasState);
  }

  const schedule = () => void (frame ||= requestAnimationFrame(paint));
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
      if ((["viewport", "drag", "emphasis", "cards"] as const).some((part) => now[part] !== before[part]))
        schedule();
    }),
    useTheme.subscribe(paintAfresh),
  ];
  document.fonts.addEventListener("loadingdone", repaintText);
  schedule();
  return () => {
    stops.forEach((stop) => stop());
    document.fonts.removeEventListener("loadingdone", repaintText);
    cancelAnimationFrame(frame);
    clearTimeout(zooming);
    tiles.clear();
  };
}
