/** What only the diagram has: groups, sticky notes and views. */
import { Table2, X } from "lucide-react";
import { useWorkspaceState } from "@/components/workspace/context";
import { nameKey } from "@/lib/schema/names";
import { ColorRow, DeleteButton, DeleteElements } from "./controls";
import { Hint, Link, List, Section } from "./layout";
import { NameRow, NoteRow, TextRow } from "./text-fields";

export function GroupForm({ name }: { name: string }) {
  const group = useWorkspaceState(({ schema }) => schema.groups.find((candidate) => candidate.name === name));
  if (!group) return null;
  const element = { kind: "group", key: name } as const;
  return (
    <>
      <Section
        title="Group"
        tools={<DeleteElements label="Delete the group, and keep its tables" elements={[element]} />}
      >
        <NameRow of="Group" element={element} />
        <NoteRow
          of="Group"
          note={group.note}
          edit={(note) => ({ kind: "update-group", group: name, changes: { note } })}
        />
        <ColorRow elements={[element]} color={group.color} />
      </Section>
      <Section title="Tables" count={group.tables.length}>
        <List>
          {group.tables.map(nameKey).map((key) => (
            <Link
              key={key}
              to={{ kind: "table", key }}
              icon={Table2}
              tool={
                <DeleteButton
                  icon={X}
                  label={`Take ${key} out of the group`}
                  edit={() => ({ kind: "set-group", tables: [key] })}
                />
              }
            >
              {key}
            </Link>
          ))}
        </List>
        {group.tables.length === 0 && <Hint>Select a table, and choose this group for it.</Hint>}
      </Section>
    </>
  );
}

export function StickyNoteForm({ name }: { name: string }) {
  const note = useWorkspaceState(({ schema }) =>
    schema.stickyNotes.find((candidate) => candidate.name === name),
  );
  if (!note) return null;
  const element = { kind: "note", key: name } as const;
  return (
    <Section title="Sticky note" tools={<DeleteElements label="Delete the note" elements={[element]} />}>
      <NameRow of="Note" element={element} />
      <TextRow
        caption="Text"
        label="Note text"
        multiline
        value={note.text}
        edit={(text) => ({ kind: "update-note", note: name, text })}
      />
      <ColorRow elements={[element]} color={note.color} />
    </Section>
  );
}

export function DiagramViewForm({ name }: { name: string }) {
  const element = { kind: "diagram-view", key: name } as const;
  return (
    <Section title="View" tools={<DeleteElements label="Delete the view" elements={[element]} />}>
      <NameRow of="View" element={element} />
      <Hint>Choose what it shows in the outline.</Hint>
    </Section>
  );
}
