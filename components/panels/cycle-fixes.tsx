import { Copy } from "lucide-react";
import { useMemo, useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import type { Cycle, Cycles } from "@/lib/cycles/find-cycles";
import { fixesOf, type CycleFix } from "@/lib/cycles/fixes";
import { sqlOfFixes } from "@/lib/cycles/sql/fix-sql";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import { copyText } from "@/lib/workspace/clipboard";
import { isEditable } from "@/lib/workspace/state";

const EFFECTS: Record<CycleFix["kind"], string> = {
  nullable: "Insert the row with a null, and fill it in later.",
  deferrable: "It stays required. Insert the rows in one transaction.",
  junction: "A table of pairs removes the cycle.",
};

interface FixRowProps {
  fix: CycleFix;
  found: Cycles;
  onApplied: () => void;
}

function FixRow({ fix, found, onApplied }: FixRowProps) {
  const workspace = useWorkspace();
  const canApply = useWorkspaceState(isEditable);
  const [isApplying, setApplying] = useState(false);
  async function apply() {
    if (isApplying) return;
    setApplying(true);
    if (await report(() => workspace.edit(fix.edits))) onApplied();
    setApplying(false);
  }
  async function copy() {
    const { sql, whyNot } = (await sqlOfFixes([fix], found))[0]!;
    if (sql === undefined) return toast.info(`There is no SQL for this. ${whyNot}`);
    await copyText(sql);
    toast.success(`Copied the SQL for ${ENGINE_LABELS[found.engine]}.`);
  }
  return (
    <div role="group" aria-label={fix.title} className="border-t px-2.5 py-2 wrap-anywhere">
      <p>{fix.title}</p>
      <p className="text-xs text-muted">{EFFECTS[fix.kind]}</p>
      <div className="mt-1.5 flex gap-1.5">
        {canApply && (
          <Button small onClick={apply}>
            Apply
          </Button>
        )}
        <Button small variant="ghost" icon={Copy} onClick={() => report(copy)}>
          Copy SQL
        </Button>
      </div>
    </div>
  );
}

export function CycleFixes({ cycle, found, onApplied }: Omit<FixRowProps, "fix"> & { cycle: Cycle }) {
  const fixes = useMemo(() => fixesOf(cycle, found), [cycle, found]);
  if (fixes.length === 0)
    return (
      <p className="border-t px-2.5 py-2 text-xs text-muted">
        {cycle.isImpossible
          ? "No fix applies, since these columns can neither be null nor move. Remove one of the references."
          : "Nothing needs to change."}
      </p>
    );
  return (
    <div>
      {fixes.map((fix) => (
        <FixRow key={fix.title} fix={fix} found={found} onApplied={onApplied} />
      ))}
    </div>
  );
}
