import { CircleAlert, CircleCheck, RefreshCw } from "lucide-react";
import { useDeferredValue, useMemo, useRef, useState } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState, Notice } from "@/components/ui/notice";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { CAP_NOTICE, describeCount, describePath, describeReason } from "@/lib/cycles/describe";
import { cycleKey, findCycles, type Cycle } from "@/lib/cycles/find-cycles";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { nameKey } from "@/lib/schema/names";
import { boxOf } from "@/lib/workspace/selection";
import { CycleFixes } from "./cycle-fixes";
import { useLitReferences } from "./use-lit-references";

const PAGE = 100;

function Summary({ cycle }: { cycle: Cycle }) {
  return (
    <>
      {cycle.isImpossible ? (
        <CircleAlert size={15} role="img" aria-label="Impossible" className="mt-0.5 shrink-0 text-danger" />
      ) : (
        <CircleCheck size={15} role="img" aria-label="Harmless" className="mt-0.5 shrink-0 text-muted" />
      )}
      <span className="min-w-0">
        <span className="block font-medium">{describePath(cycle)}</span>
        <span className="block text-xs text-muted">{describeReason(cycle)}</span>
      </span>
    </>
  );
}

export function CyclesPanel() {
  const workspace = useWorkspace();
  const schema = useDeferredValue(useWorkspaceState((state) => state.schema));
  const found = useMemo(() => findCycles(schema), [schema]);
  const [count, setCount] = useState(PAGE);
  const [chosenKey, setChosenKey] = useState<string>();
  const panel = useRef<HTMLDivElement>(null);
  const keyed = useMemo(() => new Map(found.cycles.map((cycle) => [cycleKey(cycle), cycle])), [found]);
  const chosen = chosenKey === undefined ? undefined : keyed.get(chosenKey);
  useLitReferences(chosen?.links.map(({ reference }) => reference));

  async function choose(key: string, { links }: Cycle) {
    if (key === chosenKey) return setChosenKey(undefined);
    if (links.some(({ from }) => !boxOf(workspace.state, { kind: "table", key: nameKey(from) }))) {
      workspace.set({ view: WHOLE_DIAGRAM, focus: undefined });
      await workspace.settled();
    }
    setChosenKey(key);
  }
  // The button that had the focus is gone with its fix.
  const keepFocus = () => panel.current?.focus();

  return (
    <div
      ref={panel}
      tabIndex={-1}
      className="flex min-h-0 flex-1 flex-col gap-2 overflow-y-auto p-3 outline-none"
    >
      {keyed.size === 0 ? (
        <EmptyState
          icon={RefreshCw}
          title="No cycles"
          text="No chain of foreign keys leads back to where it starts, so the tables can be filled in order."
        />
      ) : (
        <>
          <p role="status" className="text-muted">
            {describeCount(found)}
          </p>
          {found.isCapped && <Notice tone="info">{CAP_NOTICE}</Notice>}
          <ul className="flex flex-col gap-1.5">
            {[...keyed].slice(0, count).map(([key, cycle]) => (
              <li key={key} className={`rounded-md border ${cycle === chosen ? "border-accent-ink/50" : ""}`}>
                <button
                  type="button"
                  aria-expanded={cycle === chosen}
                  onClick={() => choose(key, cycle)}
                  className="flex w-full gap-2 rounded-[5px] px-2.5 py-1.5 text-left wrap-anywhere hover:bg-hover aria-expanded:rounded-b-none aria-expanded:bg-accent-soft"
                >
                  <Summary cycle={cycle} />
                </button>
                {cycle === chosen && <CycleFixes cycle={cycle} found={found} onApplied={keepFocus} />}
              </li>
            ))}
          </ul>
          {keyed.size > count && <Button onClick={() => setCount(count + PAGE)}>Show more</Button>}
        </>
      )}
    </div>
  );
}
