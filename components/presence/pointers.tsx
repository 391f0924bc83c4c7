import { memo, useEffect, useRef } from "react";
import { useShallow } from "zustand/react/shallow";
import { useCanvasStore, type CanvasStore } from "@/components/canvas/canvas-store";
import { animate, cancelFrameWork } from "@/components/canvas/frames";
import { toCanvas } from "@/components/canvas/viewport";
import { colorOf } from "@/components/ui/avatar";
import { useWorkspaceState } from "@/components/workspace/context";
import type { Point } from "@/lib/diagram/scene-types";
import { Glide } from "@/lib/workspace/presence/glide";
import { sharesCanvas } from "@/lib/workspace/presence/others";
import type { Presence } from "@/lib/workspace/presence/presence";
import { usePresence, usePresenceState } from "./use-presence";

/** Moves the element as a tab's pointer moves, without React. Returns the function that stops it. */
function track(element: HTMLElement, client: number, presence: Presence, canvas: CanvasStore): () => void {
  let target: Point | undefined;
  let glide: Glide<Point> | undefined;
  const onCanvas = (point: Point | undefined) => {
    const { viewport } = canvas.getState();
    const at = point && toCanvas(viewport, point);
    return at && at.x >= 0 && at.y >= 0 && at.x <= viewport.width && at.y <= viewport.height ? at : undefined;
  };
  const step = (now: number) => {
    // One that stays out of sight asks for no frames.
    if (target && !onCanvas(target) && element.hidden) glide = new Glide(target);
    const at = onCanvas(glide?.at(now));
    if (element.hidden !== !at) element.hidden = !at;
    if (at) element.style.transform = `translate(${Math.round(at.x)}px, ${Math.round(at.y)}px)`;
    return !!glide?.isMoving(now);
  };
  const update = () => step(performance.now()) && animate(step);
  const aim = () => {
    const pointer = presence.state.tabs.get(client)?.pointer;
    if (pointer === target) return;
    target = pointer;
    glide = pointer && (glide ?? new Glide(pointer));
    if (pointer) glide!.to(pointer, performance.now());
    update();
  };
  aim();
  const stops = [
    presence.store.subscribe(aim),
    canvas.subscribe((now, before) => glide && now.viewport !== before.viewport && update()),
    () => cancelFrameWork(step),
  ];
  return () => stops.forEach((stop) => stop());
}

const Pointer = memo(function Pointer({ client }: { client: number }) {
  const presence = usePresence();
  const canvas = useCanvasStore();
  const element = useRef<HTMLDivElement>(null);
  const person = usePresenceState(({ tabs }) => tabs.get(client)?.person);
  useEffect(() => track(element.current!, client, presence, canvas), [client, presence, canvas]);
  const color = person && colorOf(person);
  return (
    <div ref={element} hidden data-pointer className="absolute -top-0.5 -left-0.5 will-change-transform">
      <svg
        width={18}
        height={18}
        fill={color}
        strokeWidth={1.25}
        strokeLinejoin="round"
        className="stroke-on-accent"
      >
        <path d="M2 2L16 7.6L9.9 9.9L7.6 16Z" />
      </svg>
      <div
        style={{ backgroundColor: color }}
        className="-mt-1 ml-3.5 w-max max-w-40 truncate rounded-md rounded-tl-xs px-1.5 text-[11px] leading-4.5 font-medium text-on-accent"
      >
        {person?.name}
      </div>
    </div>
  );
});

/** The pointers of those who are looking at the same arrangement. */
export function Pointers() {
  const view = useWorkspaceState((state) => state.view);
  const focus = useWorkspaceState((state) => state.focus);
  const clients = usePresenceState(
    useShallow(({ tabs }) =>
      [...tabs.values()].filter((tab) => sharesCanvas(tab, { view, focus })).map(({ client }) => client),
    ),
  );
  if (!clients.length) return null;
  return (
    <div aria-hidden className="pointer-events-none absolute inset-0 z-5 contain-strict select-none">
      {clients.map((client) => (
        <Pointer key={client} client={client} />
      ))}
    </div>
  );
}
