import { CircleStop, DatabaseZap, Play, TriangleAlert } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import type { PlaygroundState } from "@/lib/workspace/playground/playground";
import { Results } from "./results";

const STAGES = {
  starting: "Starting PostgreSQL…",
  tables: "Building the design…",
  rows: "Loading sample rows…",
};

interface OutcomePaneProps {
  state: PlaygroundState;
  onBuild: () => void;
  onGoTo: (line: number, column: number) => void;
}

export function OutcomePane({ state, onBuild, onGoTo }: OutcomePaneProps) {
  const { phase, progress, failure, outcome, catalog } = state;
  // Each run's grid starts afresh, at its top and with its own widths.
  const [shown, setShown] = useState({ outcome, key: 0 });
  if (shown.outcome !== outcome) setShown({ outcome, key: shown.key + 1 });

  if (phase === "building" || phase === "running")
    return (
      <div className={progress?.share === undefined ? "m-auto" : "m-auto w-full max-w-sm px-4"}>
        <Progress
          label={phase === "running" ? "Running…" : STAGES[progress?.stage ?? "starting"]}
          share={progress?.share}
        />
      </div>
    );
  if (!catalog)
    return (
      <EmptyState
        icon={failure ? TriangleAlert : DatabaseZap}
        title={failure ? "The database could not be built" : "The build was cancelled"}
        text={failure}
      >
        <Button onClick={onBuild}>Build again</Button>
      </EmptyState>
    );
  if (!outcome)
    return <EmptyState icon={Play} title="The database is ready" text="Run a query, or choose a table." />;
  if (outcome.kind === "ran")
    return <Results key={shown.key} run={outcome} catalog={catalog} onGoTo={onGoTo} />;
  const hasRestarted = outcome.kind === "crashed" || outcome.hadStarted;
  const text = [
    outcome.kind === "crashed" && outcome.message,
    "The data is as it was before this run.",
    hasRestarted && "An open transaction, temporary tables and settings are gone.",
    hasRestarted && catalog.relations.some(({ isUnlogged }) => isUnlogged) && "Unlogged tables are empty.",
  ];
  return (
    <div role="status" className="flex flex-1 overflow-y-auto">
      <EmptyState
        icon={CircleStop}
        title={outcome.kind === "cancelled" ? "Cancelled" : "PostgreSQL had to start again"}
        text={text.filter(Boolean).join(" ")}
      />
    </div>
  );
}
