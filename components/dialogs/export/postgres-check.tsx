import { CircleCheck, Play } from "lucide-react";
import { useCallback, useState } from "react";
import { Button } from "@/components/ui/button";
import { Progress } from "@/components/ui/progress";
import { pause, useRequest } from "@/components/ui/use-request";
import { useWorkspace } from "@/components/workspace/context";
import { counted } from "@/lib/schema/diagnostics";
import { isEngineLoaded, tryScript } from "@/lib/workspace/playground/engine";
import { Failure } from "../failure";
import { RejectionList } from "../playground/rejection-list";

/** Someone who is only passing through the list of formats starts no database. */
const SETTLE_MS = 300;

/** Runs the very script that is shown. Loading Postgres takes seconds, so the first time waits to be asked. */
export function PostgresCheck({ script }: { script: string }) {
  const workspace = useWorkspace();
  const [isWanted, setWanted] = useState(isEngineLoaded);
  const check = useCallback(
    async (signal: AbortSignal) => {
      await pause(SETTLE_MS, signal);
      return tryScript({ schema: workspace.state.schema, script }, signal);
    },
    [workspace, script],
  );
  const { value: build, error, reload } = useRequest(isWanted ? check : undefined);
  if (error) return <Failure error={error} onRetry={reload} />;
  if (build?.rejections.length)
    return <RejectionList title={`Rejected by PostgreSQL ${build.version}`} rejections={build.rejections} />;
  if (build)
    return (
      <p role="status" className="flex h-7 shrink-0 items-center gap-1.5 text-xs text-muted">
        <CircleCheck size={14} className="text-success" aria-hidden />
        Ran on PostgreSQL {build.version} · {counted(build.statementCount, "statement")}
      </p>
    );
  return (
    <div className="flex h-7 shrink-0 items-center gap-2 text-xs text-muted">
      <Button
        small
        className="text-ink"
        icon={isWanted ? undefined : Play}
        onClick={() => setWanted(!isWanted)}
      >
        {isWanted ? "Cancel" : "Run on PostgreSQL"}
      </Button>
      {isWanted ? (
        <Progress label="Running on PostgreSQL…" />
      ) : (
        "Tries this script on an empty database, in this tab."
      )}
    </div>
  );
}
