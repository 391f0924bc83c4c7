import { Bookmark, CloudOff, Lock } from "lucide-react";
import { useCallback, useState } from "react";
import { Failure } from "@/components/dialogs/failure";
import { Button } from "@/components/ui/button";
import { NameDialog } from "@/components/ui/name-dialog";
import { EmptyState, Notice } from "@/components/ui/notice";
import { Segmented } from "@/components/ui/select";
import { Spinner } from "@/components/ui/spinner";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { OnDemand } from "@/components/workspace/on-demand";
import { report } from "@/components/workspace/report";
import { canEdit } from "@/lib/project/protocol";
import type { Version } from "@/lib/project/versions";
import { renameVersion } from "@/lib/workspace/versions/api";
import { takeVersion } from "@/lib/workspace/versions/taking";
import { useVersions } from "./use-versions";
import { VersionRow } from "./version-row";
import { dateAndTimeOf, dayOf } from "./wording";

const FILTERS = [
  { value: "all", label: "All" },
  { value: "named", label: "Named" },
] as const;

const loadPreview = async () => ({ View: (await import("./preview/preview-dialog")).PreviewDialog });

function byDay(versions: readonly Version[]): [string, Version[]][] {
  const days = new Map<string, Version[]>();
  for (const version of versions) {
    const day = dayOf(version.createdAt);
    days.set(day, [...(days.get(day) ?? []), version]);
  }
  return [...days];
}

function Timeline() {
  const workspace = useWorkspace();
  const projectId = useWorkspaceState((state) => state.project.id);
  const isOffline = useWorkspaceState((state) => state.saveState === "offline");
  const [filter, setFilter] = useState<(typeof FILTERS)[number]["value"]>("all");
  const list = useVersions(filter === "named");
  const { versions, error, reload } = list;
  const [naming, setNaming] = useState<Version | "present">();
  const [previewed, preview] = useState<Version>();
  const closePreview = useCallback(() => preview(undefined), []);
  const rename = ({ id }: Version, name: string | null) => renameVersion(projectId, id, name).then(reload);

  return (
    <>
      <div className="flex items-center justify-between gap-2 border-b p-2">
        <Segmented label="Versions to show" value={filter} choices={FILTERS} onChange={setFilter} />
        <Button icon={Bookmark} disabled={isOffline} onClick={() => setNaming("present")}>
          Name this version
        </Button>
      </div>
      <div className="flex min-h-0 flex-1 flex-col overflow-y-auto px-1.5 pb-2">
        <div className="mt-2 empty:hidden">
          {isOffline
            ? versions && <Notice tone="warning">You are offline. Versions open once you are back.</Notice>
            : error && <Failure error={error} onRetry={reload} />}
        </div>
        {!versions && isOffline && (
          <EmptyState icon={CloudOff} title="You are offline" text="The history shows once you are back." />
        )}
        {!versions && !isOffline && !error && (
          <p role="status" className="m-auto flex items-center gap-2 text-muted">
            <Spinner />
            Loading the history…
          </p>
        )}
        {versions?.length === 0 && (
          <EmptyState
            icon={Bookmark}
            title={filter === "named" ? "No named versions" : "No versions yet"}
            text="Name a version to find it again. A named version is kept for good."
          />
        )}
        {byDay(versions ?? []).map(([day, ofDay]) => (
          <div key={day}>
            <h3 className="sticky top-0 z-1 bg-surface px-2 pt-3 pb-1 text-xs font-medium text-muted">
              {day}
            </h3>
            <ul aria-label={day}>
              {ofDay.map((version) => (
                <VersionRow
                  key={version.id}
                  version={version}
                  onPreview={() => preview(version)}
                  onName={() => setNaming(version)}
                  onRemoveName={() => report(() => rename(version, null))}
                />
              ))}
            </ul>
          </div>
        ))}
        {list.hasOlder && (
          <Button className="m-2" busy={list.isFetchingOlder} onClick={list.showOlder}>
            Show older versions
          </Button>
        )}
      </div>
      <p className="border-t px-3 py-2 text-xs text-muted">
        A version is taken when editing pauses, and before each import and restore.
      </p>
      {naming === "present" ? (
        <NameDialog
          title="Name this version"
          description="The project is kept for good as it is now."
          confirm="Save"
          save={(name) => takeVersion(workspace, { name }).then(reload)}
          onClose={() => setNaming(undefined)}
        />
      ) : (
        naming && (
          <NameDialog
            title={naming.name ? "Rename the version" : "Name the version"}
            description={`The version of ${dateAndTimeOf(naming.createdAt)} is kept for as long as it has a name.`}
            initial={naming.name ?? ""}
            confirm="Save"
            save={(name) => rename(naming, name)}
            onClose={() => setNaming(undefined)}
          />
        )
      )}
      {previewed && (
        <OnDemand
          load={loadPreview}
          props={{ version: previewed, list, onStep: preview, onClose: closePreview }}
          onFailure={closePreview}
        />
      )}
    </>
  );
}

export function HistoryPanel() {
  const isAllowed = useWorkspaceState(({ project, accessLost }) => canEdit(project.role) && !accessLost);
  if (isAllowed) return <Timeline />;
  return (
    <EmptyState
      icon={Lock}
      title="The history is for editors"
      text="It holds what has been deleted, so only those who may edit the project see it."
    />
  );
}
