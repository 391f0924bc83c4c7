/** What shows under the open problem. Fixes are asked for only here, since planning one reads the whole schema. */
import clsx from "clsx";
import { useEffect, useState, type ReactNode } from "react";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { applyRemedy } from "@/lib/workspace/lint/apply-remedy";
import type { ListedFinding, Offer } from "@/lib/workspace/lint/listed";
import { applyQuickFix } from "@/lib/workspace/quick-fix";
import { isEditable } from "@/lib/workspace/state";

function Choice({ isQuiet, run, children }: { isQuiet?: boolean; run: () => unknown; children: ReactNode }) {
  return (
    <button
      type="button"
      onClick={({ currentTarget }) => {
        // The button goes with its problem, and the keyboard must not go with it.
        currentTarget.closest<HTMLElement>("[role=list]")?.focus({ preventScroll: true });
        void report(run);
      }}
      className={clsx(
        "min-h-6 rounded text-left wrap-anywhere hover:underline",
        isQuiet ? "text-muted hover:text-ink" : "w-full font-medium text-accent-ink",
      )}
    >
      {children}
    </button>
  );
}

const DETAILS_CLASS = "flex flex-wrap gap-x-3 pr-3 pb-1.5 pl-8 empty:hidden";

export function DiagnosticDetails({ diagnostic }: { diagnostic: Diagnostic }) {
  const { file = "", line = 1, message } = diagnostic;
  const workspace = useWorkspace();
  const editable = useWorkspaceState(isEditable);
  const [titles, setTitles] = useState<string[]>([]);
  useEffect(() => {
    if (!editable) return;
    void workspace.analysis
      .query("quickFixesIn", file, line, line)
      .then((fixes) => setTitles(fixes.map(({ title }) => title)));
  }, [workspace, editable, file, line, message]);
  return (
    <div className={DETAILS_CLASS}>
      {editable &&
        titles.map((title, at) => (
          <Choice key={at} run={() => applyQuickFix(workspace, { file, first: line, last: line, title })}>
            {title}
          </Choice>
        ))}
    </div>
  );
}

export function FindingDetails({ finding, reason }: { finding: ListedFinding; reason?: string }) {
  const workspace = useWorkspace();
  const editable = useWorkspaceState(isEditable);
  const lint = useWorkspaceState((state) => state.lint);
  const [offers, setOffers] = useState<readonly Offer[]>([]);
  useEffect(() => {
    if (editable) void report(async () => setOffers(await workspace.analysis.query("offersFor", finding.id)));
  }, [workspace, editable, finding, lint]);
  return (
    <div className={DETAILS_CLASS}>
      <p className="mb-1 w-full wrap-anywhere text-muted">
        {reason} <code className="font-mono text-[11px]">{finding.rule}</code>
      </p>
      {editable &&
        offers.map(({ title, remedy }) => (
          <Choice key={title} isQuiet={remedy.kind !== "fix"} run={() => applyRemedy(workspace, remedy)}>
            {title}
          </Choice>
        ))}
    </div>
  );
}
