"use client";
import { ArrowLeft } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { counted } from "@/lib/schema/diagnostics";
import { ApiError } from "@/lib/workspace/request";
import { DiagnosticList } from "../diagnostic-list";
import type { ChosenFile } from "./chosen-files";
import { CommandBeside } from "./command-beside";
import { ArchiveStep, PreviewStep } from "./preview-step";
import { suggestName, type Imported } from "./source";
import { ReadingOptions, SourceForm } from "./source-form";
import { useFileDrop } from "./use-file-drop";
import { isGiven, useImport, type ImportState } from "./use-import";

interface ImportDialogProps {
  description: string;
  /** Files to start with, which are read at once. */
  files?: readonly ChosenFile[];
  /** Gets the chosen DBML files with their positions, and a name for them. What it throws is shown, and the preview stays. */
  onImport: (imported: Imported, name: string, signal: AbortSignal) => Promise<void>;
  /** Gets a project's archive, in the same way. Without it, `onImport` gets the archive's present files. */
  onImportArchive?: (archive: Blob, signal: AbortSignal) => Promise<void>;
  onClose: () => void;
}

export const chosenCount = ({ chosen, whole, excluded }: ImportState) =>
  chosen?.summary.tables.length ?? (whole?.summary.tables.length ?? 0) - excluded.size;

export function ImportDialog({ files = [], ...props }: ImportDialogProps) {
  return <ImportSteps state={useImport(files)} {...props} />;
}

interface ImportStepsProps extends Omit<ImportDialogProps, "files"> {
  state: ImportState;
  /** Choices that stand under the source's name. */
  choices?: ReactNode;
  /** What the import would change. The list of tables then folds away. */
  review?: ReactNode;
  /** The main button, where it does something other than import the chosen tables. */
  action?: { label: string; isDisabled?: boolean; isBusy?: boolean };
  size?: "medium" | "large";
}

export function ImportSteps({
  state,
  description,
  onImport,
  onImportArchive,
  onClose,
  choices,
  review,
  action,
  size = "medium",
}: ImportStepsProps) {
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
        : onImport(imported, suggestName(source), signal);
    importing.catch((error: Error) => setFinishing({ of: imported, error }));
  };
  const isWholeProject = Boolean(whole?.archive && onImportArchive);

  const tableCount = chosenCount(state);
  const importLabel = tableCount > 0 ? `Import ${counted(tableCount, "table")}` : "Import";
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
        disabled={!chosen || action?.isDisabled}
        busy={isFinishing || action?.isBusy || (!chosen && !state.isNoneChosen && !state.selection.error)}
        onClick={() => chosen && finish(chosen)}
      >
        {action?.label ?? (isWholeProject ? "Import the project" : importLabel)}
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
      size={whole ? size : "medium"}
      footer={footer}
      onClose={onClose}
    >
      {whole ? (
        <>
          {isWholeProject ? (
            <ArchiveStep source={source} whole={whole} />
          ) : (
            <PreviewStep state={state} whole={whole} choices={choices} review={review} />
          )}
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
      <CommandBeside connection={source.connection} schemas={source.schemas} code={problem?.code} />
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
