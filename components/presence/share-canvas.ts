import type { CanvasStore } from "@/components/canvas/canvas-store";
import { visibleBox } from "@/components/canvas/viewport";
import { centreOf } from "@/lib/diagram/geometry";
import type { Point } from "@/lib/diagram/scene-types";
import { OwnDrag } from "@/lib/workspace/presence/drags";
import { presenceOf } from "@/lib/workspace/presence/presence";
import type { Workspace } from "@/lib/workspace/workspace";

const toTenths = ({ x, y }: Point) => ({ x: Math.round(x * 10) / 10, y: Math.round(y * 10) / 10 });

/** Tells the others this tab's viewport, pointer and drag, and whether it is hidden. Returns the function that stops it. */
export function shareCanvas(workspace: Workspace, canvas: CanvasStore): () => void {
  const presence = presenceOf(workspace);
  const drag = new OwnDrag();
  const updateDrag = () => {
    const before = drag.move;
    drag.update(workspace.state, canvas.getState().drag);
    if (drag.move !== before) presence.changed();
  };
  const stops = [
    presence.add(() => {
      const { viewport } = canvas.getState();
      const { zoom, width, height } = viewport;
      const pointer = document.hidden ? undefined : workspace.camera?.pointer();
      return {
        hidden: document.hidden || undefined,
        sight: { ...toTenths(centreOf(visibleBox(viewport))), zoom, width, height },
        pointer: pointer && toTenths(pointer),
        move: drag.move,
      };
    }),
    canvas.subscribe((now, before) => {
      if (now.drag !== before.drag) updateDrag();
      if (now.viewport !== before.viewport && presence.state.following === undefined) presence.changed();
    }),
    workspace.store.subscribe((now, before) => now.positions !== before.positions && updateDrag()),
  ];
  const listening = new AbortController();
  const options = { signal: listening.signal, passive: true };
  const changed = () => presence.changed();
  // These come after the canvas's own listeners, which know where the pointer is. `pointerleave` does not bubble.
  addEventListener("pointermove", changed, options);
  addEventListener("pointerout", () => setTimeout(changed), options);
  document.addEventListener("visibilitychange", changed, options);
  return () => {
    listening.abort();
    stops.forEach((stop) => stop());
  };
}
