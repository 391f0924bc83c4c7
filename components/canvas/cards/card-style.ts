import type { CSSProperties } from "react";
import { inkOn } from "@/lib/diagram/palette";
import { useCanvasState } from "../canvas-store";

export const colored = (color: string | undefined): CSSProperties | undefined =>
  color ? { backgroundColor: color, color: inkOn(color) } : undefined;

export function useEmphasis(id: string): "selected" | "related" | undefined {
  return useCanvasState(({ emphasis, wire, hover }) => {
    if (emphasis.selected.has(id) || (wire && hover && "node" in hover && hover.node.id === id))
      return "selected";
    return emphasis.related.has(id) ? "related" : undefined;
  });
}
