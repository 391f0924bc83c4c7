import { ArrowLeft, Download } from "lucide-react";
import { useEffect, useMemo, useRef, useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspaceState } from "@/components/workspace/context";
import { verdictOf } from "@/lib/data-check/verdict";
import type { DataJob } from "@/lib/workspace/data-check/data-tasks";
import { inDataWorker } from "@/lib/workspace/data-check/in-data-worker";
import { download } from "@/lib/workspace/download";
import { DiagnosticList } from "../diagnostic-list";
import { Failure } from "../failure";
import type { ChosenFile } from "../import/chosen-files";
import { useFileDrop } from "../import/use-file-drop";
import { FileMatches } from "./file-matches";
import { FindingList } from "./finding-list";
import { ReadingFields } from "./reading-fields";
import { useDataCheck } from "./use-data-check";

function useLoadFiles(job: DataJob | undefined) {
  const [asked, setAsked] = useState<{ job: DataJob | undefined }>();
  const load = useMemo(() => {
    if (!job || asked?.job !== job) return undefined;
    return async (signal: AbortSignal) => {
      const { zip, diagnostics } = await inDataWorker(signal, (tasks) => tasks.zipLoadFiles(job));
      download("load-files.zip", zip);
      return diagnostics;
    };
  }, [asked, job]);
  const { value, error } = useRequest(load);
  return {
    diagnostics: value ?? [],
    error,
    isRunning: load !== undefined && !value && !error,
    start: () => setAsked({ job }),
    stop: () => setAsked(undefined),
  };
}

export function CheckDataDialog({ onClose }: { onClose: () => void }) {
  const schema = useWorkspaceState((state) => state.schema);
  const check = useDataCheck(schema);
  const loading = useLoadFiles(check.job);
  const { files, result, progress } = check;
  const add = (added: readonly ChosenFile[]) => {
    if (check.add(added) === 0) toast.error("That folder has no CSV or TSV file.");
  };
  const isOver = useFileDrop(add);
  const running = [check, loading].find((it) => it.isRunning);
  const verdict = useRef<HTMLDivElement>(null);
  useEffect(() => verdict.current?.focus(), [result]);

  const footer = running ? (
    <>
      <div className="min-w-0 flex-1 overflow-hidden">
        {running === check ? (
          <Progress label={`Checking ${progress?.file ?? "the files"}`} share={progress?.share ?? 0} />
        ) : (
          <Progress label="Writing the load files" />
        )}
      </div>
      <Button autoFocus onClick={running.stop}>
        Cancel
      </Button>
    </>
  ) : result ? (
    <>
      <Button variant="ghost" icon={ArrowLeft} className="mr-auto" onClick={check.stop}>
        Files and options
      </Button>
      <Button icon={Download} onClick={() => download("data-check.md", new Blob([result.markdown]))}>
        Markdown report
      </Button>
      <Button icon={Download} onClick={() => download("data-check.json", new Blob([result.json]))}>
        JSON report
      </Button>
      <Button variant="primary" icon={Download} disabled={!result.report.valid} onClick={loading.start}>
        AnVIL load files
      </Button>
    </>
  ) : (
    <>
      <Button onClick={onClose}>Close</Button>
      <Button
        variant="primary"
        disabled={check.isMatching || files.every(({ table }) => table === null)}
        onClick={check.start}
      >
        Check
      </Button>
    </>
  );

  return (
    <Dialog
      title="Check data"
      description="Checks CSV or TSV files against this schema. They never leave your browser."
      size="large"
      onClose={onClose}
      footer={footer}
    >
      {result ? (
        <>
          <div ref={verdict} tabIndex={-1} className="outline-none">
            <Notice tone={!result.report.valid ? "error" : result.report.warnings > 0 ? "warning" : "info"}>
              <span className="font-medium">{verdictOf(result.report)}</span>
              {!result.report.valid && " Drop a mended file here to check it again."}
            </Notice>
          </div>
          {loading.error && <Notice tone="error">{loading.error.message}</Notice>}
          <DiagnosticList title="About the load files" diagnostics={loading.diagnostics} />
          <FindingList report={result.report} />
        </>
      ) : (
        <>
          {check.error && <Failure error={check.error} onRetry={check.retry} />}
          <FileMatches
            files={files}
            tables={schema.tables}
            isOver={isOver}
            isMatching={check.isMatching}
            onAdd={add}
            onRemove={check.remove}
            onPick={check.pick}
          />
          {files.length > 0 && <ReadingFields options={check.options} onChange={check.setOptions} />}
        </>
      )}
    </Dialog>
  );
}
