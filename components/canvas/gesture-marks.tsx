import { toCanvas } from "./viewport";
import { useCanvasState } from "./canvas-store";

/** The marquee, the line of a reference that is being drawn, and the place where a column would land. */
export function GestureMarks() {
  const marquee = useCanvasState((state) => state.marquee);
  const wire = useCanvasState((state) => state.wire);
  const slot = useCanvasState((state) => state.slot);
  const viewport = useCanvasState((state) => (state.marquee || state.wire || state.slot) && state.viewport);
  if (!viewport) return null;
  const box = marquee ?? slot;
  const [from, to] = wire ? [toCanvas(viewport, wire.from), toCanvas(viewport, wire.to)] : [];
  return (
    <svg className="pointer-events-none absolute inset-0 z-10 size-full stroke-accent-ink" aria-hidden>
      {box && (
        <rect
          {...toCanvas(viewport, box)}
          width={box.width * viewport.zoom}
          height={Math.max(1, box.height * viewport.zoom)}
          strokeWidth={slot ? 2 : 1}
          className="fill-accent/10"
        />
      )}
      {from && to && (
        <>
          <path
            d={`M${from.x} ${from.y}H${(from.x + to.x) / 2}V${to.y}H${to.x}`}
            fill="none"
            strokeWidth={1.75}
            strokeDasharray="5 4"
          />
          <circle cx={to.x} cy={to.y} r={3} className="fill-accent-ink" />
        </>
      )}
    </svg>
  );
}
