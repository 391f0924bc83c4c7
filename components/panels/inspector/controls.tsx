import { Ban, type LucideIcon, Trash2 } from "lucide-react";
import { ToggleGroup } from "radix-ui";
import { IconButton } from "@/components/ui/button";
import { COLORS } from "@/components/ui/colors";
import { Checkbox } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import { useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import type { EditPlan } from "@/lib/dbml/edit/schema-edit";
import type { ElementId } from "@/lib/schema/elements";
import { colorEdits } from "@/lib/workspace/coloring";
import { isEditable } from "@/lib/workspace/state";
import { type Edits, useCommit } from "./committer";
import { Row } from "./layout";

/** Stands for "none" in a choice, where a value cannot be empty. */
export const NONE = "none";

/** What a control needs to change the schema, or to show that it cannot. */
function useControl<Value>(edit: (value: Value) => Edits) {
  const commit = useCommit(edit);
  return {
    disabled: !useWorkspaceState(isEditable),
    onChange: (value: Value) => void report(() => commit(value)),
  };
}

export function Toggle({
  label,
  checked,
  edit,
}: {
  label: string;
  checked?: boolean;
  edit: (checked: boolean) => Edits;
}) {
  return (
    <Checkbox checked={Boolean(checked)} {...useControl(edit)} className="h-6 text-xs">
      {label}
    </Checkbox>
  );
}

interface ChoiceRowProps<Value> {
  caption: string;
  label?: string;
  value: Value;
  choices: readonly { value: Value; label: string }[];
  edit: (value: Value) => Edits;
}

export function ChoiceRow<Value extends string>({
  caption,
  label = caption,
  edit,
  ...choice
}: ChoiceRowProps<Value>) {
  return (
    <Row caption={caption}>
      <Select label={label} {...choice} {...useControl(edit)} className="h-7! px-2!" />
    </Row>
  );
}

const SWATCH_CLASS =
  "flex size-4.5 items-center justify-center rounded-full ring-ink ring-offset-2 ring-offset-surface focus-visible:outline-offset-4 aria-checked:ring-[1.5px]";

/** `color` is `null` where the elements differ. */
export function ColorRow({
  elements,
  color = NONE,
}: {
  elements: readonly ElementId[];
  color?: string | null;
}) {
  const { disabled, onChange } = useControl((value: string) =>
    colorEdits(elements, value === NONE ? null : value),
  );
  const chosen = color?.toLowerCase() ?? "";
  const isOwn = chosen.startsWith("#") && !COLORS.some(({ value }) => value === chosen);
  return (
    <Row caption="Colour">
      <ToggleGroup.Root
        type="single"
        aria-label="Colour"
        value={chosen}
        disabled={disabled}
        onValueChange={(value) => value && onChange(value)}
        className="flex h-7 items-center justify-between px-0.5"
      >
        <ToggleGroup.Item value={NONE} aria-label="No colour" title="No colour" className={SWATCH_CLASS}>
          <Ban size={18} strokeWidth={1.5} className="text-muted" aria-hidden />
        </ToggleGroup.Item>
        {[...COLORS, ...(isOwn ? [{ label: chosen, value: chosen }] : [])].map(({ label, value }) => (
          <ToggleGroup.Item
            key={value}
            value={value}
            aria-label={label}
            title={label}
            className={SWATCH_CLASS}
            style={{ backgroundColor: value }}
          />
        ))}
      </ToggleGroup.Root>
    </Row>
  );
}

interface EditButtonProps {
  label: string;
  icon: LucideIcon;
  edit: () => Edits;
  /** It keeps the focus, which a disabled button would lose. */
  inert?: boolean;
  onPress?: (button: HTMLElement) => void;
  onDone?: (plan: EditPlan) => void;
}

export function EditButton({ edit, inert, onPress, onDone, ...button }: EditButtonProps) {
  const commit = useCommit<void>(edit);
  if (!useWorkspaceState(isEditable)) return null;
  return (
    <IconButton
      small
      {...button}
      aria-disabled={inert}
      className="aria-disabled:opacity-40"
      onClick={({ currentTarget }) => {
        if (inert) return;
        onPress?.(currentTarget);
        void report(() => commit().then(onDone));
      }}
    />
  );
}

/** The focus moves to what stays around the button: the section for a row, and the inspector for what it shows. */
export function DeleteButton(
  props: Pick<EditButtonProps, "label" | "edit" | "onDone"> & { icon?: LucideIcon },
) {
  const moveFocus = (button: HTMLElement) =>
    button
      .closest<HTMLElement>(button.closest("li") ? "section" : "[data-inspector]")
      ?.focus({ preventScroll: true });
  return <EditButton icon={Trash2} {...props} onPress={moveFocus} />;
}

export function DeleteElements({ label, elements }: { label: string; elements: readonly ElementId[] }) {
  return <DeleteButton label={label} edit={() => ({ kind: "delete", elements })} />;
}
