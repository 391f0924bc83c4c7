import { ArrowDown, ArrowUp, KeyRound } from "lucide-react";
import { useWorkspace } from "@/components/workspace/context";
import type { ColumnChanges, SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { typeSuggestions } from "@/lib/schema/type-suggestions";
import { useCommitter } from "./committer";
import { DeleteButton, EditButton, Toggle } from "./controls";
import { Disclosure, List, Section } from "./layout";
import { NameRow, NoteRow, TextField, TextRow } from "./text-fields";
import { readDefault, showDefault } from "./typed-values";

export function ColumnsSection({ table, selected }: { table: Table; selected?: string }) {
  const workspace = useWorkspace();
  const committer = useCommitter();
  const key = nameKey(table);
  return (
    <Section title="Columns" count={table.columns.length}>
      <List>
        {table.columns.map(({ name, type, notNull }, at) => {
          const element = { kind: "column", table: key, key: name } as const;
          const open = name === selected;
          const summary = (
            <>
              <span className="truncate">{name}</span>
              {table.primaryKey?.columns.includes(name) && (
                <KeyRound size={12} className="shrink-0 text-key" role="img" aria-label="primary key" />
              )}
            </>
          );
          return (
            <Disclosure
              key={committer.keyOf(element)}
              summary={summary}
              detail={type.spelling + (notNull ? "" : "?")}
              open={open}
              onToggle={() => workspace.select([open ? { kind: "table", key } : element])}
            >
              <ColumnForm table={table} at={at} />
            </Disclosure>
          );
        })}
      </List>
      <TextField
        adds
        label="Add a column"
        placeholder="Add a column"
        value=""
        edit={(name) => ({ kind: "add-column", table: key, name: name.trim() })}
      />
    </Section>
  );
}

function ColumnForm({ table, at }: { table: Table; at: number }) {
  const workspace = useWorkspace();
  const { columns, primaryKey, uniqueKeys } = table;
  const column = columns[at]!;
  const place = { table: nameKey(table), column: column.name };
  const element = { kind: "column", table: place.table, key: column.name } as const;
  const update = (changes: ColumnChanges): SchemaEdit => ({ kind: "update-column", ...place, changes });
  const moveBefore = (other: number): SchemaEdit => ({
    kind: "move-column",
    ...place,
    before: columns[other]?.name,
  });
  const isUnique = uniqueKeys.some((key) => key.columns.length === 1 && key.columns[0] === column.name);
  return (
    <>
      <NameRow of="Column" element={element} />
      <TextRow
        caption="Type"
        label="Column type"
        code
        value={column.type.spelling}
        suggestions={() => typeSuggestions(workspace.state.schema)}
        edit={(type) => update({ type })}
      />
      <TextRow
        caption="Default"
        label="Column default"
        code
        placeholder="'text', 0, now()"
        value={showDefault(column.default)}
        edit={(text) => update({ default: readDefault(text) })}
      />
      <NoteRow of="Column" note={column.note} edit={(note) => update({ note })} />
      <div className="flex items-end gap-0.5">
        <div className="grid flex-1 grid-cols-2">
          <Toggle
            label="Primary key"
            checked={primaryKey?.columns.includes(column.name)}
            edit={(on) => update({ primaryKey: on })}
          />
          <Toggle label="Not null" checked={column.notNull} edit={(notNull) => update({ notNull })} />
          <Toggle
            label="Increment"
            checked={column.identity !== undefined}
            edit={(increment) => update({ increment })}
          />
          <Toggle label="Unique" checked={isUnique} edit={(unique) => update({ unique })} />
        </div>
        <EditButton
          label="Move up"
          icon={ArrowUp}
          inert={at === 0}
          edit={() => moveBefore(Math.max(0, at - 1))}
        />
        <EditButton
          label="Move down"
          icon={ArrowDown}
          inert={at === columns.length - 1}
          edit={() => moveBefore(at + 2)}
        />
        <DeleteButton label="Delete the column" edit={() => ({ kind: "delete", elements: [element] })} />
      </div>
    </>
  );
}
