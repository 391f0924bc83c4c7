import clsx from "clsx";
import { Trash2 } from "lucide-react";
import { useId, useState } from "react";
import { IconButton } from "@/components/ui/button";
import { Checkbox, Field, Input } from "@/components/ui/field";
import { Segmented } from "@/components/ui/select";
import { report } from "@/components/workspace/report";
import type { Parameter, ParameterValue } from "@/lib/lint/rule";
import { counted } from "@/lib/schema/diagnostics";
import type { RuleRow } from "@/lib/workspace/lint/rule-rows";
import type { SettingChange } from "@/lib/workspace/lint/rule-settings";

const LEVEL_CHOICES = [
  { value: "enforce", label: "Error" },
  { value: "warn", label: "Warning" },
  { value: "off", label: "Off" },
] as const;

interface TypedProps {
  label: string;
  value: string;
  className: string;
  disabled: boolean;
  onCommit: (text: string) => Promise<unknown>;
}

/** What is typed counts on Enter or on leaving. If it is refused it stays, with the reason. */
function TypedField({ label, value, className, disabled, onCommit }: TypedProps) {
  const [draft, setDraft] = useState<{ text: string; over: string; error?: string }>();
  const id = useId();
  if (draft && draft.over !== value) setDraft(undefined);
  const commit = () => {
    if (!draft || draft.text === value) return;
    onCommit(draft.text).catch(({ message }: Error) => setDraft((now) => now && { ...now, error: message }));
  };
  return (
    <div className={className}>
      <Field label={label}>
        <Input
          value={draft?.text ?? value}
          disabled={disabled}
          aria-invalid={!!draft?.error}
          aria-describedby={draft?.error && id}
          onChange={({ target }) => setDraft({ text: target.value, over: value })}
          onBlur={commit}
          onKeyDown={({ key }) => key === "Enter" && commit()}
        />
      </Field>
      {draft?.error && (
        <p id={id} role="alert" className="mt-1 text-xs text-danger">
          {draft.error}
        </p>
      )}
    </div>
  );
}

function parsed({ kind, default: fallback }: Parameter, text: string): ParameterValue {
  if (!text.trim()) return fallback;
  if (kind === "texts") return text.split(",").flatMap((item) => item.trim() || []);
  if (kind !== "number") return text;
  if (Number.isFinite(Number(text))) return Number(text);
  throw new Error("This must be a number.");
}

interface RuleItemProps {
  rule: RuleRow;
  count: number;
  disabled: boolean;
  /** With nothing, the rule's entry is removed. */
  onChange: (change?: SettingChange) => Promise<unknown>;
}

export function RuleItem({ rule, count, disabled, onChange }: RuleItemProps) {
  const { name, check, level, isCustom } = rule;
  const title = (!isCustom && check?.title) || name;
  const parameters = Object.entries(check?.parameters ?? {});
  const hasMessage = isCustom || rule.message !== undefined;
  return (
    <li aria-label={title} className="border-b py-2.5 last:border-b-0">
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1.5">
        <div className="min-w-0 flex-1 basis-60 wrap-anywhere">
          <span className={clsx("mr-2 font-medium", level === "off" && "text-muted")}>{title}</span>{" "}
          <code className="font-mono text-[11px] text-muted">{isCustom ? rule.function : name}</code>
          <p className="text-xs text-muted">{isCustom ? check?.title : check?.reason}</p>
        </div>
        {level !== "off" && count > 0 && (
          <span
            className={clsx("text-xs tabular-nums", level === "enforce" ? "text-danger" : "text-warning")}
          >
            {counted(count, "finding")}
          </span>
        )}
        {isCustom && !disabled && (
          <IconButton small label={`Delete ${name}`} icon={Trash2} onClick={() => report(() => onChange())} />
        )}
        <Segmented
          label={`Level of ${title}`}
          value={level}
          choices={LEVEL_CHOICES}
          disabled={disabled}
          className="text-xs"
          onChange={(chosen) => report(() => onChange({ level: chosen }))}
        />
      </div>
      {level !== "off" && (parameters.length > 0 || hasMessage) && (
        <div className="mt-2 flex flex-wrap items-start gap-x-4 gap-y-2 text-xs">
          {parameters.map(([key, parameter]) => {
            const value = rule.parameters?.[key] ?? parameter.default;
            const set = (given: ParameterValue) => onChange({ parameters: { [key]: given } });
            return typeof value === "boolean" ? (
              <Checkbox
                key={key}
                checked={value}
                disabled={disabled}
                onChange={(is) => report(() => set(is))}
              >
                {parameter.label}
              </Checkbox>
            ) : (
              <TypedField
                key={key}
                label={parameter.label}
                value={[value].flat().join(", ")}
                disabled={disabled}
                className={parameter.kind === "number" ? "w-44" : "flex-1 basis-56 [&_input]:font-mono"}
                onCommit={async (text) => set(parsed(parameter, text))}
              />
            );
          })}
          {hasMessage && (
            <TypedField
              label="Message"
              value={rule.message ?? ""}
              disabled={disabled}
              className="flex-1 basis-56"
              onCommit={(message) => onChange({ message })}
            />
          )}
        </div>
      )}
    </li>
  );
}
