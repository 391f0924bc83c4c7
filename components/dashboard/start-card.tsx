import clsx from "clsx";
import type { ReactNode } from "react";
import { Spinner } from "@/components/ui/spinner";

interface StartCardProps {
  title: string;
  text: string;
  busy?: boolean;
  /** On a small screen it takes a third of the row, not a half. */
  narrow?: boolean;
  onClick: () => void;
  /** The picture. */
  children: ReactNode;
}

export function StartCard({ title, text, busy, narrow, onClick, children }: StartCardProps) {
  return (
    <button
      type="button"
      aria-busy={busy}
      onClick={onClick}
      className={clsx(
        "flex min-w-0 flex-col overflow-hidden rounded-xl border bg-surface pb-2.5 text-left transition-shadow hover:border-line-strong hover:shadow-float md:col-span-1",
        narrow ? "col-span-2" : "col-span-3",
      )}
    >
      <span className="flex h-18 items-center justify-center border-b bg-sunken p-2.5 text-accent-ink sm:h-28">
        {busy ? <Spinner size={22} /> : children}
      </span>
      <span className="px-3 pt-2 font-medium">{title}</span>
      <span className={clsx("px-3 text-xs text-muted", narrow && "max-sm:hidden")}>{text}</span>
    </button>
  );
}
