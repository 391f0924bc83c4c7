import { ArrowLeft, ArrowRight, Plus } from "lucide-react";
import { useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import { IconButton } from "@/components/ui/button";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { counted } from "@/lib/schema/diagnostics";
import { type ElementId, referenceKey } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import type { Table } from "@/lib/schema/model";
import { nameKey, sameName } from "@/lib/schema/names";
import { isEditable } from "@/lib/workspace/state";
import { ColumnsSection } from "./columns-section";
import { ChecksSection, IndexesSection } from "./constraint-sections";
import { ChoiceRow, ColorRow, DeleteElements, NONE } from "./controls";
import { Hint, Link, List, Section } from "./layout";
import { NameRow, NoteRow } from "./text-fields";

const [NEW_GROUP, MIXED, GROUP] = ["new", "mixed", "group "];

export function TableForm({ tableKey: key, column }: { tableKey: string; column?: string }) {
  const table = useWorkspaceState(({ schema }) => findTable(schema, key));
  if (!table) return null;
  const element = { kind: "table", key } as const;
  return (
    <>
      <Section title="Table" tools={<DeleteElements label="Delete the table" elements={[element]} />}>
        <NameRow of="Table" element={element} />
        <NoteRow
          of="Table"
          note={table.note}
          edit={(note) => ({ kind: "update-table", table: key, changes: { note } })}
        />
        <GroupRow tables={[key]} />
        <ColorRow elements={[element]} color={table.color} />
      </Section>
      <ColumnsSection table={table} selected={column} />
      <ReferencesSection table={table} />
      <IndexesSection table={table} />
      <ChecksSection table={table} />
    </>
  );
}

function GroupRow({ tables }: { tables: readonly string[] }) {
  const groups = useWorkspaceState(({ schema }) => schema.groups);
  const homes = useMemo(
    () =>
      new Map(groups.flatMap(({ name, tables }) => tables.map((table) => [nameKey(table), GROUP + name]))),
    [groups],
  );
  const [home = NONE, other] = new Set(tables.map((key) => homes.get(key) ?? NONE));
  const choices = [
    ...(other ? [{ value: MIXED, label: "Several" }] : []),
    { value: NONE, label: "None" },
    ...groups.map(({ name }) => ({ value: GROUP + name, label: name })),
    { value: NEW_GROUP, label: "A new group" },
  ];
  const edit = (choice: string): SchemaEdit =>
    choice === NEW_GROUP
      ? { kind: "add-group", tables }
      : { kind: "set-group", tables, group: choice === NONE ? undefined : choice.slice(GROUP.length) };
  return <ChoiceRow caption="Group" value={other ? MIXED : home} choices={choices} edit={edit} />;
}

function ReferencesSection({ table }: { table: Table }) {
  const workspace = useWorkspace();
  const editable = useWorkspaceState(isEditable);
  const all = useWorkspaceState(({ schema }) => schema.references);
  const references = useMemo(
    () => [
      ...all.filter(({ from }) => sameName(from.table, table)),
      ...all.filter(({ from, to }) => sameName(to.table, table) && !sameName(from.table, table)),
    ],
    [all, table],
  );
  const add = editable && (
    <IconButton
      small
      label="Add a reference"
      icon={Plus}
      onClick={() => workspace.set({ dialog: "connect" })}
    />
  );
  return (
    <Section title="References" count={references.length} tools={add}>
      <List>
        {references.map((reference, at) => {
          const { from, to } = reference;
          const isOwn = sameName(from.table, table);
          return (
            <Link
              key={at}
              to={{ kind: "reference", key: referenceKey(reference) }}
              icon={isOwn ? ArrowRight : ArrowLeft}
              detail={from.columns.join(", ")}
            >
              <span className="sr-only">{isOwn ? "To " : "From "}</span>
              {nameKey((isOwn ? to : from).table)}
            </Link>
          );
        })}
      </List>
      {references.length === 0 && <Hint>None yet.</Hint>}
    </Section>
  );
}

export function SeveralForm({ elements }: { elements: readonly ElementId[] }) {
  const tables = elements.flatMap((element) => (element.kind === "table" ? [element.key] : []));
  const colors = useWorkspaceState(
    useShallow(({ schema }) => [...new Set(tables.map((key) => findTable(schema, key)?.color))]),
  );
  const allAreTables = tables.length === elements.length;
  const title = counted(elements.length, allAreTables ? "table" : "element");
  return (
    <Section title={title} tools={<DeleteElements label={`Delete ${title}`} elements={elements} />}>
      {tables.length > 0 && <GroupRow tables={tables} />}
      {elements.some(({ kind }) => kind !== "column" && kind !== "enum") && (
        <ColorRow elements={elements} color={allAreTables && colors.length === 1 ? colors[0] : null} />
      )}
    </Section>
  );
}
