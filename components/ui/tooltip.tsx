"use client";
import { Tooltip as Primitive } from "radix-ui";
import type { FocusEvent, ReactElement } from "react";
import { Shortcut } from "./shortcut";

interface TooltipProps {
  label: string;
  shortcut?: string;
  children: ReactElement;
}

/** Focus that a closing menu or an opening dialog hands over would open a tooltip, which then takes the next Escape. */
function openOnlyForTab(event: FocusEvent) {
  if (
    !event.relatedTarget ||
    (event.relatedTarget as Element).closest("[role=dialog]") !== event.target.closest("[role=dialog]")
  ) {
    event.preventDefault();
  }
}

export function Tooltip({ label, shortcut, children }: TooltipProps) {
  return (
    <Primitive.Root>
      <Primitive.Trigger asChild onFocus={openOnlyForTab}>
        {children}
      </Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          sideOffset={6}
          collisionPadding={8}
          className="pointer-events-none z-50 flex max-w-xs items-center gap-2 rounded-md border bg-raised px-2 py-1 text-xs shadow-float"
        >
          {label}
          {shortcut && <Shortcut keys={shortcut} />}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
