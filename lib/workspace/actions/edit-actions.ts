import {
  ArrowDown,
  ArrowLeftRight,
  ArrowUp,
  Asterisk,
  CopyPlus,
  Fingerprint,
  KeyRound,
  Pencil,
  Trash2,
  Ungroup,
} from "lucide-react";
import type { ColumnChanges } from "@/lib/dbml/edit/schema-edit";
import { boundsOf } from "@/lib/diagram/geometry";
import { tableNodeId } from "@/lib/diagram/scene-types";
import { findTable } from "@/lib/schema/lookup";
import type { Column, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { placeCopies } from "../copies";
import { boxOf, onlySelected, selected, selectedTables } from "../selection";
import { isEditable, type WorkspaceState } from "../state";
import type { Workspace } from "../workspace";
import type { Action } from "./action";

export function selectedColumn(state: WorkspaceState) {
  const element = onlySelected(state);
  if (element?.kind !== "column") return undefined;
  const table = findTable(state.schema, element.table)!;
  const at = table.columns.findIndex(({ name }) => name === element.key);
  return { key: element.table, table, at, column: table.columns[at]! };
}

const onColumn = (state: WorkspaceState) => isEditable(state) && !!selectedColumn(state);

const changeColumn = (changes: (table: Table, column: Column) => ColumnChanges) => (workspace: Workspace) => {
  const { key, table, column } = selectedColumn(workspace.state)!;
  return workspace.edit({
    kind: "update-column",
    table: key,
    column: column.name,
    changes: changes(table, column),
  });
};

function moveColumn(direction: "up" | "down"): Action {
  const step = direction === "up" ? -1 : 1;
  return {
    id: `move-column-${direction}`,
    label: `Move the column ${direction}`,
    icon: step < 0 ? ArrowUp : ArrowDown,
    section: "Edit",
    shortcuts: [step < 0 ? "Alt+ArrowUp" : "Alt+ArrowDown"],
    applies: (state) => {
      const found = selectedColumn(state);
      return isEditable(state) && !!found?.table.columns[found.at + step];
    },
    run: (workspace) => {
      const { key, table, column, at } = selectedColumn(workspace.state)!;
      const before = table.columns[step < 0 ? at - 1 : at + 2]?.name;
      return workspace.edit({ kind: "move-column", table: key, column: column.name, before });
    },
  };
}

function groupedTables(state: WorkspaceState): string[] {
  const keys = new Set(selectedTables(state));
  return keys.size
    ? state.schema.groups.flatMap(({ tables }) => tables.map(nameKey)).filter((key) => keys.has(key))
    : [];
}

export const EDIT_ACTIONS = {
  rename: {
    id: "edit-in-place",
    label: "Rename or edit",
    icon: Pencil,
    section: "Edit",
    shortcuts: ["Enter", "F2"],
    applies: (state) => isEditable(state) && !!onlySelected(state),
    run: (workspace) => {
      const element = onlySelected(workspace.state)!;
      const isDrawn = !!boxOf(workspace.state, element);
      if (isDrawn && element.kind === "column") {
        workspace.set({
          detail: "all",
          inPlaceEdit: { kind: "column", table: element.table, column: element.key, field: "name" },
        });
      } else if (
        isDrawn &&
        (element.kind === "table" || element.kind === "group" || element.kind === "note")
      ) {
        workspace.set({ inPlaceEdit: element });
      } else workspace.set({ panel: "inspector" });
    },
  },
  duplicate: {
    id: "duplicate",
    label: "Duplicate",
    icon: CopyPlus,
    section: "Edit",
    shortcuts: ["Mod+D"],
    applies: (state) => isEditable(state) && selected(state).some(({ kind }) => kind === "table"),
    run: async (workspace) => {
      const { boxes } = workspace.state;
      const tables = selectedTables(workspace.state);
      const originals = new Map([...boxes].filter(([id]) => tables.some((key) => tableNodeId(key) === id)));
      const place = placeCopies(originals, boundsOf(originals.values()), boxes);
      const { created } = await workspace.edit({ kind: "duplicate-tables", tables }, { place });
      workspace.select(created.map(({ element }) => element).filter(({ kind }) => kind === "table"));
    },
  },
  togglePrimaryKey: {
    id: "toggle-primary-key",
    label: "Toggle primary key",
    icon: KeyRound,
    section: "Edit",
    shortcuts: ["P"],
    applies: onColumn,
    run: changeColumn(({ primaryKey }, { name }) => ({ primaryKey: !primaryKey?.columns.includes(name) })),
  },
  toggleNotNull: {
    id: "toggle-not-null",
    label: "Toggle not null",
    icon: Asterisk,
    section: "Edit",
    shortcuts: ["M"],
    applies: onColumn,
    run: changeColumn((_table, { notNull }) => ({ notNull: !notNull })),
  },
  toggleUnique: {
    id: "toggle-unique",
    label: "Toggle unique",
    icon: Fingerprint,
    section: "Edit",
    shortcuts: ["U"],
    applies: onColumn,
    run: changeColumn(({ uniqueKeys }, { name }) => ({
      unique: !uniqueKeys.some(({ columns }) => columns.length === 1 && columns[0] === name),
    })),
  },
  moveColumnUp: moveColumn("up"),
  moveColumnDown: moveColumn("down"),
  reverse: {
    id: "reverse-reference",
    label: "Reverse the reference",
    icon: ArrowLeftRight,
    section: "Edit",
    applies: (state) => isEditable(state) && onlySelected(state)?.kind === "reference",
    run: async (workspace) => {
      const element = onlySelected(workspace.state);
      if (element?.kind === "reference")
        await workspace.edit({ kind: "reverse-reference", reference: element.key });
    },
  },
  ungroup: {
    id: "leave-group",
    label: "Take out of the group",
    icon: Ungroup,
    section: "Edit",
    shortcuts: ["Shift+G"],
    applies: (state) => isEditable(state) && groupedTables(state).length > 0,
    run: (workspace) => workspace.edit({ kind: "set-group", tables: groupedTables(workspace.state) }),
  },
  delete: {
    id: "delete",
    label: "Delete",
    icon: Trash2,
    section: "Edit",
    shortcuts: ["Delete", "Backspace"],
    applies: (state) => isEditable(state) && selected(state).some(({ kind }) => kind !== "project"),
    run: async (workspace) => {
      const column = selectedColumn(workspace.state);
      const { selection } = workspace.state;
      await workspace.edit({ kind: "delete", elements: selected(workspace.state) });
      // The neighbour is selected and never the table, which one more press would delete.
      const next = column && (column.table.columns[column.at + 1] ?? column.table.columns[column.at - 1]);
      if (workspace.state.selection === selection) {
        workspace.select(next ? [{ kind: "column", table: column.key, key: next.name }] : []);
      }
    },
  },
} satisfies Record<string, Action>;
