"use client";
import clsx from "clsx";
import { Popover } from "radix-ui";
import { useId, useState, type ComponentProps, type KeyboardEvent } from "react";
import { ITEM_CLASS, POPUP_CLASS } from "./menu";

const MOST_SHOWN = 8;

interface SuggestInputProps extends Omit<ComponentProps<"input">, "value" | "onChange"> {
  value: string;
  onChange: (value: string) => void;
  /** Asked for when the field gets the focus. */
  suggestions: () => readonly string[];
  /** Enter was pressed or a suggestion clicked. */
  onChoose: (value: string) => void;
}

function matching(all: readonly string[], typed: string): string[] {
  const wanted = typed.trim().toLowerCase();
  const containing = all.filter((text) => text.toLowerCase().includes(wanted));
  const starts = (text: string) => Number(text.toLowerCase().startsWith(wanted));
  return containing.sort((a, b) => starts(b) - starts(a)).slice(0, MOST_SHOWN);
}

/** A text field that takes anything, and offers the usual. A suggestion is taken only once it has been picked. */
export function SuggestInput({
  value,
  onChange,
  suggestions,
  onChoose,
  onKeyDown,
  onFocus,
  onBlur,
  ...props
}: SuggestInputProps) {
  const id = useId();
  const [all, setAll] = useState<readonly string[]>([]);
  const [typed, setTyped] = useState("");
  const [active, setActive] = useState(-1);
  const shown = matching(all, typed);

  const choose = (text: string) => {
    setAll([]);
    setActive(-1);
    onChange(text);
    onChoose(text);
  };
  const handleKey = (event: KeyboardEvent<HTMLInputElement>) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.nativeEvent.isComposing) return;
    if (step && shown.length)
      setActive((Math.max(active, step < 0 ? 0 : -1) + step + shown.length) % shown.length);
    else if (event.key === "Enter") choose(shown[active] ?? value);
    else {
      if (event.key === "Tab" && shown[active]) onChange(shown[active]);
      if (event.key === "Escape") setAll([]);
      return onKeyDown?.(event);
    }
    event.preventDefault();
  };

  return (
    <Popover.Root open={shown.length > 0}>
      <Popover.Anchor asChild>
        <input
          {...props}
          role="combobox"
          aria-autocomplete="list"
          aria-expanded={shown.length > 0}
          aria-controls={shown.length ? id : undefined}
          aria-activedescendant={shown[active] && `${id}-${active}`}
          autoComplete="off"
          spellCheck={false}
          value={value}
          onKeyDown={handleKey}
          onChange={({ target }) => {
            if (!all.length) setAll(suggestions());
            setTyped(target.value);
            setActive(-1);
            onChange(target.value);
          }}
          onFocus={(event) => {
            setAll(suggestions());
            setTyped("");
            onFocus?.(event);
          }}
          onBlur={(event) => {
            setAll([]);
            setActive(-1);
            onBlur?.(event);
          }}
        />
      </Popover.Anchor>
      <Popover.Portal>
        <Popover.Content
          id={id}
          role="listbox"
          aria-label="Suggestions"
          align="start"
          sideOffset={4}
          onOpenAutoFocus={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
          onMouseDown={(event) => event.preventDefault()}
          className={clsx(POPUP_CLASS, "max-w-72 min-w-40 font-mono text-xs")}
        >
          {shown.map((text, at) => (
            <div
              key={text}
              id={`${id}-${at}`}
              role="option"
              aria-selected={at === active}
              onClick={() => choose(text)}
              className={clsx(ITEM_CLASS, "hover:bg-hover aria-selected:bg-accent-soft")}
            >
              <span className="truncate">{text}</span>
            </div>
          ))}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
