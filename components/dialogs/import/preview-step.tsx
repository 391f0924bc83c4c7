import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Checkbox } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { counted } from "@/lib/schema/diagnostics";
import { DiagnosticList } from "../diagnostic-list";
import { Failure } from "../failure";
import { Counts } from "./counts";
import { describeSource, type Imported, type Source } from "./source";
import { ReadingOptions } from "./source-form";
import { TablePicker } from "./table-picker";
import type { ImportState } from "./use-import";

function SourceName({ source }: { source: Source }) {
  return (
    <div className="flex min-w-40 grow flex-col gap-1">
      <span className="text-xs font-medium text-muted">Source</span>
      <p className="w-0 min-w-full truncate leading-8 font-medium">{describeSource(source)}</p>
    </div>
  );
}

export function ArchiveStep({ source, whole }: { source: Source; whole: Imported }) {
  return (
    <>
      <SourceName source={source} />
      <Counts summary={whole.summary} isStale={false} />
      <Notice tone="info">
        This is a project’s archive. Its files, layout, comments and versions all come in. Only you can open
        the new project, until you share it.
      </Notice>
    </>
  );
}

interface PreviewStepProps {
  state: ImportState;
  whole: Imported;
  choices?: ReactNode;
  review?: ReactNode;
}

export function PreviewStep({ state, whole, choices, review }: PreviewStepProps) {
  const { source, chosen, selection, excluded } = state;
  const errors = whole.diagnostics.filter(({ severity }) => severity === "error").length;
  const { tables } = whole.summary;
  const contents = (
    <>
      <Counts summary={(chosen ?? whole).summary} isStale={!chosen} />
      {tables.length > 0 ? (
        <TablePicker tables={tables} excluded={excluded} onChange={state.exclude} />
      ) : (
        <Notice tone="warning">There is no table in this source.</Notice>
      )}
    </>
  );
  return (
    <>
      <div className="flex flex-wrap gap-3">
        <SourceName source={source} />
        {!whole.archive && (
          <ReadingOptions source={source} readAs={whole.from} asksEncoding={false} onChange={state.read} />
        )}
      </div>
      {whole.archive && (
        <Notice tone="info">
          This is a project’s archive, and only its present text comes in here. To get its layout, comments
          and versions too, import it on the dashboard.
        </Notice>
      )}
      {(whole.from === "dbt" || source.joinKeysOnly) && source.kind !== "database" && (
        <Checkbox
          checked={source.joinKeysOnly ?? false}
          onChange={(joinKeysOnly) => state.read({ ...source, joinKeysOnly })}
        >
          Join keys only
        </Checkbox>
      )}
      {choices}
      {review}
      {review && tables.length > 0 ? (
        <details className="group">
          <summary className="flex w-fit cursor-pointer list-none items-center gap-1 rounded text-muted hover:text-ink">
            <ChevronRight size={14} className="group-open:rotate-90" aria-hidden />
            {excluded.size > 0
              ? `${counted(excluded.size, "table")} of ${tables.length.toLocaleString("en")} left out`
              : `Leave out some of the source’s ${counted(tables.length, "table")}`}
          </summary>
          <div className="mt-2 flex flex-col gap-3">{contents}</div>
        </details>
      ) : (
        contents
      )}
      {selection.error && <Failure error={selection.error} onRetry={selection.reload} />}
      <DiagnosticList
        title="Falls away with the tables left out"
        diagnostics={selection.value?.diagnostics ?? []}
      />
      {errors > 0 && !(review && whole.from === "dbml") && (
        <Notice tone="warning">
          {whole.from === "dbml"
            ? `The text has ${counted(errors, "error")}. It comes in as it is, for you to mend in the editor.`
            : `${counted(errors, "statement")} cannot be read. ${review ? "What they declare may be listed as not in the source." : "The rest comes in."}`}
        </Notice>
      )}
      <DiagnosticList title="Found while reading" diagnostics={whole.diagnostics} />
    </>
  );
}
