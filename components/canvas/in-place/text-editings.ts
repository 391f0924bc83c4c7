import { report } from "@/components/workspace/report";
import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { boundsOf, framed } from "@/lib/diagram/geometry";
import { HEADER_HEIGHT } from "@/lib/diagram/metrics";
import { tableNodeId, type Box, type Point } from "@/lib/diagram/scene-types";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import { boxOf } from "@/lib/workspace/selection";
import type { InPlaceEdit } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import type { TextEditing } from "./text-editor";

export const LEAST_WIDTH = 240;
const NOTE_HEIGHT = 110;

const headerOf = ({ x, y, width = 0 }: Point & { width?: number }): Box => ({
  x,
  y,
  width: Math.min(420, Math.max(LEAST_WIDTH, width)),
  height: HEADER_HEIGHT,
});

async function create(workspace: Workspace, edit: SchemaEdit, at?: Point) {
  const made = await report(async () => {
    const { created } = await workspace.edit(edit, { place: () => at });
    if (!workspace.state.selection.length || !at)
      workspace.select(created.slice(0, 1).map(({ element }) => element));
  });
  // The columns that were about to be typed have no table to go in.
  if (!made && workspace.state.inPlaceEdit?.kind === "draft-column") {
    workspace.set({ inPlaceEdit: undefined });
    workspace.camera?.focus();
  }
}

/** What a one-field edit shows and does, or nothing if what it edits is no longer on the canvas. */
export function textEditingFor(
  workspace: Workspace,
  edit: Exclude<InPlaceEdit, { kind: "column" | "draft-column" }>,
): TextEditing | undefined {
  const { state } = workspace;
  switch (edit.kind) {
    case "draft-table":
      return {
        label: "Table name",
        box: headerOf(edit.at),
        initial: "",
        commit: (name) => void create(workspace, { kind: "add-table", name }, edit.at),
        next: (name) => ({ kind: "draft-column", table: nameKey(nameOfKey(name)), near: edit.at }),
      };
    case "draft-note":
      return {
        label: "Note",
        box: { ...edit.at, width: LEAST_WIDTH, height: NOTE_HEIGHT },
        initial: "",
        multiline: true,
        commit: (text) => void create(workspace, { kind: "add-note", text }, edit.at),
      };
    case "draft-group": {
      const bounds = boundsOf(edit.tables.flatMap((key) => state.boxes.get(tableNodeId(key)) ?? []));
      const commit = (name: string) =>
        void create(workspace, { kind: "add-group", name, tables: edit.tables });
      return bounds && { label: "Group name", box: headerOf(framed(bounds)), initial: "", commit };
    }
    case "note": {
      const box = boxOf(state, edit);
      return (
        box && {
          label: "Note",
          box: { ...box, width: Math.max(LEAST_WIDTH, box.width), height: Math.max(NOTE_HEIGHT, box.height) },
          initial: state.schema.stickyNotes.find(({ name }) => name === edit.key)?.text ?? "",
          multiline: true,
          commit: (text) => void report(() => workspace.edit({ kind: "update-note", note: edit.key, text })),
        }
      );
    }
    default: {
      const box = boxOf(state, edit);
      const commit = (to: string) => void report(() => workspace.edit({ kind: "rename", element: edit, to }));
      return (
        box && {
          label: edit.kind === "table" ? "Table name" : "Group name",
          box: headerOf(box),
          initial: edit.key,
          commit,
        }
      );
    }
  }
}
