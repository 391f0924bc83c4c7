import { useState, type KeyboardEvent, type PointerEvent, type ReactNode } from "react";
import { readPreference, writePreference } from "@/components/ui/preferences";

const WIDTH_KEY = "crowfoot.editor-width";
const [LEAST, USUAL, KEY_STEP] = [240, 460, 24];
/** What is always left for the canvas. */
const CANVAS_ROOM = 280;

interface SplitProps {
  /** It stays mounted while hidden, so that it keeps its place and its cursor. */
  side: ReactNode;
  sideShown: boolean;
  /** On a narrow screen, the side covers the rest. */
  compact: boolean;
  children: ReactNode;
}

export function Split({ side, sideShown, compact, children }: SplitProps) {
  const [width, setWidth] = useState(() => Number(readPreference(WIDTH_KEY)) || USUAL);
  const resize = (wanted: number) => {
    const next = Math.round(Math.max(LEAST, Math.min(innerWidth - CANVAS_ROOM, wanted)));
    setWidth(next);
    writePreference(WIDTH_KEY, String(next));
  };
  const onPointerMove = ({ currentTarget, pointerId, clientX }: PointerEvent) => {
    if (currentTarget.hasPointerCapture(pointerId)) resize(clientX);
  };
  const onKeyDown = ({ key }: KeyboardEvent) => {
    if (key === "ArrowLeft" || key === "ArrowRight")
      resize(width + (key === "ArrowLeft" ? -KEY_STEP : KEY_STEP));
  };
  return (
    <div className="relative flex min-w-0 flex-1">
      <section
        aria-label="Text"
        hidden={!sideShown}
        style={compact ? undefined : { width, maxWidth: `calc(100% - ${CANVAS_ROOM}px)` }}
        className={`shrink-0 bg-surface ${compact ? "absolute inset-0 z-10" : "relative"}`}
      >
        {side}
      </section>
      {sideShown && !compact && (
        <div
          role="separator"
          aria-label="Width of the text"
          aria-orientation="vertical"
          aria-valuenow={width}
          aria-valuemin={LEAST}
          aria-valuemax={innerWidth - CANVAS_ROOM}
          tabIndex={0}
          onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
          onPointerMove={onPointerMove}
          onDoubleClick={() => resize(USUAL)}
          onKeyDown={onKeyDown}
          className="relative z-10 w-px shrink-0 cursor-col-resize touch-none bg-line select-none after:absolute after:inset-y-0 after:-right-1.5 after:left-0 hover:bg-accent-ink active:bg-accent-ink"
        />
      )}
      <div className="min-w-0 flex-1">{children}</div>
    </div>
  );
}
