import { CircleCheck } from "lucide-react";
import { SeverityIcon } from "@/components/lint/severity-icon";
import { useFindings } from "@/components/lint/use-lint";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform } from "@/components/workspace/report";
import { counted } from "@/lib/schema/diagnostics";
import { LINT_ACTIONS } from "@/lib/workspace/actions/lint-actions";
import { worstLevel } from "@/lib/workspace/lint/listed";

const BUTTON_CLASS = "flex items-center gap-1.5 px-3 -outline-offset-2 hover:bg-hover";

/** Always one line high, so that the text does not jump as a problem comes and goes with the typing. */
export function ProblemsBar() {
  const workspace = useWorkspace();
  const diagnostics = useWorkspaceState((state) => state.diagnostics);
  const findings = useFindings();
  const tables = useWorkspaceState((state) => (state.ready ? state.schema.tables.length : undefined));
  const references = useWorkspaceState((state) => state.schema.references.length);
  const isOpen = useWorkspaceState(({ panel }) => panel === "problems");
  const worst = diagnostics.find(({ severity }) => severity === "error") ?? diagnostics[0];
  const opener = { "aria-expanded": isOpen, onClick: () => perform(workspace, LINT_ACTIONS.problems) };
  return (
    <div className="box-content flex h-7 shrink-0 border-t text-xs">
      {worst ? (
        <button type="button" {...opener} className={`${BUTTON_CLASS} min-w-0 flex-1`}>
          <SeverityIcon severity={worst.severity} />
          <span className="shrink-0 font-medium">{counted(diagnostics.length, "problem")}</span>
          <span className="flex-1 truncate text-left text-muted">{`Line ${worst.line}: ${worst.message}`}</span>
        </button>
      ) : (
        <p className="flex min-w-0 flex-1 items-center gap-1.5 truncate px-3 text-muted">
          {tables !== undefined && (
            <>
              <CircleCheck size={13} className="shrink-0 text-success" aria-hidden />
              {counted(tables, "table")}, {counted(references, "reference")}
            </>
          )}
        </p>
      )}
      {findings.length > 0 && (
        <button type="button" {...opener} className={`${BUTTON_CLASS} shrink-0 font-medium`}>
          <SeverityIcon severity={worstLevel(findings)} />
          {counted(findings.length, "finding")}
        </button>
      )}
    </div>
  );
}
