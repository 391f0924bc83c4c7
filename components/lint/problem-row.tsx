import clsx from "clsx";
import { ChevronDown, ChevronRight } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import { applyRemedy } from "@/lib/workspace/lint/apply-remedy";
import type { ProblemRow } from "@/lib/workspace/lint/problem-rows";
import { isEditable } from "@/lib/workspace/state";
import { DiagnosticDetails, FindingDetails } from "./problem-details";
import { SeverityIcon } from "./severity-icon";

interface RowProps {
  row: ProblemRow;
  isOpen: boolean;
  reason?: string;
  onActivate: () => void;
}

function FixAll({ rule, label }: { rule: string; label: string }) {
  const workspace = useWorkspace();
  const [isBusy, setBusy] = useState(false);
  const run = async () => {
    setBusy(true);
    await report(() => applyRemedy(workspace, { kind: "fix-all", rule }));
    setBusy(false);
  };
  return (
    <Button
      small
      variant="ghost"
      busy={isBusy}
      aria-label={`Fix all: ${label}`}
      className="mr-1.5 text-accent-ink"
      onClick={({ currentTarget }) => {
        currentTarget.closest<HTMLElement>("[role=list]")?.focus({ preventScroll: true });
        void run();
      }}
    >
      Fix all
    </Button>
  );
}

export function Row({ row, isOpen, reason, onActivate }: RowProps) {
  const editable = useWorkspaceState(isEditable);
  const hasFiles = useWorkspaceState((state) => state.files.length > 1);
  const button = { type: "button", "data-row": true, "aria-expanded": isOpen, onClick: onActivate } as const;
  if (row.kind === "heading") {
    const Chevron = isOpen ? ChevronDown : ChevronRight;
    return (
      <div className="flex items-center pt-1">
        <button {...button} className="flex h-7 min-w-0 flex-1 items-center gap-1.5 px-3 -outline-offset-2">
          <Chevron size={14} className="shrink-0 text-muted" aria-hidden />
          <span className="truncate font-semibold">{row.label}</span>
          <span className="text-muted tabular-nums">{row.count.toLocaleString("en")}</span>
        </button>
        {editable && row.fixable && <FixAll rule={row.fixable} label={row.label} />}
      </div>
    );
  }
  const isFinding = row.kind === "finding";
  return (
    <div className={clsx(isOpen && "bg-sunken")}>
      <button
        {...button}
        className="flex w-full items-start gap-1.75 px-3 py-1.5 text-left -outline-offset-2 aria-[expanded=false]:hover:bg-hover [&>svg]:mt-0.5"
      >
        <SeverityIcon severity={isFinding ? row.finding.level : row.diagnostic.severity} />
        <span className={clsx("min-w-0 flex-1 wrap-anywhere", !isOpen && "line-clamp-2")}>
          {(isFinding ? row.finding : row.diagnostic).message}
        </span>
        {!isFinding && (
          <span className="max-w-28 shrink-0 truncate text-muted tabular-nums">
            {hasFiles ? `${row.diagnostic.file}:${row.diagnostic.line}` : `line ${row.diagnostic.line}`}
          </span>
        )}
      </button>
      {isOpen &&
        (isFinding ? (
          <FindingDetails finding={row.finding} reason={reason} />
        ) : (
          <DiagnosticDetails diagnostic={row.diagnostic} />
        ))}
    </div>
  );
}
