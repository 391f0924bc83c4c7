import { Equal } from "lucide-react";
import { useCallback, useMemo, useState, type ReactNode } from "react";
import { highlight } from "@/components/dialogs/export/highlight";
import { Failure } from "@/components/dialogs/failure";
import { EmptyState } from "@/components/ui/notice";
import { Segmented } from "@/components/ui/select";
import { Spinner } from "@/components/ui/spinner";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspace } from "@/components/workspace/context";
import type { VersionWithContent } from "@/lib/project/versions";
import { readVersion } from "@/lib/workspace/versions/api";
import { compareFiles, type FileChanges } from "@/lib/workspace/versions/compare-files";
import { CodeRows } from "./code-rows";
import { diffRows, textRows } from "./diff-rows";

const MODES = [
  { value: "previous", label: "Changes" },
  { value: "now", label: "Against now" },
  { value: "text", label: "Whole text" },
] as const;

const COMPARISONS = {
  previous: { caption: "Since the version before", same: "The text is as in the version before" },
  now: { caption: "What a restore would change", same: "The text is as it is now" },
};

function Captioned({ caption, children }: { caption: ReactNode; children: ReactNode }) {
  return (
    <>
      <p className="flex gap-2 border-b px-3 pb-2 text-xs text-muted">{caption}</p>
      <div className="relative flex min-h-0 flex-1">{children}</div>
    </>
  );
}

function WholeText({ version: { content } }: { version: VersionWithContent }) {
  const { files, rows } = useMemo(() => {
    const files = content.files.map(({ name, dbml }) => {
      const code = highlight(name, dbml);
      return { name, remark: dbml ? undefined : "empty", before: code, after: code };
    });
    return { files, rows: textRows(files.map(({ after }) => after)) };
  }, [content]);
  return (
    <Captioned caption="The text as it was">
      <CodeRows label="The version's text" files={files} rows={rows} />
    </Captioned>
  );
}

function Diff({ changes }: { changes: readonly FileChanges[] }) {
  const [opened, setOpened] = useState<ReadonlySet<string>>(new Set());
  const rows = useMemo(() => diffRows(changes, opened), [changes, opened]);
  const files = useMemo(
    () =>
      changes.map(({ name, before, after }) => ({
        name,
        remark: before === undefined ? "added" : after === undefined ? "removed" : undefined,
        before: highlight(name, before ?? ""),
        after: highlight(name, after ?? ""),
      })),
    [changes],
  );
  const unfold = (key: string) => setOpened(new Set(opened).add(key));
  return <CodeRows label="Changes to the text" files={files} rows={rows} onUnfold={unfold} />;
}

function Tally({ changes }: { changes: readonly FileChanges[] }) {
  const runs = changes.flatMap((file) => file.runs);
  const total = (kind: string) =>
    runs.reduce((sum, run) => sum + (run.kind === kind ? run.count : 0), 0).toLocaleString("en");
  return (
    <span className="ml-auto tabular-nums">
      <span className="text-success">+{total("added")}</span>{" "}
      <span className="text-danger">−{total("removed")}</span> lines
    </span>
  );
}

function Comparison({
  version,
  against,
}: {
  version: VersionWithContent;
  against: keyof typeof COMPARISONS;
}) {
  const workspace = useWorkspace();
  const compare = useCallback(
    async (signal: AbortSignal) => {
      const { previous, content } = version;
      const base =
        against === "now"
          ? workspace.sources().map(({ name, text }) => ({ name, dbml: text }))
          : previous && (await readVersion(workspace.state.project.id, previous, signal)).content.files;
      return compareFiles(base || [], content.files, signal);
    },
    [workspace, version, against],
  );
  const { value: changes, error, reload } = useRequest(compare);
  const { caption, same } = COMPARISONS[against];
  return (
    <Captioned
      caption={
        <>
          {against === "previous" && !version.previous ? "There is no version before this one" : caption}
          {changes && changes.length > 0 && <Tally changes={changes} />}
        </>
      }
    >
      {error ? (
        <div className="flex-1 p-3">
          <Failure error={error} onRetry={reload} />
        </div>
      ) : !changes ? (
        <p role="status" className="m-auto flex items-center gap-2 text-muted">
          <Spinner />
          Comparing…
        </p>
      ) : changes.length === 0 ? (
        <EmptyState icon={Equal} title={same} text="The layout may differ." />
      ) : (
        <Diff changes={changes} />
      )}
    </Captioned>
  );
}

/** A version's text: whole, or as it differs from the version before or from the project as it is now. */
export function TextPane({ version }: { version: VersionWithContent }) {
  const [mode, setMode] = useState<(typeof MODES)[number]["value"]>(version.previous ? "previous" : "text");
  return (
    <>
      <Segmented
        label="What to show of the text"
        value={mode}
        choices={MODES}
        onChange={setMode}
        className="m-2"
      />
      {mode === "text" ? (
        <WholeText key={version.id} version={version} />
      ) : (
        <Comparison version={version} against={mode} />
      )}
    </>
  );
}
