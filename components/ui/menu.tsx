"use client";
import clsx from "clsx";
import { Check, ChevronRight, type LucideIcon } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { createContext, use, useRef, type ReactElement, type ReactNode } from "react";
import { Shortcut } from "./shortcut";

export const POPUP_CLASS = "z-50 overflow-y-auto rounded-lg border bg-raised p-1 shadow-float outline-none";
export const ITEM_CLASS =
  "flex h-7.5 cursor-pointer items-center gap-2 rounded-md px-2 outline-none select-none data-disabled:pointer-events-none data-disabled:opacity-45 data-highlighted:bg-hover";
const MENU_CLASS = `${POPUP_CLASS} max-h-(--radix-dropdown-menu-content-available-height) max-w-80 min-w-44`;

/** Runs an item's work once the menu has closed and given the focus back, so that the work may move it on. */
const AfterClose = createContext<(work: () => void) => void>((work) => work());

interface MenuProps {
  trigger: ReactElement;
  align?: "start" | "center" | "end";
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  /** Where the focus goes on closing, in place of the trigger. */
  returnFocus?: () => void;
  children: ReactNode;
}

export function Menu({ trigger, align = "end", open, onOpenChange, returnFocus, children }: MenuProps) {
  const triggerRef = useRef<HTMLButtonElement>(null);
  const chosen = useRef<() => void>(undefined);
  const onClosed = (event: Event) => {
    const work = chosen.current;
    chosen.current = undefined;
    if (!work && !returnFocus) return;
    event.preventDefault();
    // A click outside has already put the focus where the person wants it.
    if (work || document.activeElement === document.body)
      (returnFocus ?? (() => triggerRef.current?.focus()))();
    work?.();
  };
  return (
    <DropdownMenu.Root modal={false} open={open} onOpenChange={onOpenChange}>
      <DropdownMenu.Trigger asChild ref={triggerRef}>
        {trigger}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          className={MENU_CLASS}
          onCloseAutoFocus={onClosed}
        >
          <AfterClose value={(work) => (chosen.current = work)}>{children}</AfterClose>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface MenuItemProps {
  icon?: LucideIcon;
  shortcut?: string;
  danger?: boolean;
  disabled?: boolean;
  onSelect: () => void;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, shortcut, danger, disabled, onSelect, children }: MenuItemProps) {
  const afterClose = use(AfterClose);
  return (
    <DropdownMenu.Item
      disabled={disabled}
      onSelect={() => afterClose(onSelect)}
      className={clsx(ITEM_CLASS, danger && "text-danger")}
    >
      {Icon && <Icon size={15} className={clsx("shrink-0", !danger && "text-muted")} aria-hidden />}
      <span className="flex min-w-0 flex-1 items-center gap-2 truncate pr-3">{children}</span>
      {shortcut && (
        <span aria-hidden className="flex">
          <Shortcut keys={shortcut} />
        </span>
      )}
    </DropdownMenu.Item>
  );
}

interface MenuChoicesProps<Value> {
  value: Value;
  choices: readonly { value: Value; label: string }[];
  onChange: (value: Value) => void;
}

export function MenuChoices<Value extends string>({ value, choices, onChange }: MenuChoicesProps<Value>) {
  return (
    <DropdownMenu.RadioGroup value={value} onValueChange={(chosen) => onChange(chosen as Value)}>
      {choices.map((choice) => (
        <DropdownMenu.RadioItem key={choice.value} value={choice.value} className={ITEM_CLASS}>
          <Check
            size={15}
            className={clsx("shrink-0 text-accent-ink", choice.value !== value && "invisible")}
            aria-hidden
          />
          <span className="truncate">{choice.label}</span>
        </DropdownMenu.RadioItem>
      ))}
    </DropdownMenu.RadioGroup>
  );
}

export function Submenu({
  label,
  icon: Icon,
  children,
}: {
  label: string;
  icon: LucideIcon;
  children: ReactNode;
}) {
  return (
    <DropdownMenu.Sub>
      <DropdownMenu.SubTrigger className={clsx(ITEM_CLASS, "data-[state=open]:bg-hover")}>
        <Icon size={15} className="text-muted" aria-hidden />
        <span className="flex-1">{label}</span>
        <ChevronRight size={14} className="text-muted" aria-hidden />
      </DropdownMenu.SubTrigger>
      <DropdownMenu.Portal>
        <DropdownMenu.SubContent sideOffset={4} collisionPadding={8} className={MENU_CLASS}>
          {children}
        </DropdownMenu.SubContent>
      </DropdownMenu.Portal>
    </DropdownMenu.Sub>
  );
}

/** It hides itself at either end of a menu and beside another, so that sections may be empty. */
export function MenuSeparator() {
  return (
    <DropdownMenu.Separator className="-mx-1 my-1 h-px bg-line first:hidden last:hidden [[role=separator]+&]:hidden" />
  );
}
