import type { CanvasState, CanvasStore } from "@/components/canvas/canvas-store";
import { animate, cancelFrameWork } from "@/components/canvas/frames";
import { clampZoom, visibleBox, type Viewport } from "@/components/canvas/viewport";
import { centreOf } from "@/lib/diagram/geometry";
import type { Point } from "@/lib/diagram/scene-types";
import { Glide } from "@/lib/workspace/presence/glide";
import { presenceOf } from "@/lib/workspace/presence/presence";
import type { Sight } from "@/lib/workspace/presence/whereabouts";
import type { Workspace } from "@/lib/workspace/workspace";

type Aim = Point & { readonly zoom: number };

/** Shows all that the other person sees, in a canvas of another size. */
const aimFor = ({ x, y, zoom, width, height }: Sight, mine: Viewport): Aim => ({
  x,
  y,
  zoom: clampZoom(zoom * Math.min(mine.width / width, mine.height / height)),
});

const hasMoved = (a: Viewport, b: Viewport) => a.x !== b.x || a.y !== b.y || a.zoom !== b.zoom;
const isInGesture = ({ drag, marquee, wire, slot }: CanvasState) => !!(drag ?? marquee ?? wire ?? slot);

/** Keeps the viewport on the leader's, until its person moves it. Returns the function that stops it. */
export function followSight(workspace: Workspace, canvas: CanvasStore): () => void {
  const presence = presenceOf(workspace);
  let glide: Glide<Aim> | undefined;
  let [isSteering, isArranging] = [false, false];

  const step = (now: number) => {
    if (!glide) return false;
    const { zoom, ...centre } = glide.at(now);
    isSteering = true;
    workspace.camera?.lookAt(centre, zoom);
    isSteering = false;
    return glide.isMoving(now);
  };
  const aim = () => {
    const sight = presence.state.leader?.sight;
    if (!sight) return void (glide = undefined);
    const { viewport } = canvas.getState();
    glide ??= new Glide<Aim>({ ...centreOf(visibleBox(viewport)), zoom: viewport.zoom });
    glide.to(aimFor(sight, viewport), performance.now());
    animate(step);
  };

  const stops = [
    presence.store.subscribe((now, before) => now.leader?.sight !== before.leader?.sight && aim()),
    // The arrangement fits a new picture into view right after it publishes it, and that is not the person's doing.
    workspace.store.subscribe((now, before) => {
      if (presence.state.following === undefined) return;
      if (now.scene === before.scene && now.boxes === before.boxes && now.arranging === before.arranging)
        return;
      isArranging = true;
      queueMicrotask(() => (isArranging = false));
    }),
    canvas.subscribe((now, before) => {
      if (isSteering || presence.state.following === undefined) return;
      if (isInGesture(now) || (hasMoved(now.viewport, before.viewport) && !isArranging))
        presence.follow(undefined);
      else if (now.viewport !== before.viewport) aim();
    }),
    () => cancelFrameWork(step),
  ];
  return () => stops.forEach((stop) => stop());
}
