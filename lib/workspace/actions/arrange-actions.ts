import {
  AlignCenterHorizontal,
  AlignCenterVertical,
  AlignEndHorizontal,
  AlignEndVertical,
  AlignHorizontalSpaceBetween,
  AlignStartHorizontal,
  AlignStartVertical,
  AlignVerticalSpaceBetween,
  Move,
  Network,
  type LucideIcon,
} from "lucide-react";
import type { Box, Point } from "@/lib/diagram/scene-types";
import { alignment, canMove, distribution, shifted } from "../moves";
import { nodesOf } from "../selection";
import type { WorkspaceState } from "../state";
import type { Action } from "./action";

type Offsets = (boxes: [string, Box][]) => [string, Point][];

const movable = (state: WorkspaceState) =>
  canMove(state)
    ? nodesOf(
        state,
        state.selection.filter(({ kind }) => kind !== "column"),
      )
    : [];

function moving(label: string, icon: LucideIcon, least: number, offsets: Offsets): Action {
  return {
    id: label.toLowerCase().replaceAll(" ", "-"),
    label,
    icon,
    section: "Arrange",
    applies: (state) => movable(state).length >= least,
    run: ({ state, arrangement }) =>
      arrangement.move(shifted(state, offsets(movable(state).map((id) => [id, state.boxes.get(id)!])))),
  };
}

export const ALIGN_ACTIONS: readonly Action[] = [
  moving("Align left", AlignStartVertical, 2, (boxes) => alignment(boxes, "x", 0)),
  moving("Align centres", AlignCenterVertical, 2, (boxes) => alignment(boxes, "x", 0.5)),
  moving("Align right", AlignEndVertical, 2, (boxes) => alignment(boxes, "x", 1)),
  moving("Align top", AlignStartHorizontal, 2, (boxes) => alignment(boxes, "y", 0)),
  moving("Align middles", AlignCenterHorizontal, 2, (boxes) => alignment(boxes, "y", 0.5)),
  moving("Align bottom", AlignEndHorizontal, 2, (boxes) => alignment(boxes, "y", 1)),
  moving("Space evenly across", AlignHorizontalSpaceBetween, 3, (boxes) => distribution(boxes, "x")),
  moving("Space evenly down", AlignVerticalSpaceBetween, 3, (boxes) => distribution(boxes, "y")),
];

export const ARROWS = [
  { name: "Left", x: -1, y: 0 },
  { name: "Right", x: 1, y: 0 },
  { name: "Up", x: 0, y: -1 },
  { name: "Down", x: 0, y: 1 },
];

export const NUDGE_ACTIONS: readonly Action[] = [false, true].flatMap((far) =>
  ARROWS.map(({ name, x, y }) => {
    const distance = far ? 80 : 8;
    const offsets: Offsets = (boxes) => boxes.map(([id]) => [id, { x: x * distance, y: y * distance }]);
    return {
      ...moving(`Nudge ${name.toLowerCase()}${far ? " further" : ""}`, Move, 1, offsets),
      shortcuts: [`${far ? "Shift+" : ""}Arrow${name}`],
      keyOnly: true,
    };
  }),
);

export const LAY_OUT: Action = {
  id: "lay-out",
  label: "Arrange automatically",
  icon: Network,
  section: "Arrange",
  shortcuts: ["Shift+A"],
  applies: (state) => canMove(state) && state.scene.nodes.size > 0,
  run: (workspace) => workspace.arrangement.layOut(),
};
