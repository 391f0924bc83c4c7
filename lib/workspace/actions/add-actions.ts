import { Group, List, ListPlus, Spline, StickyNote, Table2, WandSparkles } from "lucide-react";
import { freeSpotNear } from "@/lib/diagram/layout/place";
import { HEADER_HEIGHT, MIN_TABLE_WIDTH, ROW_HEIGHT } from "@/lib/diagram/metrics";
import type { Point } from "@/lib/diagram/scene-types";
import { selectedTables } from "../selection";
import { isEditable } from "../state";
import type { Workspace } from "../workspace";
import type { Action } from "./action";

/** A new table is about to grow, so it is given room for some columns. */
const ROOM = { width: MIN_TABLE_WIDTH + 80, height: HEADER_HEIGHT + 6 * ROW_HEIGHT };

function freeSpot({ camera, state }: Workspace): Point {
  const { x, y } = camera?.spot() ?? { x: 0, y: 0 };
  return freeSpotNear({ x: x - MIN_TABLE_WIDTH / 2, y: y - HEADER_HEIGHT / 2 }, ROOM, state.boxes.values());
}

export const ADD_ACTIONS = {
  table: {
    id: "add-table",
    label: "Add a table",
    icon: Table2,
    section: "Add",
    shortcuts: ["T"],
    applies: isEditable,
    run: (workspace) =>
      workspace.set({
        focus: undefined,
        selection: [],
        inPlaceEdit: { kind: "draft-table", at: freeSpot(workspace) },
      }),
  },
  column: {
    id: "add-column",
    label: "Add a column",
    icon: ListPlus,
    section: "Add",
    shortcuts: ["C"],
    applies: (state) => isEditable(state) && selectedTables(state).length === 1,
    run: (workspace) =>
      workspace.set({
        detail: "all",
        inPlaceEdit: { kind: "draft-column", table: selectedTables(workspace.state)[0]! },
      }),
  },
  reference: {
    id: "add-reference",
    label: "Add a reference…",
    icon: Spline,
    section: "Add",
    shortcuts: ["R"],
    applies: (state) => isEditable(state) && selectedTables(state).length === 1,
    run: (workspace) => workspace.set({ dialog: "connect" }),
  },
  missingReferences: {
    id: "suggest-references",
    label: "Suggest missing references…",
    icon: WandSparkles,
    section: "Add",
    applies: (state) => isEditable(state) && state.schema.tables.length > 0,
    run: (workspace) => workspace.set({ dialog: "infer" }),
  },
  note: {
    id: "add-note",
    label: "Add a sticky note",
    icon: StickyNote,
    section: "Add",
    shortcuts: ["N"],
    applies: isEditable,
    run: (workspace) =>
      workspace.set({
        focus: undefined,
        selection: [],
        inPlaceEdit: { kind: "draft-note", at: freeSpot(workspace) },
      }),
  },
  enum: {
    id: "add-enum",
    label: "Add an enum",
    icon: List,
    section: "Add",
    shortcuts: ["E"],
    applies: isEditable,
    run: async (workspace) => {
      const { created } = await workspace.edit({ kind: "add-enum" });
      workspace.set({ selection: created.map(({ element }) => element), panel: "inspector" });
    },
  },
  group: {
    id: "add-group",
    label: "Group the tables",
    icon: Group,
    section: "Add",
    shortcuts: ["G"],
    applies: (state) => isEditable(state) && selectedTables(state).length > 0,
    run: (workspace) =>
      workspace.set({ inPlaceEdit: { kind: "draft-group", tables: selectedTables(workspace.state) } }),
  },
} satisfies Record<string, Action>;
