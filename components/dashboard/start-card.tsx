import type { ReactNode } from "react";
import { Spinner } from "@/components/ui/spinner";

interface StartCardProps {
  title: string;
  text: string;
  busy?: boolean;
  className?: string;
  onClick: () => void;
  /** The picture. */
  children: ReactNode;
}

export function StartCard({ title, text, busy, className = "", onClick, children }: StartCardProps) {
  return (
    <button
      type="button"
      aria-busy={busy}
      onClick={onClick}
      className={`flex min-w-0 flex-col overflow-hidden rounded-xl border bg-surface text-left transition-shadow hover:border-line-strong hover:shadow-float ${className}`}
    >
      <span className="flex h-24 items-center justify-center border-b bg-sunken p-2.5 text-accent-ink sm:h-28">
        {busy ? <Spinner size={22} /> : children}
      </span>
      <span className="px-3 pt-2 font-medium">{title}</span>
      <span className="px-3 pb-2.5 text-xs text-muted">{text}</span>
    </button>
  );
}
