"use client";
import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import { useState, type ReactNode } from "react";
import { IconButton } from "./button";

const WIDTHS = { small: "max-w-md", medium: "max-w-2xl", large: "max-w-4xl" };

interface DialogProps {
  title: string;
  description?: string;
  size?: keyof typeof WIDTHS;
  /** Buttons, the main one last. */
  footer?: ReactNode;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is mounted. The focus then goes back to where it was, unless something else took it. */
export function Dialog({ title, description, size = "small", footer, onClose, children }: DialogProps) {
  const [opener] = useState(() => document.activeElement);
  return (
    <Primitive.Root open onOpenChange={(open) => open || onClose()}>
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-40 bg-scrim" />
        <Primitive.Content
          {...(!description && { "aria-describedby": undefined })}
          onCloseAutoFocus={(event) => {
            event.preventDefault();
            if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
          }}
          className={clsx(
            "fixed top-[8dvh] left-1/2 z-40 flex max-h-[84dvh] w-[calc(100vw-1.5rem)] -translate-x-1/2 flex-col rounded-xl border bg-surface shadow-float outline-none",
            WIDTHS[size],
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
