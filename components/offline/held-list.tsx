import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { report } from "@/components/workspace/report";
import type { HeldRecord } from "@/lib/workspace/offline/database";
import { discard, placeOf } from "@/lib/workspace/offline/held-projects";
import { DiscardButton } from "./discard-button";
import { downloadText } from "./download-text";

export function HeldList({ children }: { children: ReactNode }) {
  return <ul className="divide-y rounded-xl border bg-surface text-left">{children}</ul>;
}

interface HeldRowProps {
  held: HeldRecord;
  icon: LucideIcon;
  isTrouble?: boolean;
  /** Where its name leads, if the project can be opened. */
  href?: string;
  detail: ReactNode;
  /** What can be done with it. */
  children?: ReactNode;
}

export function HeldRow({ held, icon: Icon, isTrouble, href, detail, children }: HeldRowProps) {
  const { name } = held.project;
  const tone = isTrouble ? "bg-warning-soft text-warning" : "bg-accent-soft text-accent-ink";
  return (
    <li aria-label={name} className="flex flex-wrap items-center gap-x-3 gap-y-2 px-3 py-2.5">
      <span className={`flex size-8 shrink-0 items-center justify-center rounded-lg ${tone}`}>
        <Icon size={16} aria-hidden />
      </span>
      <div className="min-w-0 flex-1 basis-44">
        <p className="font-medium wrap-anywhere">
          {href ? (
            <a href={href} className="rounded-sm text-accent-ink hover:underline">
              {name}
            </a>
          ) : (
            name
          )}
        </p>
        <p className="text-xs text-muted">{detail}</p>
      </div>
      {children && <div className="ml-auto flex gap-2">{children}</div>}
    </li>
  );
}

/** Without `onDiscarded`, the edits can only be downloaded. */
export function UnsentActions({ held, onDiscarded }: { held: HeldRecord; onDiscarded?: () => void }) {
  const { name } = held.project;
  const download = () =>
    report(async () => {
      const { heldSources } = await import("@/lib/workspace/offline/sources");
      downloadText(name, await heldSources(placeOf(held)));
    });
  return (
    <>
      <Button small onClick={download}>
        Download
      </Button>
      {onDiscarded && (
        <DiscardButton
          projectName={name}
          onDownload={download}
          onDiscard={() => discard(placeOf(held)).then(onDiscarded)}
        />
      )}
    </>
  );
}
