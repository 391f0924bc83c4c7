import clsx from "clsx";
import { ChevronLeft, ChevronRight, Download, RotateCcw } from "lucide-react";
import { useCallback, useEffect, useEffectEvent, useRef, useState } from "react";
import { downloadCode } from "@/components/dialogs/export/code-export";
import { Failure } from "@/components/dialogs/failure";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Segmented } from "@/components/ui/select";
import { Spinner } from "@/components/ui/spinner";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import type { Version, VersionWithContent } from "@/lib/project/versions";
import { readVersion } from "@/lib/workspace/versions/api";
import type { VersionList } from "../use-versions";
import { Authors, Summary } from "../version-row";
import { dateAndTimeOf, reasonOf, titleOf } from "../wording";
import { DiagramPane } from "./diagram-pane";
import { TextPane } from "./text-pane";
import { useRestore } from "./use-restore";

const PANES = [
  { value: "diagram", label: "Diagram" },
  { value: "text", label: "Text" },
] as const;

/** The project's own keys pass over a dialog, but a paste goes to the project from anywhere. */
function useNoPaste() {
  useEffect(() => {
    const stop = (event: Event) => event.stopPropagation();
    addEventListener("paste", stop, true);
    return () => removeEventListener("paste", stop, true);
  }, []);
}

function download(projectName: string, version: VersionWithContent): Promise<void> {
  const files = version.content.files.map(({ name, dbml }) => ({ name, content: dbml }));
  return downloadCode(`${projectName} ${titleOf(version)}`, { files, diagnostics: [] });
}

interface PreviewDialogProps {
  version: Version;
  list: VersionList;
  onStep: (version: Version) => void;
  onClose: () => void;
}

export function PreviewDialog({ version, list, onStep, onClose }: PreviewDialogProps) {
  const { id: projectId, name: projectName } = useWorkspaceState((state) => state.project);
  const {
    value: loaded,
    error,
    reload,
  } = useRequest(
    useCallback((signal: AbortSignal) => readVersion(projectId, version.id, signal), [projectId, version.id]),
  );
  // The last one stays, dimmed, until the next has come, so that stepping keeps the canvas and its camera.
  const [shown, setShown] = useState(loaded);
  if (loaded && loaded !== shown) setShown(loaded);
  const [pane, setPane] = useState<(typeof PANES)[number]["value"]>("diagram");
  const { restore, isRestoring, attempt } = useRestore(onClose);
  useNoPaste();

  const older = list.versions?.find(({ createdAt }) => createdAt < version.createdAt);
  const newer = list.versions?.findLast(({ createdAt }) => createdAt > version.createdAt);
  const showOlder = useEffectEvent(list.showOlder);
  const needsOlder = !older && list.hasOlder;
  useEffect(() => void (needsOlder && showOlder()), [needsOlder]);

  // A button that is disabled drops the focus to the page, whose keys would then act on the project.
  const body = useRef<HTMLDivElement>(null);
  const holdFocus = () => body.current!.focus();
  const stepper = (to: Version | undefined) => ({
    "aria-disabled": !to || isRestoring,
    className: "aria-disabled:pointer-events-none aria-disabled:opacity-50 max-sm:px-2",
    onClick: () => to && !isRestoring && onStep(to),
  });
  const footer = (
    <>
      <div className="mr-auto flex gap-2">
        <Button icon={ChevronLeft} {...stepper(older)}>
          <span className="max-sm:sr-only">Older</span>
        </Button>
        <Button {...stepper(newer)}>
          <span className="max-sm:sr-only">Newer</span>
          <ChevronRight size={15} aria-hidden />
        </Button>
      </div>
      <Button icon={Download} disabled={!loaded} onClick={() => report(() => download(projectName, loaded!))}>
        <span>
          <span className="max-sm:sr-only">Download </span>DBML
        </span>
      </Button>
      <Button
        variant="primary"
        icon={RotateCcw}
        disabled={!loaded}
        busy={isRestoring}
        onClick={() => {
          holdFocus();
          void restore(loaded!);
        }}
      >
        Restore
      </Button>
    </>
  );
  const about = [version.name && dateAndTimeOf(version.createdAt), reasonOf(version)]
    .filter(Boolean)
    .join(" · ");
  return (
    <Dialog title={titleOf(version)} size="full" footer={footer} onClose={onClose}>
      <div className="-mt-1 flex min-h-5 shrink-0 flex-wrap items-center gap-x-4 gap-y-1">
        {about && <span className="text-xs wrap-anywhere text-muted">{about}</span>}
        <Authors version={version} />
        <Summary version={version} />
      </div>
      <Segmented label="What to show" value={pane} choices={PANES} onChange={setPane} className="lg:hidden" />
      {error && <Failure error={error} onRetry={reload} />}
      <div
        ref={body}
        tabIndex={-1}
        aria-busy={!loaded && !error}
        className={clsx(
          "relative flex min-h-40 flex-1 overflow-clip rounded-lg border outline-none transition-opacity",
          shown && !loaded && "opacity-40 delay-150",
        )}
      >
        {shown ? (
          <>
            <div
              className={clsx(
                "flex min-w-0 flex-col bg-surface max-lg:absolute max-lg:inset-0 lg:w-2/5 lg:border-r",
                pane !== "text" && "max-lg:invisible",
              )}
            >
              <TextPane version={shown} />
            </div>
            <div
              className={clsx(
                "relative min-w-0 flex-1",
                pane !== "diagram" && "max-lg:invisible max-lg:opacity-0 max-lg:-z-1",
              )}
            >
              <div className="absolute inset-0">
                <DiagramPane name={projectName} content={shown.content} />
              </div>
            </div>
          </>
        ) : (
          !error && (
            <p role="status" className="m-auto flex items-center gap-2 text-muted">
              <Spinner />
              Opening the version…
            </p>
          )
        )}
      </div>
      {attempt?.error && attempt.id === version.id && <Notice tone="error">{attempt.error.message}</Notice>}
    </Dialog>
  );
}
