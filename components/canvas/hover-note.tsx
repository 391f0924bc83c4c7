import { useEffect, useState } from "react";
import { useWorkspace } from "@/components/workspace/context";
import { findEnum } from "@/lib/schema/lookup";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { useCanvasState, useCanvasStore } from "./canvas-store";
import { rowTop, type Hit } from "./hit-test";
import { READABLE_ZOOM, toCanvas } from "./viewport";

const DELAY_MS = 350;
const WIDTH = 288;
const MOST_VALUES = 12;

/** What the card has no room for, or is too small to show. */
function describe(
  hit: Hit,
  schema: Schema,
  zoom: number,
): { title: string; facts: string[]; note?: string } | undefined {
  if (!("node" in hit) || hit.node.kind !== "table") return undefined;
  if (!("row" in hit)) {
    const { note } = hit.node.table;
    return note || zoom < READABLE_ZOOM ? { title: hit.node.key, facts: [], note } : undefined;
  }
  const { column } = hit.node.rows[hit.row]!;
  const values = findEnum(schema, nameKey(column.type))?.values.map(({ name }) => name);
  const facts = [
    values && values.slice(0, MOST_VALUES).join(" | ") + (values.length > MOST_VALUES ? " | …" : ""),
    column.default &&
      `default ${column.default.kind === "string" ? `'${column.default.value}'` : column.default.value}`,
    column.generated && `generated as ${column.generated.expression}`,
  ].filter((fact) => fact !== undefined);
  if (!column.note && !facts.length) return undefined;
  return {
    title: column.name,
    facts: [column.type.spelling + (column.notNull ? " not null" : ""), ...facts],
    note: column.note,
  };
}

export function HoverNote() {
  const { state } = useWorkspace();
  const canvas = useCanvasStore();
  const hover = useCanvasState(({ hover, wire }) => (wire || hover?.part === "port" ? undefined : hover));
  const [rested, setRested] = useState<Hit>();
  useEffect(() => {
    const timer = setTimeout(setRested, DELAY_MS, hover);
    return () => clearTimeout(timer);
  }, [hover]);
  if (!hover || hover !== rested || !("node" in hover) || state.inPlaceEdit) return null;
  const { viewport } = canvas.getState();
  const content = describe(hover, state.schema, viewport.zoom);
  const box = state.boxes.get(hover.node.id);
  if (!content || !box) return null;

  const { x, y } = toCanvas(viewport, { x: box.x, y: box.y + ("row" in hover ? rowTop(hover.row) : 0) });
  const right = x + box.width * viewport.zoom + 12;
  const place = {
    ...(right + WIDTH < viewport.width
      ? { left: right }
      : { right: Math.min(viewport.width - x + 12, viewport.width - WIDTH) }),
    ...(y < viewport.height * 0.7
      ? { top: Math.max(8, y) }
      : { bottom: Math.max(8, viewport.height - y - 26) }),
  };
  return (
    <div
      role="tooltip"
      style={{ ...place, maxWidth: WIDTH }}
      className="pointer-events-none absolute z-20 rounded-lg border bg-raised px-3 py-2 text-xs wrap-anywhere shadow-float"
    >
      <div className="font-semibold">{content.title}</div>
      {content.facts.map((fact) => (
        <div key={fact} className="mt-0.5 line-clamp-4 font-mono text-[11px] text-muted">
          {fact}
        </div>
      ))}
      {content.note && <p className="mt-1 line-clamp-12 whitespace-pre-wrap">{content.note}</p>}
    </div>
  );
}
