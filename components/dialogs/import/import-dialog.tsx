"use client";
import { ArrowLeft } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import type { SourceFile } from "@/lib/formats/format";
import { counted } from "@/lib/schema/diagnostics";
import { ApiError } from "@/lib/workspace/request";
import { DiagnosticList } from "../diagnostic-list";
import { Failure } from "../failure";
import type { ChosenFile } from "./chosen-files";
import { Counts } from "./counts";
import { describeSource, suggestName, type Imported, type Source } from "./source";
import { ReadingOptions, SourceForm } from "./source-form";
import { TablePicker } from "./table-picker";
import { useFileDrop } from "./use-file-drop";
import { isGiven, useImport, type ImportState } from "./use-import";

interface ImportDialogProps {
  description: string;
  /** Files to start with, which are read at once. */
  files?: readonly ChosenFile[];
  /** Gets DBML files and a name for them. What it throws is shown, and the preview stays. */
  onImport: (files: readonly SourceFile[], name: string, signal: AbortSignal) => Promise<void>;
  /** Gets a project's archive, in the same way. Without it, `onImport` gets the archive's present files. */
  onImportArchive?: (archive: Blob, signal: AbortSignal) => Promise<void>;
  onClose: () => void;
  /** Choices that stand under the preview. */
  children?: ReactNode;
}

export function ImportDialog({
  description,
  files = [],
  onImport,
  onImportArchive,
  onClose,
  children,
}: ImportDialogProps) {
  const state = useImport(files);
  const { source, whole, chosen } = state;
  const isOver = useFileDrop((dropped) =>
    state.read({ ...source, kind: "files", files: dropped, encoding: undefined }),
  );
  const [finishing, setFinishing] = useState<{ of: Imported; error?: Error }>();
  const closing = useRef<AbortController>(undefined);
  useEffect(() => () => closing.current?.abort(), []);
  const isFinishing = finishing !== undefined && !finishing.error;
  const finish = (imported: Imported) => {
    setFinishing({ of: imported });
    closing.current = new AbortController();
    const { signal } = closing.current;
    const importing =
      imported.archive && onImportArchive
        ? onImportArchive(imported.archive, signal)
        : onImport(imported.files, suggestName(source), signal);
    importing.catch((error: Error) => setFinishing({ of: imported, error }));
  };
  const isWholeProject = Boolean(whole?.archive && onImportArchive);

  const tableCount =
    chosen?.summary.tables.length ?? (whole?.summary.tables.length ?? 0) - state.excluded.size;
  const footer = whole ? (
    <>
      <Button
        variant="ghost"
        icon={ArrowLeft}
        disabled={isFinishing}
        onClick={() => state.edit(source)}
        className="mr-auto -ml-2"
      >
        Back
      </Button>
      <Button onClick={onClose}>Cancel</Button>
      <Button
        key="import"
        autoFocus
        variant="primary"
        disabled={!chosen}
        busy={isFinishing || (!chosen && !state.isNoneChosen && !state.selection.error)}
        onClick={() => chosen && finish(chosen)}
      >
        {isWholeProject
          ? "Import the project"
          : tableCount > 0
            ? `Import ${counted(tableCount, "table")}`
            : "Import"}
      </Button>
    </>
  ) : (
    <>
      <div className="min-w-0 flex-1">{state.isReading && <ReadingProgress {...state} />}</div>
      <Button onClick={state.isReading ? () => state.edit(source) : onClose}>Cancel</Button>
      <Button
        variant="primary"
        disabled={!isGiven(source) || state.isReading}
        onClick={() => state.read(source)}
      >
        Preview
      </Button>
    </>
  );

  return (
    <Dialog
      title={isWholeProject ? "Import a project" : "Import a schema"}
      description={description}
      size="medium"
      footer={footer}
      onClose={onClose}
    >
      {whole ? (
        <>
          {isWholeProject ? (
            <ArchiveStep source={source} whole={whole} />
          ) : (
            <PreviewStep state={state} whole={whole} />
          )}
          {children}
          {finishing?.error && finishing.of === chosen && (
            <Notice tone="error">{finishing.error.message}</Notice>
          )}
        </>
      ) : (
        <SourceStep state={state} isOver={isOver} />
      )}
    </Dialog>
  );
}

function ReadingProgress({ source, uploaded }: ImportState) {
  if (source.kind === "database") return <Progress label="Reading the database…" />;
  return uploaded < 1 ? (
    <Progress label="Uploading…" share={uploaded} />
  ) : (
    <Progress label="Reading the schema…" />
  );
}

function SourceStep({
  state: { source, error, edit, read },
  isOver,
}: {
  state: ImportState;
  isOver: boolean;
}) {
  const problem = error instanceof ApiError ? error.problem : undefined;
  const diagnostics = problem?.diagnostics ?? [];
  return (
    <>
      <SourceForm source={source} isOver={isOver} onChange={edit} onRead={read} />
      {error && <Notice tone="error">{error.message}</Notice>}
      {diagnostics.length > 1 && (
        <DiagnosticList title="Everything that was found" diagnostics={diagnostics} />
      )}
      <div className="flex flex-wrap gap-3 empty:hidden">
        <ReadingOptions
          source={source}
          asksEncoding={problem?.code === "ambiguous-encoding"}
          onChange={error ? read : edit}
        />
      </div>
    </>
  );
}

function SourceName({ source }: { source: Source }) {
  return (
    <div className="flex min-w-40 grow flex-col gap-1">
      <span className="text-xs font-medium text-muted">Source</span>
      <p className="w-0 min-w-full truncate leading-8 font-medium">{describeSource(source)}</p>
    </div>
  );
}

function ArchiveStep({ source, whole }: { source: Source; whole: Imported }) {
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

function PreviewStep({ state, whole }: { state: ImportState; whole: Imported }) {
  const { source, chosen, selection, excluded } = state;
  const errors = whole.diagnostics.filter(({ severity }) => severity === "error").length;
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
      <Counts summary={(chosen ?? whole).summary} isStale={!chosen} />
      {whole.summary.tables.length > 0 ? (
        <TablePicker tables={whole.summary.tables} excluded={excluded} onChange={state.exclude} />
      ) : (
        <Notice tone="warning">There is no table in this source.</Notice>
      )}
      {selection.error && <Failure error={selection.error} onRetry={selection.reload} />}
      <DiagnosticList
        title="Falls away with the tables left out"
        diagnostics={selection.value?.diagnostics ?? []}
      />
      {errors > 0 && (
        <Notice tone="warning">
          {whole.from === "dbml"
            ? `The text has ${counted(errors, "error")}. It comes in as it is, for you to mend in the editor.`
            : `${counted(errors, "statement")} cannot be read. The rest comes in.`}
        </Notice>
      )}
      <DiagnosticList title="Found while reading" diagnostics={whole.diagnostics} />
    </>
  );
}
