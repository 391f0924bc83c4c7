import { ArrowUpDown, Table2 } from "lucide-react";
import { useWorkspaceState } from "@/components/workspace/context";
import type { ReferenceChanges, SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { findReference } from "@/lib/schema/lookup";
import { REFERENCE_ACTIONS, type ReferenceAction, type ReferenceEnd } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { ChoiceRow, ColorRow, DeleteElements, EditButton, NONE, Toggle } from "./controls";
import { Link, List, Row, Section } from "./layout";
import { TextRow } from "./text-fields";

const CARDINALITIES = [
  { value: "many-to-one", label: "Many to one" },
  { value: "one-to-one", label: "One to one" },
  { value: "many-to-many", label: "Many to many" },
] as const;

const ACTIONS: readonly { value: ReferenceAction | typeof NONE; label: string }[] = [
  { value: NONE, label: "Default" },
  ...REFERENCE_ACTIONS.map((value) => ({ value, label: value[0]!.toUpperCase() + value.slice(1) })),
];

function End({ caption, end: { table, columns } }: { caption: string; end: ReferenceEnd }) {
  return (
    <Row caption={caption}>
      <List>
        {[
          <Link
            key={caption}
            to={{ kind: "column", table: nameKey(table), key: columns[0]! }}
            icon={Table2}
            detail={columns.join(", ")}
          >
            <span className="sr-only">{caption} </span>
            {nameKey(table)}
          </Link>,
        ]}
      </List>
    </Row>
  );
}

export function ReferenceForm({ referenceKey: key }: { referenceKey: string }) {
  const reference = useWorkspaceState(({ schema }) => findReference(schema, key));
  if (!reference) return null;
  const { from, to } = reference;
  const elements = [{ kind: "reference", key }] as const;
  const update = (changes: ReferenceChanges): SchemaEdit => ({
    kind: "update-reference",
    reference: key,
    changes,
  });
  const tools = (
    <>
      <EditButton
        label="Reverse the reference"
        icon={ArrowUpDown}
        edit={() => ({ kind: "reverse-reference", reference: key })}
      />
      <DeleteElements label="Delete the reference" elements={elements} />
    </>
  );
  return (
    <Section title="Reference" tools={tools}>
      <End caption="From" end={from} />
      <End caption="To" end={to} />
      <ChoiceRow
        caption="Cardinality"
        value={reference.cardinality}
        choices={CARDINALITIES}
        edit={(cardinality) => update({ cardinality })}
      />
      <Row caption="Optional">
        <div role="group" aria-label="Optional sides" className="grid h-7 grid-cols-2 items-center">
          <Toggle
            label="From side"
            checked={from.optional}
            edit={(fromOptional) => update({ fromOptional })}
          />
          <Toggle label="To side" checked={to.optional} edit={(toOptional) => update({ toOptional })} />
        </div>
      </Row>
      <ChoiceRow
        caption="On delete"
        value={reference.onDelete ?? NONE}
        choices={ACTIONS}
        edit={(action) => update({ onDelete: action === NONE ? null : action })}
      />
      <ChoiceRow
        caption="On update"
        value={reference.onUpdate ?? NONE}
        choices={ACTIONS}
        edit={(action) => update({ onUpdate: action === NONE ? null : action })}
      />
      <TextRow
        caption="Name"
        label="Reference name"
        placeholder="Automatic"
        value={reference.name ?? ""}
        edit={(name) => update({ name: name.trim() || null })}
      />
      <ColorRow elements={elements} color={reference.color} />
    </Section>
  );
}
