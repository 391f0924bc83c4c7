import clsx from "clsx";
import { useLayoutEffect, useRef, useState } from "react";
import { SuggestInput } from "@/components/ui/suggest-input";
import { useWorkspace } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { Box } from "@/lib/diagram/scene-types";
import type { Column } from "@/lib/schema/model";
import { typeSuggestions } from "@/lib/schema/type-suggestions";
import type { InPlaceEdit } from "@/lib/workspace/state";
import { focusAndSelect } from "./text-editor";
import { FIELD_CLASS, FRAME_CLASS, useEnding } from "./use-ending";

type ColumnEdit = Extract<InPlaceEdit, { kind: "column" | "draft-column" }>;

function editsFor(table: string, column: Column | undefined, name: string, type: string): SchemaEdit[] {
  if (!column) return name ? [{ kind: "add-column", table, name, ...(type && { changes: { type } }) }] : [];
  const edits: SchemaEdit[] = [];
  if (type && type !== column.type.spelling)
    edits.push({ kind: "update-column", table, column: column.name, changes: { type } });
  if (name && name !== column.name)
    edits.push({ kind: "rename", element: { kind: "column", table, key: column.name }, to: name });
  return edits;
}

/** A column's name and type. For a new column, Enter commits it and starts the next. */
export function ColumnEditor({ edit, box, column }: { edit: ColumnEdit; box: Box; column?: Column }) {
  const workspace = useWorkspace();
  const [name, setName] = useState(column?.name ?? "");
  const [type, setType] = useState(column?.type.spelling ?? "");
  const nameField = useRef<HTMLInputElement>(null);
  const typeField = useRef<HTMLInputElement>(null);
  useLayoutEffect(
    () => focusAndSelect((edit.kind === "column" && edit.field === "type" ? typeField : nameField).current),
    [edit],
  );

  const commit = (chosenType = type) => {
    const edits = editsFor(edit.table, column, name.trim(), chosenType.trim());
    if (edits.length) void report(() => workspace.edit(edits));
  };
  const { backToCanvas, handlers } = useEnding(edit, commit);
  const submit = (chosenType: string) => {
    if (column || !name.trim()) return backToCanvas() && commit(chosenType);
    commit(chosenType);
    setName("");
    setType("");
    focusAndSelect(nameField.current);
  };

  return (
    <div
      {...handlers}
      className={clsx(FRAME_CLASS, "flex rounded-sm text-xs")}
      style={{ left: box.x, top: box.y, width: box.width, height: box.height }}
    >
      <input
        ref={nameField}
        aria-label="Column name"
        placeholder="name"
        autoComplete="off"
        spellCheck={false}
        value={name}
        onChange={({ target }) => setName(target.value)}
        onKeyDown={(event) => event.key === "Enter" && !event.nativeEvent.isComposing && submit(type)}
        className={clsx(FIELD_CLASS, "flex-1 pl-2.5")}
      />
      <SuggestInput
        ref={typeField}
        aria-label="Column type"
        placeholder="type"
        value={type}
        onChange={setType}
        onChoose={submit}
        suggestions={() => typeSuggestions(workspace.state.schema)}
        className={clsx(FIELD_CLASS, "flex-1 border-l px-2 font-mono text-[11px]")}
      />
    </div>
  );
}
