"use client";
import clsx from "clsx";
import { Check, ChevronDown } from "lucide-react";
import { Select as Primitive, ToggleGroup } from "radix-ui";
import { CONTROL_CLASS } from "./field";
import { ITEM_CLASS, POPUP_CLASS } from "./menu";

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  /** No value may be the empty string. */
  choices: readonly { value: Value; label: string }[];
  onChange: (value: Value) => void;
  disabled?: boolean;
  className?: string;
}

export function Select<Value extends string>({
  label,
  value,
  choices,
  onChange,
  disabled,
  className,
}: ChoiceProps<Value>) {
  return (
    <Primitive.Root value={value} disabled={disabled} onValueChange={(chosen) => onChange(chosen as Value)}>
      <Primitive.Trigger
        aria-label={label}
        className={clsx(CONTROL_CLASS, "flex h-8 items-center justify-between gap-2 text-left", className)}
      >
        <span className="truncate">
          <Primitive.Value />
        </span>
        <ChevronDown size={14} className="shrink-0 text-muted" aria-hidden />
      </Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          position="popper"
          sideOffset={4}
          className={clsx(
            POPUP_CLASS,
            "max-h-(--radix-select-content-available-height) min-w-(--radix-select-trigger-width)",
          )}
        >
          <Primitive.Viewport>
            {choices.map((choice) => (
              <Primitive.Item
                key={choice.value}
                value={choice.value}
                className={clsx(ITEM_CLASS, "justify-between")}
              >
                <Primitive.ItemText>{choice.label}</Primitive.ItemText>
                {choice.value === value && <Check size={14} className="text-accent-ink" aria-hidden />}
              </Primitive.Item>
            ))}
          </Primitive.Viewport>
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** A choice among a few, all in sight. */
export function Segmented<Value extends string>({
  label,
  value,
  choices,
  onChange,
  disabled,
  className,
}: ChoiceProps<Value>) {
  return (
    <ToggleGroup.Root
      type="single"
      aria-label={label}
      value={value}
      disabled={disabled}
      onValueChange={(chosen) => chosen && onChange(chosen as Value)}
      className={clsx("inline-flex h-8 shrink-0 gap-0.5 rounded-md bg-sunken p-0.5", className)}
    >
      {choices.map((choice) => (
        <ToggleGroup.Item
          key={choice.value}
          value={choice.value}
          className="flex-auto rounded px-2.5 font-medium whitespace-nowrap text-muted hover:text-ink aria-checked:bg-surface aria-checked:text-ink aria-checked:shadow-[0_1px_2px_var(--shadow)] dark:aria-checked:bg-line-strong"
        >
          {choice.label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
