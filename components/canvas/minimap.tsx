import { useEffect, useMemo, useRef, type PointerEvent } from "react";
import { useTheme } from "@/components/ui/theme";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { centreOf } from "@/lib/diagram/geometry";
import { PALETTES } from "@/lib/diagram/palette";
import { diagramBounds } from "./camera";
import { useCanvasStore } from "./canvas-store";
import { centredOn, toCanvas, toDiagram, visibleBox } from "./viewport";

const SIZE = { width: 168, height: 112 };
/** A map this small need not follow each keystroke. */
const REPAINT_DELAY_MS = 150;

const MOST_ZOOM = 0.12;
const LEAST_MARKER = 4;

/** The start and length of the marker along one side. It stays on the map, however far away the view is. */
function clipped(start: number, length: number, room: number): [number, number] {
  const from = Math.min(room - LEAST_MARKER, Math.max(0, start));
  return [from, Math.round(Math.max(LEAST_MARKER, Math.min(room, start + length) - from))];
}

/** React Flow's own minimap is an element a node, and knows only the nodes in view. */
export function Minimap() {
  const workspace = useWorkspace();
  const canvas = useCanvasStore();
  const picture = useRef<HTMLCanvasElement>(null);
  const marker = useRef<HTMLDivElement>(null);
  const boxes = useWorkspaceState((state) => state.boxes);
  const theme = useTheme((state) => state.theme);
  const transform = useMemo(() => {
    const bounds = diagramBounds({ scene: workspace.state.scene, boxes }) ?? { x: 0, y: 0, ...SIZE };
    return centredOn(
      SIZE,
      centreOf(bounds),
      0.92 * Math.min(MOST_ZOOM, SIZE.width / bounds.width, SIZE.height / bounds.height),
    );
  }, [workspace, boxes]);

  useEffect(() => {
    const timer = setTimeout(() => {
      const density = devicePixelRatio;
      const context = Object.assign(picture.current!, {
        width: SIZE.width * density,
        height: SIZE.height * density,
      }).getContext("2d")!;
      context.scale(density, density);
      for (const [id, box] of boxes) {
        const node = workspace.state.scene.nodes.get(id);
        const { x, y } = toCanvas(transform, box);
        context.fillStyle = (node?.kind === "table" && node.table.color) || PALETTES[theme].lineStrong;
        context.fillRect(x, y, box.width * transform.zoom, box.height * transform.zoom);
      }
    }, REPAINT_DELAY_MS);
    return () => clearTimeout(timer);
  }, [workspace, boxes, transform, theme]);

  useEffect(() => {
    const follow = () => {
      const visible = visibleBox(canvas.getState().viewport);
      const corner = toCanvas(transform, visible);
      const [x, width] = clipped(corner.x, visible.width * transform.zoom, SIZE.width);
      const [y, height] = clipped(corner.y, visible.height * transform.zoom, SIZE.height);
      marker.current?.setAttribute("style", `translate:${x}px ${y}px;width:${width}px;height:${height}px`);
    };
    follow();
    return canvas.subscribe((now, before) => now.viewport !== before.viewport && follow());
  }, [canvas, transform]);

  const goTo = (event: PointerEvent<HTMLElement>) => {
    if (!event.buttons) return;
    if (event.type === "pointerdown") event.currentTarget.setPointerCapture(event.pointerId);
    else if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const { viewport } = canvas.getState();
    const next = centredOn(
      viewport,
      toDiagram(transform, { x: event.clientX - left, y: event.clientY - top }),
      viewport.zoom,
    );
    workspace.camera?.panBy({ x: next.x - viewport.x, y: next.y - viewport.y });
  };

  return (
    <div
      role="img"
      aria-label="Minimap"
      style={SIZE}
      onPointerDown={goTo}
      onPointerMove={goTo}
      className="absolute right-3 bottom-3 z-10 hidden cursor-pointer touch-none overflow-hidden rounded-lg bg-surface ring ring-line contain-strict @2xl:block"
    >
      <canvas ref={picture} style={SIZE} />
      <div
        ref={marker}
        className="absolute top-0 left-0 rounded-[min(8px,20%)] border border-accent-ink/60 bg-accent/5 will-change-transform"
      />
    </div>
  );
}
