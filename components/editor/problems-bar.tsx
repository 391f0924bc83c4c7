import { ChevronDown, ChevronUp, CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import { useEffect, useState } from "react";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import { counted, type Diagnostic } from "@/lib/schema/diagnostics";
import { applyQuickFix } from "@/lib/workspace/quick-fix";
import { isEditable } from "@/lib/workspace/state";

const MOST_LISTED = 50;

const LOOKS = {
  error: { icon: CircleAlert, tone: "text-danger" },
  warning: { icon: TriangleAlert, tone: "text-warning" },
  loss: { icon: TriangleAlert, tone: "text-warning" },
  info: { icon: Info, tone: "text-muted" },
};

function SeverityIcon({ severity }: Pick<Diagnostic, "severity">) {
  const { icon: Icon, tone } = LOOKS[severity];
  return <Icon size={13} role="img" aria-label={severity} className={`shrink-0 ${tone}`} />;
}

/** Fixes are planned only for the problem that has been opened, since planning one reads the whole schema. */
function Fixes({ file = "", line = 1 }: Diagnostic) {
  const workspace = useWorkspace();
  const [titles, setTitles] = useState<string[]>([]);
  useEffect(() => {
    void workspace.analysis
      .query("quickFixesIn", file, line, line)
      .then((fixes) => setTitles(fixes.map(({ title }) => title)));
  }, [workspace, file, line]);
  return titles.map((title, at) => (
    <button
      key={at}
      type="button"
      onClick={() => report(() => applyQuickFix(workspace, { file, first: line, last: line, title }))}
      className="mb-1 ml-6.5 block rounded px-1 text-left font-medium text-accent-ink hover:underline"
    >
      {title}
    </button>
  ));
}

function ProblemList({ diagnostics }: { diagnostics: readonly Diagnostic[] }) {
  const workspace = useWorkspace();
  const editable = useWorkspaceState(isEditable);
  const hasFiles = useWorkspaceState((state) => state.files.length > 1);
  const [opened, setOpened] = useState(0);
  const show = ({ file = "", line = 1, column = 1 }: Diagnostic) => {
    const lines =
      workspace
        .sources()
        .find(({ name }) => name === file)
        ?.text.split("\n", line - 1) ?? [];
    const start = lines.reduce((sum, text) => sum + text.length + 1, column - 1);
    workspace.set({ textRequest: { range: { file, start, end: start }, focus: true } });
  };
  return (
    <ul aria-label="Problems" className="max-h-48 overflow-y-auto border-b py-1">
      {diagnostics.slice(0, MOST_LISTED).map((found, at) => (
        <li key={`${at} ${found.message}`}>
          <button
            type="button"
            onClick={() => {
              setOpened(at);
              show(found);
            }}
            className="flex w-full items-start gap-1.5 px-3 py-1 text-left -outline-offset-2 hover:bg-hover [&>svg]:mt-0.5"
          >
            <SeverityIcon severity={found.severity} />
            <span className="min-w-0 flex-1 wrap-anywhere">{found.message}</span>
            <span className="shrink-0 text-muted tabular-nums">
              {hasFiles ? `${found.file}:${found.line}` : `line ${found.line}`}
            </span>
          </button>
          {editable && at === Math.min(opened, diagnostics.length - 1) && <Fixes {...found} />}
        </li>
      ))}
      {diagnostics.length > MOST_LISTED && <li className="px-3 py-1 text-muted">More follow these.</li>}
    </ul>
  );
}

/** Always one line high, so that the text does not jump as a problem comes and goes with the typing. */
export function ProblemsBar() {
  const diagnostics = useWorkspaceState((state) => state.diagnostics);
  const tables = useWorkspaceState((state) => (state.ready ? state.schema.tables.length : undefined));
  const references = useWorkspaceState((state) => state.schema.references.length);
  const [open, setOpen] = useState(false);
  const worst = diagnostics.find(({ severity }) => severity === "error") ?? diagnostics[0];
  const Chevron = open ? ChevronDown : ChevronUp;
  return (
    <div className="shrink-0 border-t text-xs">
      {worst && open && <ProblemList diagnostics={diagnostics} />}
      {worst ? (
        <button
          type="button"
          aria-expanded={open}
          onClick={() => setOpen(!open)}
          className="flex h-7 w-full items-center gap-1.5 px-3 -outline-offset-2 hover:bg-hover"
        >
          <SeverityIcon severity={worst.severity} />
          <span className="shrink-0 font-medium">{counted(diagnostics.length, "problem")}</span>
          <span className="flex-1 truncate text-left text-muted">
            {open ? "" : `Line ${worst.line}: ${worst.message}`}
          </span>
          <Chevron size={14} className="shrink-0 text-muted" aria-hidden />
        </button>
      ) : (
        <p className="flex h-7 items-center gap-1.5 px-3 text-muted">
          {tables !== undefined && (
            <>
              <CircleCheck size={13} className="text-success" aria-hidden />
              {counted(tables, "table")}, {counted(references, "reference")}
            </>
          )}
        </p>
      )}
    </div>
  );
}
