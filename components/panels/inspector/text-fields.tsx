import clsx from "clsx";
import { Plus } from "lucide-react";
import { type ChangeEvent, type KeyboardEvent, useId } from "react";
import { CONTROL_CLASS } from "@/components/ui/field";
import { SuggestInput } from "@/components/ui/suggest-input";
import { useWorkspaceState } from "@/components/workspace/context";
import type { ElementId } from "@/lib/schema/elements";
import { isEditable } from "@/lib/workspace/state";
import { Row } from "./layout";
import { type DraftOptions, useDraft } from "./use-draft";

interface TextFieldProps extends DraftOptions {
  label: string;
  placeholder?: string;
  /** It holds a type or SQL. */
  code?: boolean;
  /** It grows with its text, and Shift+Enter starts a line. */
  multiline?: boolean;
  suggestions?: () => readonly string[];
}

export function TextField({ label, placeholder, code, multiline, suggestions, ...options }: TextFieldProps) {
  const editable = useWorkspaceState(isEditable);
  const draft = useDraft(options);
  const id = useId();
  const shared = {
    "aria-label": label,
    "aria-invalid": draft.refusal !== undefined,
    "aria-describedby": draft.refusal && id,
    value: draft.text,
    readOnly: !editable,
    placeholder: editable ? placeholder : undefined,
    onBlur: draft.submitOnLeaving,
    className: clsx(
      CONTROL_CLASS,
      "block px-2! read-only:border-line read-only:bg-transparent",
      multiline ? "field-sizing-content max-h-64 min-h-7 resize-none py-[3px] leading-5" : "h-7",
      code && "font-mono text-xs",
      options.adds && "border-dashed pl-6.5! placeholder:font-sans placeholder:text-sm focus:border-solid",
    ),
  };
  const typing = {
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => draft.type(target.value),
    onKeyDown: (event: KeyboardEvent) => {
      if (event.nativeEvent.isComposing) return;
      if (event.key !== "Enter" || (multiline && event.shiftKey)) return draft.revertOnEscape(event);
      event.preventDefault();
      draft.submit();
    },
  };
  if (options.adds && !editable) return null;
  return (
    <div className="relative min-w-0 flex-1">
      {options.adds && (
        <Plus size={13} className="pointer-events-none absolute top-2 left-2 text-muted" aria-hidden />
      )}
      {suggestions && editable ? (
        <SuggestInput
          {...shared}
          suggestions={suggestions}
          onChange={draft.type}
          onChoose={draft.submit}
          onKeyDown={draft.revertOnEscape}
        />
      ) : multiline ? (
        <textarea {...shared} {...typing} rows={1} spellCheck={!code} />
      ) : (
        <input {...shared} {...typing} autoComplete="off" spellCheck={false} />
      )}
      {draft.refusal && (
        <p id={id} role="alert" className="mt-1 text-xs wrap-anywhere text-danger">
          {draft.refusal}
        </p>
      )}
    </div>
  );
}

export function TextRow({ caption, ...field }: TextFieldProps & { caption: string }) {
  return (
    <Row caption={caption}>
      <TextField {...field} />
    </Row>
  );
}

export function NameRow({ of, element }: { of: string; element: ElementId & { key: string } }) {
  return (
    <TextRow
      caption="Name"
      label={`${of} name`}
      value={element.key}
      edit={(to) => ({ kind: "rename", element, to: to.trim() })}
    />
  );
}

export function NoteRow({
  of,
  note = "",
  edit,
}: {
  of: string;
  note?: string;
  edit: (note: string | null) => ReturnType<DraftOptions["edit"]>;
}) {
  return (
    <TextRow
      caption="Note"
      label={`${of} note`}
      multiline
      value={note}
      edit={(text) => edit(text.trim() ? text : null)}
    />
  );
}
