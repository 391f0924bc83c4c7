import clsx from "clsx";
import { memo, useMemo, useState } from "react";
import { useShallow } from "zustand/react/shallow";
import { draggedBox, dragOf, useCanvasState, type Drags } from "@/components/canvas/canvas-store";
import { toCanvas, type Viewport } from "@/components/canvas/viewport";
import { passWheelOn } from "@/components/comments/badge-layer";
import { nodeFor } from "@/components/comments/badges";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { addTo } from "@/lib/dbml/compact";
import type { Point } from "@/lib/diagram/scene-types";
import { counted } from "@/lib/schema/diagnostics";
import { sameItems } from "@/lib/schema/same-items";
import { worstLevel, type ListedFinding } from "@/lib/workspace/lint/listed";
import type { WorkspaceState } from "@/lib/workspace/state";
import { SeverityIcon } from "./severity-icon";
import { useFindings } from "./use-lint";

interface Badge {
  readonly id: string;
  readonly at: Point;
  /** The findings of each table that it stands for. */
  readonly lists: (readonly ListedFinding[])[];
}

/** Further out, badges would hide the diagram, and all in a square of so many pixels become one. */
const TABLES_ZOOM = 0.3;
const SQUARE = 140;
const MARGIN = 30;
const MOST_TOLD = 5;
const TIP_WIDTH = 320;

/** A badge is on a table's left corner, since the right one is that of its comments. */
function badgesOf(
  diagram: Pick<WorkspaceState, "schema" | "scene" | "boxes">,
  byTable: ReadonlyMap<string, readonly ListedFinding[]>,
  zoom: number,
  drags: Drags,
): Badge[] {
  const badges = new Map<string, Badge>();
  for (const [table, findings] of byTable) {
    const node = nodeFor(diagram, table);
    const box = node && diagram.boxes.get(node.id);
    if (!box) continue;
    const { x, y } = draggedBox(box, node.id, dragOf(node.id, drags));
    const id =
      zoom < TABLES_ZOOM ? `${Math.floor((x * zoom) / SQUARE)} ${Math.floor((y * zoom) / SQUARE)}` : node.id;
    if (!badges.has(id)) badges.set(id, { id, at: { x, y }, lists: [] });
    badges.get(id)!.lists.push(findings);
  }
  return [...badges.values()];
}

const Pill = memo(
  function Pill({ badge, zoom, onHover }: { badge: Badge; zoom: number; onHover: (id?: string) => void }) {
    const workspace = useWorkspace();
    const findings = badge.lists.flat();
    const level = worstLevel(findings);
    const finding = findings.find((it) => it.level === level)!;
    const where = badge.lists.length > 1 ? counted(badge.lists.length, "table") : finding.table;
    return (
      <button
        type="button"
        aria-label={`${counted(findings.length, "finding")} in ${where}`}
        // The Problems panel is the keyboard's way to a finding.
        tabIndex={-1}
        onClick={() => workspace.set({ panel: "problems", findingRequest: { finding } })}
        onPointerEnter={() => onHover(badge.id)}
        onPointerLeave={() => onHover(undefined)}
        style={{ left: badge.at.x * zoom - 6, top: badge.at.y * zoom - 12 }}
        className={clsx(
          "pointer-events-auto absolute flex h-4.5 items-center gap-0.5 rounded-full border px-1 text-[10px] font-semibold tabular-nums",
          level === "error"
            ? "border-danger/40 bg-danger-soft text-danger hover:border-danger"
            : "border-warning/40 bg-warning-soft text-warning hover:border-warning",
        )}
      >
        <SeverityIcon severity={level} size={10} />
        {findings.length}
      </button>
    );
  },
  // Each keystroke works the badges out anew, and nearly all come out the same.
  ({ badge: a, zoom }, { badge: b, zoom: next }) =>
    zoom === next && a.at.x === b.at.x && a.at.y === b.at.y && sameItems(a.lists, b.lists),
);

function Tip({ badge, viewport }: { badge: Badge; viewport: Viewport }) {
  const findings = badge.lists.flat();
  const { x, y } = toCanvas(viewport, badge.at);
  const place = y > viewport.height * 0.4 ? { bottom: viewport.height - y + 18 } : { top: y + 12 };
  return (
    <div
      role="tooltip"
      style={{
        ...place,
        left: Math.max(8, Math.min(x - 6, viewport.width - TIP_WIDTH - 8)),
        maxWidth: TIP_WIDTH,
      }}
      className="pointer-events-none absolute z-20 flex flex-col gap-1.5 rounded-lg border bg-raised px-3 py-2 text-xs wrap-anywhere shadow-float"
    >
      {findings.slice(0, MOST_TOLD).map(({ id, level, message }) => (
        <p key={id} className="flex gap-1.5 [&>svg]:mt-0.5">
          <SeverityIcon severity={level} />
          <span className="line-clamp-4">{message}</span>
        </p>
      ))}
      {findings.length > MOST_TOLD && <p className="text-muted">and {findings.length - MOST_TOLD} more</p>}
    </div>
  );
}

export function BadgeLayer() {
  const findings = useFindings();
  const isEditing = useWorkspaceState(({ inPlaceEdit }) => inPlaceEdit !== undefined);
  const diagram = useWorkspaceState(useShallow(({ schema, scene, boxes }) => ({ schema, scene, boxes })));
  const viewport = useCanvasState((state) => state.viewport);
  const drags = useCanvasState(useShallow(({ drag, othersDrags }) => ({ drag, othersDrags })));
  const [hoveredId, setHoveredId] = useState<string>();
  const { zoom } = viewport;

  const byTable = useMemo(() => {
    const lists = new Map<string, ListedFinding[]>();
    for (const finding of findings) if (finding.table !== undefined) addTo(lists, finding.table, finding);
    return lists;
  }, [findings]);
  const badges = useMemo(() => badgesOf(diagram, byTable, zoom, drags), [diagram, byTable, zoom, drags]);
  const shown = badges.filter(({ at }) => {
    const { x, y } = toCanvas(viewport, at);
    return x > -MARGIN && x < viewport.width + MARGIN && y > -MARGIN && y < viewport.height + MARGIN;
  });
  const hovered = shown.find(({ id }) => id === hoveredId);
  // A badge that goes from under the pointer is never left.
  if (hoveredId && (!hovered || isEditing)) setHoveredId(undefined);
  return (
    <>
      <div
        role="group"
        aria-label="Lint badges"
        hidden={isEditing}
        ref={passWheelOn}
        style={{ transform: `translate(${viewport.x}px, ${viewport.y}px)` }}
        className="pointer-events-none absolute top-0 left-0 will-change-transform select-none"
      >
        {shown.map((badge) => (
          <Pill key={badge.id} badge={badge} zoom={zoom} onHover={setHoveredId} />
        ))}
      </div>
      {hovered && <Tip badge={hovered} viewport={viewport} />}
    </>
  );
}
