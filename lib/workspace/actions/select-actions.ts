import {
  ChevronDown,
  ChevronLeft,
  ChevronRight,
  ChevronUp,
  SquareDashed,
  SquareDashedMousePointer,
} from "lucide-react";
import { findTable } from "@/lib/schema/lookup";
import { elementOfNode, nodeIdOf, onlySelected, selectedTables } from "../selection";
import type { WorkspaceState } from "../state";
import type { Action } from "./action";
import { selectedColumn } from "./edit-actions";

const hasNodes = (state: WorkspaceState) => state.scene.nodes.size > 0;

function stepTable(direction: "next" | "previous"): Action {
  const step = direction === "next" ? 1 : -1;
  return {
    id: `${direction}-table`,
    label: `Select the ${direction} table`,
    icon: step > 0 ? ChevronRight : ChevronLeft,
    section: "Select",
    shortcuts: [step > 0 ? "]" : "["],
    keyOnly: true,
    applies: hasNodes,
    run: (workspace) => {
      const nodes = [...workspace.state.scene.nodes.values()];
      const last = workspace.state.selection.at(-1);
      const at = nodes.findIndex(({ id }) => last && id === nodeIdOf(last));
      return workspace.reveal(
        elementOfNode(nodes.at(at < 0 ? Math.min(0, step) : (at + step) % nodes.length)!),
      );
    },
  };
}

function stepColumn(direction: "next" | "previous"): Action {
  const step = direction === "next" ? 1 : -1;
  return {
    id: `${direction}-column`,
    label: `Select the ${direction} column`,
    icon: step > 0 ? ChevronDown : ChevronUp,
    section: "Select",
    shortcuts: step > 0 ? ["J", "ArrowDown"] : ["K", "ArrowUp"],
    keyOnly: true,
    applies: (state) => !!onlySelected(state) && selectedTables(state).length === 1,
    run: (workspace) => {
      const table = selectedTables(workspace.state)[0]!;
      const { columns } = findTable(workspace.state.schema, table)!;
      const at = Math.min((selectedColumn(workspace.state)?.at ?? -1) + step, columns.length - 1);
      const column = columns[at];
      workspace.select([
        column ? { kind: "column", table, key: column.name } : { kind: "table", key: table },
      ]);
    },
  };
}

export const SELECT_ACTIONS = {
  all: {
    id: "select-all",
    label: "Select all",
    icon: SquareDashedMousePointer,
    section: "Select",
    shortcuts: ["Mod+A"],
    applies: hasNodes,
    run: (workspace) => workspace.select([...workspace.state.scene.nodes.values()].map(elementOfNode)),
  },
  none: {
    id: "select-none",
    label: "Clear the selection",
    icon: SquareDashed,
    section: "Select",
    shortcuts: ["Escape"],
    keyOnly: true,
    applies: (state) => state.selection.length > 0,
    run: (workspace) => workspace.select([]),
  },
  nextTable: stepTable("next"),
  previousTable: stepTable("previous"),
  nextColumn: stepColumn("next"),
  previousColumn: stepColumn("previous"),
} satisfies Record<string, Action>;
