import { useWorkspaceState } from "@/components/workspace/context";
import { findEnum } from "@/lib/schema/lookup";
import { useCommitter } from "./committer";
import { DeleteButton, DeleteElements } from "./controls";
import { Hint, Section } from "./layout";
import { NameRow, TextField } from "./text-fields";

export function EnumForm({ enumKey: key }: { enumKey: string }) {
  const committer = useCommitter();
  const enumeration = useWorkspaceState(({ schema }) => findEnum(schema, key));
  if (!enumeration) return null;
  const element = { kind: "enum", key } as const;
  return (
    <>
      <Section title="Enum" tools={<DeleteElements label="Delete the enum" elements={[element]} />}>
        <NameRow of="Enum" element={element} />
        {enumeration.note && <Hint>{enumeration.note}</Hint>}
      </Section>
      <Section title="Values" count={enumeration.values.length}>
        <ul className="flex flex-col gap-1.5">
          {enumeration.values.map(({ name, note = "" }, at) => {
            const place = { enum: key, value: name };
            return (
              <li
                key={committer.keyOf({ kind: "enum-value", enum: key, key: name })}
                className="flex items-start gap-1 [&>button]:mt-0.5"
              >
                <TextField
                  label={`Value ${at + 1}`}
                  code
                  value={name}
                  edit={(text) => ({ kind: "update-enum-value", ...place, name: text.trim() })}
                />
                <TextField
                  label={`Note of value ${at + 1}`}
                  placeholder="Note"
                  multiline
                  value={note}
                  edit={(text) => ({ kind: "update-enum-value", ...place, note: text.trim() ? text : null })}
                />
                <DeleteButton
                  label={`Delete ${name}`}
                  edit={() => ({ kind: "delete-enum-value", ...place })}
                />
              </li>
            );
          })}
        </ul>
        <TextField
          adds
          code
          label="Add a value"
          placeholder="Add a value"
          value=""
          edit={(name) => ({ kind: "add-enum-value", enum: key, name: name.trim() })}
        />
      </Section>
    </>
  );
}
