import { useVirtualizer } from "@tanstack/react-virtual";
import { CircleCheck } from "lucide-react";
import { useDeferredValue, useEffect, useMemo, useRef, useState, type KeyboardEvent } from "react";
import { Button } from "@/components/ui/button";
import { Checkbox, Input } from "@/components/ui/field";
import { EmptyState, Notice } from "@/components/ui/notice";
import { matcher } from "@/components/ui/search-input";
import { Segmented } from "@/components/ui/select";
import { Spinner } from "@/components/ui/spinner";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform, report } from "@/components/workspace/report";
import { RULES_SETTING } from "@/lib/lint/settings";
import { toggled } from "@/lib/workspace/actions/explore-actions";
import { LINT_ACTIONS } from "@/lib/workspace/actions/lint-actions";
import {
  findingRowId,
  problemRows,
  type ProblemOptions,
  type ProblemRow,
} from "@/lib/workspace/lint/problem-rows";
import { showDiagnostic, showFinding } from "@/lib/workspace/lint/show-problem";
import { Row } from "./problem-row";
import { useFindings, useRuleRows } from "./use-lint";

const GROUPINGS = [
  { value: "rule", label: "Rule" },
  { value: "table", label: "Table" },
] as const;

/** When the open problem is mended, the one that takes its place is open. */
function openIndex(rows: readonly ProblemRow[], { id, at }: { id?: string; at: number }): number {
  const same = rows.findIndex((row) => row.id === id);
  if (same >= 0) return same;
  const next = rows.findIndex((row, index) => index >= at && row.kind !== "heading");
  return next >= 0 ? next : rows.findLastIndex((row) => row.kind !== "heading");
}

function Footer() {
  const workspace = useWorkspace();
  const isHidden = useWorkspaceState((state) => state.lintBadgesHidden);
  const { icon, label } = LINT_ACTIONS.rules;
  return (
    <div className="flex shrink-0 items-center justify-between border-t py-1.5 pr-1.5 pl-3 text-xs">
      <Checkbox checked={!isHidden} onChange={(isShown) => workspace.set({ lintBadgesHidden: !isShown })}>
        Badges on the diagram
      </Checkbox>
      <Button small variant="ghost" icon={icon} onClick={() => perform(workspace, LINT_ACTIONS.rules)}>
        {label}
      </Button>
    </div>
  );
}

export function ProblemsPanel() {
  const workspace = useWorkspace();
  const diagnostics = useDeferredValue(useWorkspaceState((state) => state.diagnostics));
  const findings = useFindings();
  const isLinted = useWorkspaceState(({ lint }) => !!lint);
  const failure = useWorkspaceState(({ lint }) => lint?.failure);
  const request = useWorkspaceState((state) => state.findingRequest);
  const { rows: ruleRows } = useRuleRows();
  const rules = useMemo(() => new Map(ruleRows?.map((rule) => [rule.name, rule])), [ruleRows]);
  const [by, setBy] = useState<ProblemOptions["by"]>("rule");
  const [filter, setFilter] = useState("");
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set());
  const [opened, setOpened] = useState<{ id?: string; at: number }>({ at: 0 });
  const [answered, setAnswered] = useState<typeof request>();
  if (request && request !== answered) {
    setAnswered(request);
    setBy("table");
    setFilter("");
    setClosed(new Set());
    setOpened({ id: findingRowId(request.finding.id), at: 0 });
  }

  const rows = useMemo(() => {
    const titleOf = (name: string) => {
      const rule = rules.get(name);
      return name === RULES_SETTING ? "Lint rules" : (!rule?.isCustom && rule?.check?.title) || name;
    };
    const matches = filter.trim() ? matcher(filter) : undefined;
    return problemRows(diagnostics, findings, { by, matches, closed, titleOf });
  }, [diagnostics, findings, rules, by, filter, closed]);
  const open = openIndex(rows, opened);
  if (opened.id && opened.id === rows[open]?.id && opened.at !== open) setOpened({ ...opened, at: open });

  const list = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => list.current,
    getItemKey: useMemo(() => (index: number) => rows[index]!.id, [rows]),
    estimateSize: (index) => (rows[index]!.kind === "heading" ? 32 : 44),
    overscan: 8,
  });
  useEffect(() => {
    if (!request) return;
    workspace.set({ findingRequest: undefined });
    virtual.scrollToIndex(open, { align: "center" });
    void report(() => showFinding(workspace, request.finding));
  }, [workspace, virtual, request, open]);

  const activate = (row: ProblemRow, at: number) => {
    if (row.kind === "heading") return setClosed(toggled(closed, [row.id]));
    setOpened({ id: row.id, at });
    void report(() =>
      row.kind === "finding"
        ? showFinding(workspace, row.finding)
        : showDiagnostic(workspace, row.diagnostic),
    );
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const from = (event.target as Element).closest<HTMLElement>("[data-index]")?.dataset.index;
    const to = from ? Number(from) + step : open;
    list.current!.querySelector<HTMLElement>(`[data-index="${to}"] [data-row]`)?.focus();
  };

  const isAny = diagnostics.length + findings.length > 0;
  return (
    <div className="flex min-h-0 flex-1 flex-col">
      {isAny && (
        <div className="flex gap-2 p-3 pb-1">
          <Input
            aria-label="Filter the problems"
            placeholder="Filter"
            value={filter}
            onChange={({ target }) => setFilter(target.value)}
          />
          <Segmented label="Group by" value={by} choices={GROUPINGS} onChange={setBy} />
        </div>
      )}
      {failure && (
        <div className="p-3 pb-1">
          <Notice tone="error">Lint could not run. {failure}</Notice>
        </div>
      )}
      <div className="relative flex min-h-0 flex-1 flex-col">
        <div
          ref={list}
          role="list"
          aria-label="Problems"
          tabIndex={-1}
          onKeyDown={onKeyDown}
          className="min-h-0 flex-1 overflow-y-auto text-xs outline-none"
        >
          <div className="relative" style={{ height: virtual.getTotalSize() }}>
            {virtual.getVirtualItems().map(({ index, start }) => {
              const row = rows[index]!;
              return (
                <div
                  key={row.id}
                  role="listitem"
                  aria-posinset={index + 1}
                  aria-setsize={rows.length}
                  data-index={index}
                  ref={virtual.measureElement}
                  style={{ top: start }}
                  className="absolute inset-x-0"
                >
                  <Row
                    row={row}
                    isOpen={row.kind === "heading" ? !closed.has(row.id) : index === open}
                    reason={row.kind === "finding" ? rules.get(row.finding.rule)?.check?.reason : undefined}
                    onActivate={() => activate(row, index)}
                  />
                </div>
              );
            })}
          </div>
        </div>
        {rows.length === 0 && !failure && (
          <div className="absolute inset-0 flex items-center justify-center">
            {isAny ? (
              <p className="self-start p-6 text-muted">Nothing matches.</p>
            ) : isLinted ? (
              <EmptyState icon={CircleCheck} title="No problems" text="The rules that are on find nothing." />
            ) : (
              <Spinner />
            )}
          </div>
        )}
      </div>
      <Footer />
    </div>
  );
}
