import "./cards.css";
import type { Node, NodeProps } from "@xyflow/react";
import { ChevronRight } from "lucide-react";
import { memo, useMemo, useState } from "react";
import { useWorkspaceState } from "@/components/workspace/context";
import type { CollapsedNode, NoteNode, SceneNode } from "@/lib/diagram/scene-types";
import { counted } from "@/lib/schema/diagnostics";
import { draggedBox, dragOf, useCanvasState, type CanvasState } from "../canvas-store";
import { colored, useEmphasis } from "./card-style";
import { CardOutline } from "./card-outline";
import { TableCard } from "./table-card";

export type CardNode = Node<{ node: SceneNode }, "card">;

function NoteCard({ node }: { node: NoteNode }) {
  return (
    <div className="card card-note" data-emphasis={useEmphasis(node.id)} style={colored(node.note.color)}>
      {node.lines.join("\n")}
    </div>
  );
}

function GroupCard({ node }: { node: CollapsedNode }) {
  return (
    <div className="card" data-emphasis={useEmphasis(node.id)}>
      <div className="card-header gap-1.5" style={colored(node.group.color)}>
        <ChevronRight size={14} className="shrink-0" aria-hidden />
        <span className="truncate">{node.group.name}</span>
      </div>
      <div className="card-row card-footer">{counted(node.members.length, "table")}</div>
    </div>
  );
}

const Card = memo(
  function Card({ data: { node } }: NodeProps<CardNode>) {
    return (
      <>
        {node.kind === "table" && <TableCard node={node} />}
        {node.kind === "note" && <NoteCard node={node} />}
        {node.kind === "group" && <GroupCard node={node} />}
        <CardOutline node={node} />
      </>
    );
  },
  (before, after) => before.data.node === after.data.node,
);

export const NODE_TYPES = { card: Card };

const NOUNS = { table: "Table", note: "Note", group: "Group" };
/** A card that moves has a layer of its own, so that nothing under it is drawn again. */
const LIFTED = { willChange: "transform" };

/** What others drag out of view is of no concern to the cards. */
const othersDragsInView = ({ cards, othersDrags }: CanvasState) =>
  cards && othersDrags.some(({ nodes }) => [...cards].some((id) => nodes.has(id))) ? othersDrags : undefined;

/** React Flow's nodes for the cards in view. One that did not change is the same object, and is not rendered again. */
export function useCardNodes(): CardNode[] {
  const [made] = useState(() => new WeakMap<SceneNode, CardNode>());
  const cards = useCanvasState((state) => state.cards);
  const drag = useCanvasState((state) => state.cards && state.drag);
  const othersDrags = useCanvasState(othersDragsInView);
  const scene = useWorkspaceState((state) => cards && state.scene);
  const boxes = useWorkspaceState((state) => cards && state.boxes);
  return useMemo(
    () =>
      [...(cards ?? [])].flatMap((id) => {
        const [node, box] = [scene?.nodes.get(id), boxes?.get(id)];
        if (!node || !box) return [];
        const holder = dragOf(id, { drag, othersDrags: othersDrags ?? [] });
        const { x, y, width, height } = draggedBox(box, id, holder);
        const style = holder && LIFTED;
        const old = made.get(node);
        if (old?.position.x === x && old.position.y === y && old.style === style) return old;
        const card: CardNode = {
          id,
          type: "card",
          data: { node },
          position: { x, y },
          width,
          height,
          measured: { width, height },
          style,
          zIndex: style ? 1 : 0,
          ariaRole: "group",
          ariaLabel: `${NOUNS[node.kind]} ${node.key}`,
        };
        made.set(node, card);
        return card;
      }),
    [cards, drag, othersDrags, scene, boxes, made],
  );
}
