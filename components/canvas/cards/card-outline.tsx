import { equalityDeep } from "lib0/function";
import { useRef } from "react";
import type { SceneNode } from "@/lib/diagram/scene-types";
import { useCanvasState } from "../canvas-store";
import { rowTop } from "../hit-test";
import { RING_WIDTH, ringsOf, WHOLE_NODE, type Outline } from "../outlines";

/** The same list for as long as it says the same, whatever is selected elsewhere. */
function useOutlines(id: string) {
  const last = useRef<readonly Outline[]>(undefined);
  return useCanvasState(({ outlines }) => {
    const now = outlines.nodes.get(id);
    return equalityDeep(now, last.current) ? last.current : (last.current = now);
  });
}

/** Rings round a card and its rows, in the colours of the other people who have selected them. */
export function CardOutline({ node }: { node: SceneNode }) {
  return [...ringsOf(useOutlines(node.id) ?? [], node)].map(([row, colors]) => (
    <i
      key={row}
      className="card-outline"
      data-row={row === WHOLE_NODE ? undefined : row}
      style={{
        top: row === WHOLE_NODE ? undefined : rowTop(row),
        boxShadow: colors.map((color, at) => `0 0 0 ${(at + 1) * RING_WIDTH}px ${color}`).join(),
      }}
    />
  ));
}
