import { useState, type FormEvent } from "react";
import { Button } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { Select } from "@/components/ui/select";
import { RULES_SETTING } from "@/lib/lint/settings";
import type { RuleRow } from "@/lib/workspace/lint/rule-rows";
import type { SettingChange } from "@/lib/workspace/lint/rule-settings";

const SUBJECTS = [
  { value: "table_regexpr", label: "Table names" },
  { value: "column_regexpr", label: "Column names" },
  { value: "primary_key_naming", label: "Primary key columns" },
  { value: "foreign_key_column_naming", label: "Foreign key columns" },
  { value: "foreign_key_constraint_naming", label: "Foreign key names" },
];

interface NewRuleProps {
  rules: readonly RuleRow[];
  onAdd: (name: string, setting: SettingChange) => Promise<unknown>;
  onClose: () => void;
}

function faultOf(name: string, pattern: string, rules: readonly RuleRow[]): string | undefined {
  if (!/^[A-Za-z]\w*$/.test(name))
    return "Give it a name of letters, digits and _, such as no_scratch_tables.";
  // Under `rules`, the entry would be read as a whole rules file.
  if ([RULES_SETTING, "rules", ...rules.map((rule) => rule.name)].includes(name))
    return `The name "${name}" is taken. Choose another.`;
  return pattern ? undefined : "Give it a pattern that names must match, such as ^[a-z_]+$.";
}

export function NewRuleForm({ rules, onAdd, onClose }: NewRuleProps) {
  const [typed, setTyped] = useState({ name: "", pattern: "", message: "" });
  const [subject, setSubject] = useState(SUBJECTS[0]!.value);
  const [error, setError] = useState<string>();
  const input = (key: keyof typeof typed) => ({
    value: typed[key],
    onChange: ({ target }: { target: HTMLInputElement }) => setTyped({ ...typed, [key]: target.value }),
  });
  const submit = (event: FormEvent) => {
    event.preventDefault();
    const { pattern, message } = typed;
    const name = typed.name.trim();
    const fault = faultOf(name, pattern, rules);
    setError(fault);
    if (fault) return;
    onAdd(name, { function: subject, level: "warn", message, parameters: { pattern } }).then(
      onClose,
      (refusal: Error) => setError(refusal.message),
    );
  };
  return (
    <form aria-label="New rule" onSubmit={submit} className="flex flex-col gap-3 rounded-lg border p-3">
      <div className="grid gap-3 sm:grid-cols-2">
        <Field label="Name">
          <Input autoFocus placeholder="no_scratch_tables" {...input("name")} />
        </Field>
        <Field label="Checks">
          <Select label="Checks" value={subject} choices={SUBJECTS} onChange={setSubject} />
        </Field>
        <Field label="Pattern that they must match">
          <Input placeholder="^[^_]" className="font-mono" {...input("pattern")} />
        </Field>
        <Field label="Message (optional)">
          <Input {...input("message")} />
        </Field>
      </div>
      {error && <Notice tone="error">{error}</Notice>}
      <div className="flex justify-end gap-2">
        <Button small onClick={onClose}>
          Cancel
        </Button>
        <Button small type="submit" variant="primary">
          Add the rule
        </Button>
      </div>
    </form>
  );
}
