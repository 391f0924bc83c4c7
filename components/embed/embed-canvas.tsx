import clsx from "clsx";
import { useEffect, useRef, useState, type KeyboardEvent, type RefObject } from "react";
import { Canvas } from "@/components/canvas/canvas";
import { useCanvasStore } from "@/components/canvas/canvas-store";
import { ViewBar } from "@/components/navigation/view-bar";
import { Notice } from "@/components/ui/notice";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform } from "@/components/workspace/report";
import { matchesShortcut, type Action } from "@/lib/workspace/actions/action";
import { CAMERA_ACTIONS, PAN_ACTIONS } from "@/lib/workspace/actions/camera-actions";

const KEYED_ACTIONS: readonly Action[] = [...Object.values(CAMERA_ACTIONS), ...PAN_ACTIONS];
const HINT_MS = 1200;

/** The canvas's menu leads to the text and to panels, and an embed has neither. */
function WithoutMenu() {
  const canvas = useCanvasStore();
  useEffect(() => canvas.subscribe(({ menu }) => menu && canvas.setState({ menu: undefined })), [canvas]);
  return null;
}

/** In a frame, a plain turn of the wheel scrolls the host's page. Tells whether one has just gone by. */
function useWheelForHost(ref: RefObject<HTMLElement | null>): boolean {
  const [isScrolling, setScrolling] = useState(false);
  useEffect(() => {
    if (window.parent === window) return;
    const listening = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const onWheel = (event: WheelEvent) => {
      // A pinch on a touchpad comes with `ctrlKey`.
      const isZooming = event.ctrlKey || event.metaKey;
      if (!isZooming) event.stopPropagation();
      setScrolling(!isZooming);
      clearTimeout(timer);
      timer = setTimeout(() => setScrolling(false), HINT_MS);
    };
    ref.current!.addEventListener("wheel", onWheel, {
      capture: true,
      passive: true,
      signal: listening.signal,
    });
    return () => {
      listening.abort();
      clearTimeout(timer);
    };
  }, [ref]);
  return isScrolling;
}

export function EmbedCanvas() {
  const workspace = useWorkspace();
  const failure = useWorkspaceState((state) => state.failure);
  const element = useRef<HTMLDivElement>(null);
  const isScrolling = useWheelForHost(element);
  const onKeyDown = (event: KeyboardEvent) => {
    if (!(event.target as Element).closest(".diagram")) return;
    const action = KEYED_ACTIONS.find(({ shortcuts }) =>
      shortcuts?.some((shortcut) => matchesShortcut(shortcut, event.nativeEvent)),
    );
    if (!action?.applies(workspace.state)) return;
    event.preventDefault();
    perform(workspace, action);
  };
  return (
    <div ref={element} onKeyDown={onKeyDown} className="size-full">
      <Canvas>
        <WithoutMenu />
        <ViewBar />
        {failure && (
          <div className="absolute inset-0 z-20 flex items-center justify-center bg-canvas p-4">
            <Notice tone="error">{failure}</Notice>
          </div>
        )}
        <p
          aria-hidden
          className={clsx(
            "pointer-events-none absolute top-1/2 left-1/2 z-10 -translate-1/2 rounded-lg border bg-raised px-3 py-2 whitespace-nowrap shadow-float transition-[opacity,visibility]",
            !isScrolling && "invisible opacity-0",
          )}
        >
          Hold Ctrl or ⌘ and scroll to zoom
        </p>
      </Canvas>
    </div>
  );
}
