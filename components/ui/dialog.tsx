"use client";
import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import { useState, type ReactNode } from "react";
import { IconButton } from "./button";

const FITTED = "top-[8dvh] max-h-[84dvh]";
const SIZES = {
  small: `${FITTED} max-w-md`,
  medium: `${FITTED} max-w-2xl`,
  large: `${FITTED} max-w-4xl`,
  wide: `${FITTED} max-w-5xl`,
  full: "inset-y-3 max-w-400 lg:inset-y-6 lg:w-[calc(100vw-3rem)]",
};

interface DialogProps {
  title: string;
  description?: string;
  size?: keyof typeof SIZES;
  /** Buttons, the main one last. */
  footer?: ReactNode;
  /** Whether Escape is for something that is open inside it. */
  keepsEscape?: () => boolean;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is mounted. The focus then goes back to where it was, unless something else took it. */
export function Dialog({
  title,
  description,
  size = "small",
  footer,
  keepsEscape,
  onClose,
  children,
}: DialogProps) {
  const [opener] = useState(() => document.activeElement);
  return (
    <Primitive.Root open onOpenChange={(open) => open || onClose()}>
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-40 bg-scrim" />
        <Primitive.Content
          {...(!description && { "aria-describedby": undefined })}
          onEscapeKeyDown={(event) => keepsEscape?.() && event.preventDefault()}
          onCloseAutoFocus={(event) => {
            event.preventDefault();
            if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
          }}
          className={clsx(
            "fixed left-1/2 z-40 flex w-[calc(100vw-1.5rem)] -translate-x-1/2 flex-col rounded-xl border bg-surface shadow-float outline-none",
            SIZES[size],
          )}
        >
          <div className="px-5 pt-4 pr-14 pb-2">
            <Primitive.Title className="text-base font-semibold wrap-anywhere">{title}</Primitive.Title>
            {description && (
              <Primitive.Description className="mt-0.5 text-muted">{description}</Primitive.Description>
            )}
          </div>
          <div className="flex min-h-0 flex-1 flex-col gap-3 overflow-y-auto px-5 pt-1 pb-5">{children}</div>
          {footer && (
            <div className="flex flex-wrap items-center justify-end gap-2 border-t px-5 py-3">{footer}</div>
          )}
          <IconButton label="Close" icon={X} onClick={onClose} className="absolute top-3 right-3" />
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
