import clsx from "clsx";
import { ChevronRight, type LucideIcon } from "lucide-react";
import { type ReactNode, useEffect, useId, useRef } from "react";
import { useWorkspace } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import type { ElementId } from "@/lib/schema/elements";

interface SectionProps {
  title: string;
  count?: number;
  /** Buttons beside the title. */
  tools?: ReactNode;
  children?: ReactNode;
}

/** It can hold the focus, which comes to it when a row that had it is deleted. */
export function Section({ title, count, tools, children }: SectionProps) {
  return (
    <section
      aria-label={title}
      tabIndex={-1}
      className="flex flex-col gap-1.5 border-b px-3 pt-2 pb-3 outline-none last:border-b-0"
    >
      <div className="flex h-6 items-center gap-1.5">
        <h3 className="text-xs font-semibold">{title}</h3>
        {count ? <span className="text-xs text-muted tabular-nums">{count.toLocaleString("en")}</span> : null}
        <div className="ml-auto flex gap-0.5">{tools}</div>
      </div>
      {children}
    </section>
  );
}

/** A caption beside a control. The control carries its own, fuller label. */
export function Row({ caption, children }: { caption: string; children: ReactNode }) {
  return (
    <div className="grid grid-cols-[4.25rem_minmax(0,1fr)] items-start gap-1.5">
      <span aria-hidden className="text-xs leading-7 text-muted">
        {caption}
      </span>
      {children}
    </div>
  );
}

export const LINE_CLASS =
  "flex h-7 w-full items-center gap-1.5 rounded-md px-1.5 text-left hover:bg-hover focus-visible:-outline-offset-2";
const DETAIL_CLASS = "ml-auto max-w-[45%] shrink-0 truncate pl-2 font-mono text-[11px] text-muted";

export function List({ children }: { children: readonly ReactNode[] }) {
  return children.length > 0 && <ul className="-mx-1.5 flex flex-col">{children}</ul>;
}

interface DisclosureProps {
  summary: ReactNode;
  detail?: string;
  open: boolean;
  onToggle: () => void;
  children: ReactNode;
}

/** A line of a list that opens into a form. */
export function Disclosure({ summary, detail, open, onToggle, children }: DisclosureProps) {
  const id = useId();
  const item = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (open) item.current?.scrollIntoView({ block: "nearest" });
  }, [open]);
  return (
    <li ref={item} className={clsx(open && "my-0.5 rounded-md bg-sunken")}>
      <button
        type="button"
        aria-expanded={open}
        aria-controls={open ? id : undefined}
        onClick={onToggle}
        className={LINE_CLASS}
      >
        <ChevronRight size={12} className={clsx("shrink-0 text-muted", open && "rotate-90")} aria-hidden />
        {summary} <span className={DETAIL_CLASS}>{detail}</span>
      </button>
      {open && (
        <div id={id} className="flex flex-col gap-1.5 px-2 pt-1 pb-2">
          {children}
        </div>
      )}
    </li>
  );
}

interface LinkProps {
  to: ElementId;
  icon: LucideIcon;
  detail?: string;
  /** What follows the link on its line. */
  tool?: ReactNode;
  children: ReactNode;
}

/** A line of a list that leads to another element. */
export function Link({ to, icon: Icon, detail, tool, children }: LinkProps) {
  const workspace = useWorkspace();
  return (
    <li className="flex items-center">
      <button
        type="button"
        className={clsx(LINE_CLASS, "min-w-0")}
        onClick={({ currentTarget }) => {
          currentTarget.closest<HTMLElement>("[data-inspector]")?.focus();
          void report(() => workspace.reveal(to));
        }}
      >
        <Icon size={13} className="shrink-0 text-muted" aria-hidden />
        <span className="truncate">{children}</span> <span className={DETAIL_CLASS}>{detail}</span>
      </button>
      {tool}
    </li>
  );
}

export function Hint({ children }: { children: ReactNode }) {
  return <p className="text-xs text-muted">{children}</p>;
}
