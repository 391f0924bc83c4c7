import { memo, useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import { useCanvasState } from "@/components/canvas/canvas-store";
import { toCanvas } from "@/components/canvas/viewport";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { isCommentable } from "@/lib/project/threads";
import { counted } from "@/lib/schema/diagnostics";
import { describeSubject } from "@/lib/workspace/comments/subjects";
import { type Badge, badgesOf } from "./badges";
import { useDiscussion, useDiscussionState } from "./use-discussion";

/** A badge whose tail is this far outside the canvas may still show in part. */
const MARGIN = 40;

function describe({ threads, elements }: Badge): string {
  const first = elements[0]!;
  const name = isCommentable(first) ? describeSubject({ element: first, gone: false }) : "a group";
  return `${counted(threads.length, "thread")} on ${elements.length > 1 ? counted(elements.length, "table") : name}`;
}

interface BubbleProps {
  badge: Badge;
  zoom: number;
  active: boolean;
}

const Bubble = memo(
  function Bubble({ badge, zoom, active }: BubbleProps) {
    const workspace = useWorkspace();
    const { store } = useDiscussion();
    const open = () => {
      workspace.set({ selection: badge.elements, panel: "comments" });
      store.setState({ status: "open", scope: "selection", active: { id: badge.threads.at(-1)! } });
    };
    const label = describe(badge);
    return (
      <button
        type="button"
        aria-label={label}
        title={label}
        aria-current={active}
        // The panel is the keyboard's way to a thread: hundreds of stops would stand before the toolbar.
        tabIndex={-1}
        onClick={open}
        style={{ left: badge.at.x * zoom, top: badge.at.y * zoom }}
        className="pointer-events-auto absolute h-4.5 min-w-4.5 -translate-y-full rounded-[9px] rounded-bl-xs bg-accent px-1 text-[10px] font-semibold text-on-accent tabular-nums ring-[1.5px] ring-surface hover:brightness-125 aria-[current=true]:outline-2 aria-[current=true]:outline-offset-[1.5px] aria-[current=true]:outline-accent-ink"
      >
        {badge.threads.length}
      </button>
    );
  },
  // Each keystroke works the badges out anew, and nearly all come out the same.
  (a, b) =>
    a.zoom === b.zoom &&
    a.active === b.active &&
    (a.badge === b.badge || JSON.stringify(a.badge) === JSON.stringify(b.badge)),
);

/**
 * Badges lie over the diagram and not in it. As one passed under the pointer, the wheel would stop zooming the
 * diagram, and a pinch would zoom the page.
 */
export function passWheelOn(layer: HTMLDivElement) {
  const pass = (event: WheelEvent) => {
    event.preventDefault();
    layer.parentElement?.querySelector(".react-flow__pane")?.dispatchEvent(new WheelEvent("wheel", event));
  };
  layer.addEventListener("wheel", pass, { passive: false });
  return () => layer.removeEventListener("wheel", pass);
}

export function BadgeLayer() {
  const threads = useDiscussionState((state) => state.threads);
  const subjects = useDiscussionState((state) => state.subjects);
  const activeId = useDiscussionState(({ active }) => active?.id);
  const isPanelOpen = useWorkspaceState(({ panel }) => panel === "comments");
  const isEditing = useWorkspaceState(({ inPlaceEdit }) => inPlaceEdit !== undefined);
  const diagram = useWorkspaceState(
    useShallow(({ schema, scene, boxes, lines }) => ({ schema, scene, boxes, lines })),
  );
  const viewport = useCanvasState((state) => state.viewport);
  const drags = useCanvasState(useShallow(({ drag, othersDrags }) => ({ drag, othersDrags })));
  const { zoom } = viewport;

  const open = useMemo(
    () =>
      (threads ?? []).flatMap(({ id, resolved }) => {
        const subject = subjects.get(id);
        return !resolved && subject && !subject.gone ? { id, element: subject.element } : [];
      }),
    [threads, subjects],
  );
  const badges = useMemo(() => badgesOf(diagram, open, zoom, drags), [diagram, open, zoom, drags]);
  const isOnScreen = ({ at }: Badge) => {
    const { x, y } = toCanvas(viewport, at);
    return x > -MARGIN && x < viewport.width && y > 0 && y < viewport.height + MARGIN;
  };
  return (
    <div
      role="group"
      aria-label="Comment badges"
      // They would cover the fields of a table that is being edited in place.
      hidden={isEditing}
      ref={passWheelOn}
      style={{ transform: `translate(${viewport.x}px, ${viewport.y}px)` }}
      className="pointer-events-none absolute top-0 left-0 will-change-transform select-none"
    >
      {badges.filter(isOnScreen).map((badge) => (
        <Bubble
          key={badge.id}
          badge={badge}
          zoom={zoom}
          active={isPanelOpen && badge.threads.some((id) => id === activeId)}
        />
      ))}
    </div>
  );
}
