/**
 * A drag is told by awareness and its drop by the document, and either may arrive first. So a drag names where it
 * began and stays in the state after the drop, and the others show it for as long as their document says the same.
 */
import type { Point } from "@/lib/diagram/scene-types";
import type { Person } from "@/lib/project/people";
import { samePoint } from "../arrangement/stored-positions";
import { shifted } from "../moves";
import { nodesOf } from "../selection";
import type { WorkspaceState } from "../state";
import { Glide } from "./glide";
import { sharesCanvas, type Tabs } from "./others";
import type { Move } from "./whereabouts";

export interface Drag {
  /** The same set for the whole drag. */
  readonly nodes: ReadonlySet<string>;
  readonly offset: Point;
}

export interface OthersDrag extends Drag {
  readonly person: Person;
}

const SETTLING_MS = 120;

/** This tab's drag, as the others are told it. */
export class OwnDrag {
  move?: Move;
  private nodes?: Drag["nodes"];
  private count = 0;

  /** Call it whenever the drag or the positions change. */
  update(state: WorkspaceState, drag: Drag | undefined): void {
    if (drag && drag.nodes !== this.nodes) this.begin(state, drag);
    this.nodes = drag?.nodes;
    if (!this.move) return;
    const { node, from, to } = this.move;
    if (drag) {
      const [x, y] = [Math.round(from.x + drag.offset.x), Math.round(from.y + drag.offset.y)];
      this.move = { ...this.move, to: { x, y } };
    } else if (samePoint(from, to) || !samePoint(state.positions.get(node), to)) this.move = undefined;
  }

  private begin(state: WorkspaceState, { nodes: [first = ""] }: Drag) {
    const [[node, from] = []] = shifted(state, [[first, { x: 0, y: 0 }]]);
    this.move = node && from && !state.focus ? { id: ++this.count, node, from, to: from } : undefined;
  }
}

interface Carried extends Omit<OthersDrag, "offset"> {
  readonly node: string;
  readonly view: string;
  readonly glide: Glide<Point>;
}

/** Other people's drags, as this tab shows them. Each ends by gliding to wherever the document has its nodes. */
export class OthersDrags {
  /** Whether the last update left something on its way. */
  isMoving = false;
  private readonly carried = new Map<string, Carried>();
  /** Drags whose drop has arrived. An undo of it must not start them again. */
  private dropped = new Set<string>();

  update(state: WorkspaceState, tabs: Tabs, now: number): OthersDrag[] {
    const live = this.takeUp(state, tabs, now);
    const drags: OthersDrag[] = [];
    this.isMoving = false;
    for (const [key, { person, nodes, node, view, glide }] of this.carried) {
      const stored = view === state.view && !state.focus && state.positions.get(node);
      if (stored && !live.has(key)) glide.to(stored, now, SETTLING_MS);
      if (!stored || !(live.has(key) || glide.isMoving(now))) {
        this.carried.delete(key);
        continue;
      }
      const { x, y } = glide.at(now);
      drags.push({ person, nodes, offset: { x: x - stored.x, y: y - stored.y } });
      this.isMoving ||= glide.isMoving(now);
    }
    return drags;
  }

  /** Gives the keys of the drags that are under way. */
  private takeUp(state: WorkspaceState, tabs: Tabs, now: number): Set<string> {
    const [live, dropped] = [new Set<string>(), new Set<string>()];
    for (const tab of tabs.values()) {
      const { client, person, move, mayEdit, selection = [] } = tab;
      if (!move || !mayEdit || !sharesCanvas(tab, state)) continue;
      const key = `${client} ${move.id}`;
      const stored = state.positions.get(move.node);
      const hasLeft = !samePoint(stored, move.from);
      if (this.dropped.has(key) || (hasLeft && (this.carried.has(key) || samePoint(stored, move.to))))
        dropped.add(key);
      if (hasLeft || dropped.has(key)) continue;
      if (!this.carried.has(key)) {
        const nodes = new Set(nodesOf(state, selection));
        this.carried.set(key, {
          person,
          nodes,
          node: move.node,
          view: state.view,
          glide: new Glide(move.from),
        });
      }
      this.carried.get(key)!.glide.to(move.to, now);
      live.add(key);
    }
    this.dropped = dropped;
    return live;
  }
}
