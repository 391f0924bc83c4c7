import { CircleStop, FileWarning, Table2 } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { ResultGrid } from "@/components/ui/result-grid";
import { Segmented } from "@/components/ui/select";
import type { EngineId } from "@/lib/schema/model";
import { CodePreview } from "../export/code-preview";
import { PreviewBox } from "../export/panel-parts";
import type { useSamplePreview } from "./use-sample-preview";

const VIEWS = [
  { value: "rows", label: "Rows" },
  { value: "output", label: "Output" },
] as const;

interface PreviewPaneProps {
  preview: ReturnType<typeof useSamplePreview>;
  table: string | undefined;
  engine: EngineId;
}

export function PreviewPane({
  preview: { value, last, error, isCancelled, retry },
  table,
  engine,
}: PreviewPaneProps) {
  const [view, setView] = useState<"rows" | "output">("rows");
  const count = value?.counts.get(table ?? "") ?? 0;
  const isCut = value && (view === "rows" ? value.rows.length < count : !value.output.isWhole);
  return (
    <div className="flex min-w-0 flex-1 flex-col gap-2">
      <div className="flex items-center justify-between gap-3">
        <Segmented label="Preview" value={view} choices={VIEWS} onChange={setView} />
        {isCut && (
          <span className="truncate text-xs text-muted">
            {view === "rows"
              ? `The first ${value.rows.length} of ${count.toLocaleString("en")}`
              : "The start of the file"}
          </span>
        )}
      </div>
      <PreviewBox>
        {error ? (
          <div role="alert" className="max-h-full overflow-y-auto wrap-anywhere">
            <EmptyState icon={FileWarning} title="The rows cannot be made" text={error.message}>
              <Button onClick={retry}>Try again</Button>
            </EmptyState>
          </div>
        ) : isCancelled ? (
          <EmptyState icon={CircleStop} title="Cancelled">
            <Button onClick={retry}>Make the rows</Button>
          </EmptyState>
        ) : !last ? (
          <Progress label="Making rows…" />
        ) : value && count === 0 && (view === "rows" || !value.table) ? (
          <EmptyState icon={Table2} title="No rows" text={`"${table}" gets none.`} />
        ) : view === "rows" ? (
          <div className="absolute inset-0 flex bg-surface">
            <ResultGrid
              key={last.key}
              label={`Preview of ${last.table}`}
              columns={last.columns}
              rows={last.rows}
            />
          </div>
        ) : (
          <CodePreview
            key={last.output.name}
            name={last.output.name}
            text={last.output.text}
            format={engine}
          />
        )}
      </PreviewBox>
    </div>
  );
}
