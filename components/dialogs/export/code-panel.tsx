import { CircleCheck, Download, FileWarning } from "lucide-react";
import { useCallback, useState } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import { INACTIVE_OPTION } from "@/lib/formats/format";
import type { FormatSummary } from "@/lib/project/api-types";
import { counted } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { CopyButton } from "../copy-button";
import { DiagnosticList } from "../diagnostic-list";
import { downloadCode, exportCode, type Code } from "./code-export";
import { CodePreview } from "./code-preview";
import type { ExportScope } from "./export-scope";
import { FileList } from "./file-list";
import { FormatOptions } from "./format-options";
import { ActionRow, PreviewBox } from "./panel-parts";
import { PostgresCheck } from "./postgres-check";

export type CodeFormat = Pick<FormatSummary, "id" | "label" | "options">;

interface CodePanelProps {
  format: CodeFormat;
  scope: ExportScope;
  onChooseDbml: () => void;
}

export function CodePanel({ format, scope, onChooseDbml }: CodePanelProps) {
  const workspace = useWorkspace();
  const errors = useWorkspaceState((state) => state.diagnostics).filter(
    ({ severity }) => severity === "error",
  );
  const isDbml = format.id === "dbml";
  const isBlocked = errors.length > 0 && !isDbml;
  const [options, setOptions] = useState<Record<string, string>>({});
  const load = useCallback(
    (signal: AbortSignal) => exportCode(workspace, format.id, options, scope, signal),
    [workspace, format.id, options, scope],
  );
  const { value: code, error, reload } = useRequest(isBlocked ? undefined : load);
  const [shownName, show] = useState<string>();
  const shown = code?.files.find(({ name }) => name === shownName) ?? code?.files[0];
  const text = shown?.encoding ? undefined : shown?.content;
  const losses = code?.diagnostics.filter(({ severity }) => severity === "loss") ?? [];
  const skipsInactive =
    format.options.some(({ id }) => id === INACTIVE_OPTION.id) && options[INACTIVE_OPTION.id] !== "include";
  const skipped = code && skipsInactive ? countInactive(workspace.state.schema, code) : 0;

  return (
    <>
      <FormatOptions options={format.options} values={options} onChange={setOptions} />
      <PreviewBox>
        {isBlocked ? (
          <EmptyState
            icon={FileWarning}
            title={`The text has ${counted(errors.length, "error")}`}
            text={`${format.label} made from it could be wrong. Mend the text first, or take it as it is.`}
          >
            <Button onClick={onChooseDbml}>Export as DBML</Button>
          </EmptyState>
        ) : error ? (
          <div role="alert" className="max-h-full overflow-y-auto wrap-anywhere">
            <EmptyState icon={FileWarning} title="The export failed" text={error.message}>
              <Button onClick={reload}>Try again</Button>
              <Button onClick={onChooseDbml}>Export as DBML</Button>
            </EmptyState>
          </div>
        ) : shown ? (
          <div className="absolute inset-0 flex max-sm:flex-col">
            {code && code.files.length > 1 && (
              <FileList names={code.files.map(({ name }) => name)} shown={shown.name} onShow={show} />
            )}
            <div className="relative min-w-0 flex-1">
              <CodePreview
                key={shown.name}
                name={shown.name}
                format={format.id}
                text={text ?? "This file is not text."}
              />
            </div>
          </div>
        ) : (
          <Progress label={`Writing ${format.label}…`} />
        )}
      </PreviewBox>
      {format.id === "postgres" && text && <PostgresCheck script={text} />}
      <DiagnosticList title="Errors in the text" diagnostics={errors} />
      <DiagnosticList title={`What ${format.label} cannot hold`} diagnostics={losses} />
      <DiagnosticList
        title="Worth knowing"
        diagnostics={code?.diagnostics.filter((it) => it.severity !== "loss") ?? []}
      />
      <ActionRow
        status={
          code && (
            <Outcome
              code={code}
              isWhole={losses.length + skipped === 0}
              skipped={skipped}
              isPart={scope.part !== "whole"}
            />
          )
        }
      >
        <CopyButton text={text} />
        <Button
          variant="primary"
          icon={Download}
          disabled={!code}
          onClick={() => code && report(() => downloadCode(workspace.state.project.name, code))}
        >
          {code && code.files.length > 1 ? "Download as zip" : "Download"}
        </Button>
      </ActionRow>
    </>
  );
}

function countInactive({ references }: Schema, { summary }: Code): number {
  const kept = new Set(summary?.tables.map(({ key }) => key));
  return references.filter(
    ({ inactive, from, to }) => inactive && [from, to].every(({ table }) => kept.has(nameKey(table))),
  ).length;
}

interface OutcomeProps {
  code: Code;
  isWhole: boolean;
  /** How many inactive references get no foreign key. */
  skipped: number;
  isPart: boolean;
}

function Outcome({ code, isWhole, skipped, isPart }: OutcomeProps) {
  const lines = code.files.reduce(
    (sum, { content }) => sum + (content.trimEnd().match(/\n/g)?.length ?? 0) + 1,
    0,
  );
  return (
    <p className="flex items-center gap-1.5">
      {isWhole && <CircleCheck size={14} className="text-success" aria-hidden />}
      {isWhole && "Nothing is lost · "}
      {skipped > 0 && `${counted(skipped, "inactive reference")} skipped · `}
      {isPart && code.summary && `${counted(code.summary.tables.length, "table")} · `}
      {code.files.length > 1 && `${counted(code.files.length, "file")} · `}
      {counted(lines, "line")}
    </p>
  );
}
