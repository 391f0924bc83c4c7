"use client";
import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";
import { Spinner } from "./spinner";
import { Tooltip } from "./tooltip";

const VARIANTS = {
  primary: "bg-accent text-on-accent hover:brightness-110",
  secondary: "border border-line-strong bg-surface hover:bg-hover",
  ghost: "hover:bg-hover",
  danger: "border border-danger/40 bg-danger-soft text-danger hover:border-danger",
};

/** The look of a button, for a link that should have it. */
export const buttonClass = (variant: keyof typeof VARIANTS = "secondary", small = false) =>
  clsx(
    "inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap select-none disabled:pointer-events-none disabled:opacity-50",
    small ? "h-7 px-2 text-xs" : "h-8 px-3",
    VARIANTS[variant],
  );

interface ButtonProps extends ComponentProps<"button"> {
  variant?: keyof typeof VARIANTS;
  small?: boolean;
  icon?: LucideIcon;
  busy?: boolean;
}

export function Button({ variant, small, icon: Icon, busy, className, children, ...props }: ButtonProps) {
  return (
    <button
      type="button"
      {...props}
      disabled={props.disabled || busy}
      className={clsx(buttonClass(variant, small), className)}
    >
      {busy ? <Spinner /> : Icon && <Icon size={small ? 14 : 15} aria-hidden />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<"button"> {
  label: string;
  icon: LucideIcon;
  shortcut?: string;
  small?: boolean;
}

export function IconButton({ label, icon: Icon, shortcut, small, className, ...props }: IconButtonProps) {
  return (
    <Tooltip label={label} shortcut={shortcut}>
      <button
        type="button"
        aria-label={label}
        {...props}
        className={clsx(
          "inline-flex shrink-0 items-center justify-center rounded-md text-muted hover:bg-hover hover:text-ink disabled:pointer-events-none disabled:opacity-40 aria-pressed:bg-accent-soft aria-pressed:text-accent-ink",
          small ? "size-6" : "size-8",
          className,
        )}
      >
        <Icon size={small ? 14 : 16} aria-hidden />
      </button>
    </Tooltip>
  );
}
