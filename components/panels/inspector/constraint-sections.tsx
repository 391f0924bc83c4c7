import { useState } from "react";
import { useWorkspaceState } from "@/components/workspace/context";
import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { Check, Index, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { isEditable } from "@/lib/workspace/state";
import { ChoiceRow, DeleteButton, NONE, Toggle } from "./controls";
import { Disclosure, Hint, List, Section } from "./layout";
import { TextField, TextRow } from "./text-fields";
import { readParts, showParts } from "./typed-values";

const METHODS = ["btree", "hash", "gin", "gist", "spgist", "brin"];
const CODE_CLASS = "truncate font-mono text-xs";

const orNothing = (text: string) => text.trim() || undefined;

/** Which line of a list is open, if any. */
function useOpenLine() {
  const [open, setOpen] = useState<number>();
  return {
    line: (at: number) => ({ open: at === open, onToggle: () => setOpen(at === open ? undefined : at) }),
    close: () => setOpen(undefined),
  };
}

export function IndexesSection({ table }: { table: Table }) {
  const { line, close } = useOpenLine();
  const editable = useWorkspaceState(isEditable);
  const key = nameKey(table);
  const columns = table.columns.map(({ name }) => name);
  const compositeKeys = table.uniqueKeys.filter((unique) => unique.columns.length > 1);
  if (!editable && table.indexes.length + compositeKeys.length === 0) return null;
  return (
    <Section title="Indexes" count={table.indexes.length}>
      <List>
        {table.indexes.map((index, at) => {
          const update = (changes: Partial<Index>): SchemaEdit => ({
            kind: "replace-index",
            table: key,
            at,
            index: { ...index, ...changes },
          });
          const methods = [...new Set([...METHODS, index.method ?? METHODS[0]!])].map((value) => ({
            value,
            label: value,
          }));
          const detail = [index.unique && "unique", index.method, index.where && "partial"]
            .filter(Boolean)
            .join(" ");
          return (
            <Disclosure
              key={at}
              summary={<span className={CODE_CLASS}>{showParts(index.parts)}</span>}
              detail={detail}
              {...line(at)}
            >
              <TextRow
                caption="On"
                label="Index columns or expressions"
                code
                multiline
                value={showParts(index.parts)}
                edit={(text) => update({ parts: readParts(text, columns, index.parts) })}
              />
              <TextRow
                caption="Where"
                label="Index condition"
                code
                multiline
                value={index.where ?? ""}
                edit={(text) => update({ where: orNothing(text) })}
              />
              <ChoiceRow
                caption="Method"
                label="Index method"
                value={index.method ?? NONE}
                choices={[{ value: NONE, label: "Default" }, ...methods]}
                edit={(method) => update({ method: method === NONE ? undefined : method })}
              />
              <TextRow
                caption="Name"
                label="Index name"
                placeholder="Automatic"
                value={index.name ?? ""}
                edit={(text) => update({ name: orNothing(text) })}
              />
              <div className="flex justify-between">
                <Toggle
                  label="Unique index"
                  checked={index.unique}
                  edit={(unique) => update({ unique: unique || undefined })}
                />
                <DeleteButton
                  label="Delete the index"
                  edit={() => ({ kind: "replace-index", table: key, at })}
                  onDone={close}
                />
              </div>
            </Disclosure>
          );
        })}
      </List>
      {compositeKeys.map((unique, at) => (
        <Hint key={at}>Unique key on {unique.columns.join(", ")}</Hint>
      ))}
      <TextField
        adds
        code
        label="Add an index"
        placeholder="Add an index: email, lower(name)"
        value=""
        edit={(text) => ({ kind: "add-index", table: key, index: { parts: readParts(text, columns) } })}
      />
    </Section>
  );
}

export function ChecksSection({ table }: { table: Table }) {
  const { line, close } = useOpenLine();
  const editable = useWorkspaceState(isEditable);
  const key = nameKey(table);
  if (!editable && table.checks.length === 0) return null;
  return (
    <Section title="Checks" count={table.checks.length}>
      <List>
        {table.checks.map((check, at) => {
          const update = (changes: Partial<Check>): SchemaEdit => ({
            kind: "replace-check",
            table: key,
            at,
            check: { ...check, ...changes },
          });
          return (
            <Disclosure
              key={at}
              summary={<span className={CODE_CLASS}>{check.expression}</span>}
              {...line(at)}
            >
              <TextRow
                caption="Condition"
                label="Check condition"
                code
                multiline
                value={check.expression}
                edit={(text) => update({ expression: text.trim() })}
              />
              <TextRow
                caption="Name"
                label="Check name"
                placeholder="Automatic"
                value={check.name ?? ""}
                edit={(text) => update({ name: orNothing(text) })}
              />
              <div className="flex justify-end">
                <DeleteButton
                  label="Delete the check"
                  edit={() => ({ kind: "replace-check", table: key, at })}
                  onDone={close}
                />
              </div>
            </Disclosure>
          );
        })}
      </List>
      <TextField
        adds
        code
        label="Add a check"
        placeholder="Add a check: price > 0"
        value=""
        edit={(text) => ({ kind: "add-check", table: key, check: { expression: text.trim() } })}
      />
    </Section>
  );
}
