import clsx from "clsx";
import { CircleAlert, Info, TriangleAlert, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

const TONES = {
  info: { icon: Info, className: "bg-sunken text-muted" },
  warning: { icon: TriangleAlert, className: "bg-warning-soft text-warning" },
  error: { icon: CircleAlert, className: "bg-danger-soft text-danger" },
};

/** A line or two that stand beside what they are about. */
export function Notice({ tone, children }: { tone: keyof typeof TONES; children: ReactNode }) {
  const { icon: Icon, className } = TONES[tone];
  return (
    <div
      role={tone === "error" ? "alert" : "status"}
      className={clsx("flex gap-2 rounded-md px-3 py-2", className)}
    >
      <Icon size={15} className="mt-0.5 shrink-0" aria-hidden />
      <div className="min-w-0 flex-1 wrap-anywhere">{children}</div>
    </div>
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  text?: string;
  /** What to do next. */
  children?: ReactNode;
}

/** Stands in for content that is absent, or that failed to come. */
export function EmptyState({ icon: Icon, title, text, children }: EmptyStateProps) {
  return (
    <div className="m-auto flex max-w-sm flex-col items-center gap-1 p-6 text-center">
      <span className="mb-2 flex size-10 items-center justify-center rounded-xl bg-accent-soft text-accent-ink">
        <Icon size={20} aria-hidden />
      </span>
      <h2 className="text-base font-semibold">{title}</h2>
      {text && <p className="text-muted">{text}</p>}
      {children && <div className="mt-3 flex flex-wrap justify-center gap-2">{children}</div>}
    </div>
  );
}
