"use client";
import { useState } from "react";
import { toast } from "sonner";
import { Segmented } from "@/components/ui/select";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { counted } from "@/lib/schema/diagnostics";
import { importDbml, refreshFrom } from "@/lib/workspace/importing";
import { keepPresentWork } from "@/lib/workspace/versions/taking";
import type { ChosenFile } from "./chosen-files";
import { chosenCount, ImportSteps } from "./import-dialog";
import { asProjectFiles } from "./project-files";
import type { Imported } from "./source";
import { describeTicked } from "./ticks";
import { useImport } from "./use-import";
import { useReview } from "./use-review";
import { WorkspaceReview } from "./workspace-review";

const MODES = [
  { value: "merge", label: "Merge", text: "Makes the changes that you tick, and keeps the rest as it is." },
  { value: "add", label: "Add only", text: "Adds what the project lacks, and changes nothing that it has." },
  { value: "replace", label: "Replace", text: "Takes the place of all the project's text." },
] as const;

export function WorkspaceImport({
  onClose,
  dropped = [],
}: {
  onClose: () => void;
  dropped?: readonly ChosenFile[];
}) {
  const workspace = useWorkspace();
  const isBlank = useWorkspaceState(({ files }) => files.every(({ text }) => !/\S/.test(text.toString())));
  // Once the import has landed the project is never blank, and the choice would flash up.
  const [isImporting, setImporting] = useState(false);
  const [wasBlank, setWasBlank] = useState(isBlank);
  if (!isImporting && wasBlank !== isBlank) setWasBlank(isBlank);
  const [mode, setMode] = useState<(typeof MODES)[number]["value"]>("merge");
  const state = useImport(dropped);
  const isMerging = !wasBlank && mode === "merge";
  const review = useReview(state, isMerging && !isImporting);
  const ticked = review.lines?.filter(({ isTicked }) => isTicked) ?? [];
  const isUpToDate = isMerging && review.lines?.length === 0;

  const bringIn = async ({ files, positions }: Imported, _name: string, signal: AbortSignal) => {
    if (isUpToDate) return onClose();
    let outdated = 0;
    setImporting(true);
    try {
      if (!isBlank) await keepPresentWork(workspace, "before-import", signal);
      if (isMerging)
        outdated = await refreshFrom(
          workspace,
          review.request!,
          ticked.map(({ id }) => id),
          positions,
        );
      else if (isBlank || mode === "replace")
        await importDbml(workspace, asProjectFiles(files), "replace", positions);
      else await importDbml(workspace, files, "merge", positions);
    } finally {
      setImporting(false);
    }
    onClose();
    if (outdated > 0)
      toast.warning(
        `Imported, but for ${counted(outdated, "change")} to what someone has just edited. Import again to review.`,
      );
    else if (!isBlank)
      toast.success("Imported. One undo brings back what was there, and so does the history.");
  };
  const actions = {
    merge: {
      label: isUpToDate ? "Done" : review.lines ? describeTicked(ticked) : "Apply changes",
      isDisabled: Boolean(review.error) || (review.lines !== undefined && !isUpToDate && ticked.length === 0),
      isBusy: review.isStale,
    },
    add: { label: "Add what is new" },
    replace: { label: `Replace with ${counted(chosenCount(state), "table")}` },
  };
  return (
    <ImportSteps
      state={state}
      description="It comes into this project, as one step that you can undo."
      onImport={bringIn}
      onClose={onClose}
      size={wasBlank ? "medium" : "large"}
      action={wasBlank ? undefined : actions[mode]}
      review={isMerging && <WorkspaceReview review={review} />}
      choices={
        !wasBlank && (
          <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
            <Segmented
              label="What to do with the present work"
              value={mode}
              choices={MODES}
              onChange={setMode}
            />
            <p className="text-muted">{MODES.find(({ value }) => value === mode)!.text}</p>
          </div>
        )
      }
    />
  );
}
