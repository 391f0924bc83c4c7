import { createContext, use } from "react";
import { createStore, useStore, type StoreApi } from "zustand";
import { grown, overlaps } from "@/lib/diagram/geometry";
import { quickRoute } from "@/lib/diagram/routing/quick-route";
import type { Box, Point } from "@/lib/diagram/scene-types";
import type { Drag, OthersDrag } from "@/lib/workspace/presence/drags";
import type { Line, WorkspaceState, WorkspaceStore } from "@/lib/workspace/state";
import { emphasisOf, NO_EMPHASIS, type Emphasis } from "./emphasis";
import { elementOfHit, type Hit } from "./hit-test";
import { NO_OUTLINES, type Outlines } from "./outlines";
import { visibleBox, type Viewport } from "./viewport";

export type { Drag };

/** State that changes with every movement of the pointer, and so is kept apart from the workspace's. */
export interface CanvasState {
  readonly viewport: Viewport;
  readonly hover?: Hit;
  readonly drag?: Drag;
  readonly othersDrags: readonly OthersDrag[];
  /** What other people have selected. */
  readonly outlines: Outlines;
  readonly marquee?: Box;
  /** A reference that is being drawn. */
  readonly wire?: { readonly from: Point; readonly to: Point };
  /** Where a column that is being moved would land. */
  readonly slot?: Box;
  /** `at` is on the canvas, in pixels. */
  readonly menu?: { readonly at: Point };
  readonly emphasis: Emphasis;
  /** The nodes that are elements of the page. Absent while the view is so wide that all are painted instead. */
  readonly cards?: ReadonlySet<string>;
}

export type CanvasStore = StoreApi<CanvasState>;

/** A scene of up to this many rows is all cards, at any zoom: about 2,500 elements. */
const SMALL_SCENE_ROWS = 450;
/** The most of a larger scene that is shown as cards, in its own square pixels. */
const CARDS_AREA = 2_400_000;
const CLOSE_ZOOM = 0.8;
/** Cards are made a little before they come into view. */
const CARDS_MARGIN = 60;

function isSmall({ scene }: WorkspaceState): boolean {
  let rows = 0;
  for (const node of scene.nodes.values()) {
    rows += 2 + (node.kind === "table" ? node.rows.length : 0);
    if (rows > SMALL_SCENE_ROWS) return false;
  }
  return true;
}

function cardsOf(state: WorkspaceState, canvas: CanvasState): CanvasState["cards"] {
  const { viewport, cards: before } = canvas;
  const visible = visibleBox(viewport);
  const small = isSmall(state);
  if (!small && viewport.zoom < CLOSE_ZOOM && visible.width * visible.height > CARDS_AREA) return undefined;
  const region = grown(visible, CARDS_MARGIN);
  const ids: string[] = [];
  for (const [id, box] of state.boxes) {
    if (small || overlaps(draggedBox(box, id, dragOf(id, canvas)), region)) ids.push(id);
  }
  return before?.size === ids.length && ids.every((id) => before.has(id)) ? before : new Set(ids);
}

export function createCanvasStore(): CanvasStore {
  return createStore<CanvasState>(() => ({
    viewport: { x: 0, y: 0, zoom: 1, width: 0, height: 0 },
    othersDrags: [],
    outlines: NO_OUTLINES,
    emphasis: NO_EMPHASIS,
  }));
}

/** Keeps `emphasis` and `cards` true to what they follow from. Returns the function that stops it. */
export function deriveCanvasState(canvas: CanvasStore, workspace: WorkspaceStore): () => void {
  const updateCards = () => {
    const cards = cardsOf(workspace.getState(), canvas.getState());
    if (cards !== canvas.getState().cards) canvas.setState({ cards });
  };
  const updateEmphasis = () => {
    const { hover, wire, emphasis: before } = canvas.getState();
    const emphasis = emphasisOf(workspace.getState(), hover && !wire ? elementOfHit(hover) : undefined);
    if (emphasis !== before) canvas.setState({ emphasis });
  };
  const stops = [
    workspace.subscribe((now, before) => {
      if (now.scene !== before.scene && canvas.getState().hover) canvas.setState({ hover: undefined });
      if (now.boxes !== before.boxes) updateCards();
      if (
        now.lines !== before.lines ||
        now.selection !== before.selection ||
        now.litReferences !== before.litReferences
      ) {
        updateEmphasis();
      }
    }),
    canvas.subscribe((now, before) => {
      if (
        now.viewport !== before.viewport ||
        now.drag !== before.drag ||
        now.othersDrags !== before.othersDrags
      )
        updateCards();
      if (now.hover !== before.hover) updateEmphasis();
    }),
  ];
  updateCards();
  updateEmphasis();
  return () => stops.forEach((stop) => stop());
}

export const CanvasContext = createContext<CanvasStore | undefined>(undefined);
export const useCanvasStore = () => use(CanvasContext)!;

export function useCanvasState<Value>(selector: (state: CanvasState) => Value): Value {
  return useStore(useCanvasStore(), selector);
}

export type Drags = Pick<CanvasState, "drag" | "othersDrags">;

/** The drag that has hold of a node: this tab's own, or else someone else's. */
export function dragOf(id: string, { drag, othersDrags }: Drags): Drag | undefined {
  if (drag?.nodes.has(id)) return drag;
  for (const other of othersDrags) if (other.nodes.has(id)) return other;
  return undefined;
}

/** Where a node is drawn, which during a drag is not yet where it is stored. */
export function draggedBox(box: Box, id: string, drag: Drag | undefined): Box {
  return drag?.nodes.has(id) ? { ...box, x: box.x + drag.offset.x, y: box.y + drag.offset.y } : box;
}

/** A line one or both of whose ends are being dragged. */
export function draggedLine({ edge, route }: Line, boxes: WorkspaceState["boxes"], drags: Drags): Line {
  const [from, to] = [edge.from.node, edge.to.node];
  const [fromDrag, toDrag] = [dragOf(from, drags), dragOf(to, drags)];
  if (fromDrag && fromDrag === toDrag) {
    return { edge, route: route.map(({ x, y }) => ({ x: x + fromDrag.offset.x, y: y + fromDrag.offset.y })) };
  }
  return {
    edge,
    route: quickRoute(
      edge,
      draggedBox(boxes.get(from)!, from, fromDrag),
      draggedBox(boxes.get(to)!, to, toDrag),
    ),
  };
}
