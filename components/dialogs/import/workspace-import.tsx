"use client";
import { useState } from "react";
import { toast } from "sonner";
import { Segmented } from "@/components/ui/select";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import type { SourceFile } from "@/lib/formats/format";
import { importDbml } from "@/lib/workspace/importing";
import { keepPresentWork } from "@/lib/workspace/versions/taking";
import type { ChosenFile } from "./chosen-files";
import { ImportDialog } from "./import-dialog";
import { asProjectFiles } from "./project-files";

const MODES = [
  { value: "merge", label: "Merge", text: "Adds what the project lacks, and keeps what it has." },
  { value: "replace", label: "Replace", text: "Takes the place of all the project's text." },
] as const;

export function WorkspaceImport({
  onClose,
  dropped,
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

  const bringIn = async (files: readonly SourceFile[], _name: string, signal: AbortSignal) => {
    setImporting(true);
    try {
      if (!isBlank) await keepPresentWork(workspace, "before-import", signal);
      if (isBlank || mode === "replace") await importDbml(workspace, asProjectFiles(files), "replace");
      else await importDbml(workspace, files, "merge");
    } finally {
      setImporting(false);
    }
    onClose();
    if (!isBlank) toast.success("Imported. One undo brings back what was there, and so does the history.");
  };
  return (
    <ImportDialog
      description="It comes into this project, as one step that you can undo."
      files={dropped}
      onImport={bringIn}
      onClose={onClose}
    >
      {!wasBlank && (
        <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
          <Segmented
            label="What to do with the present work"
            value={mode}
            choices={MODES}
            onChange={setMode}
          />
          <p className="text-muted">{MODES.find(({ value }) => value === mode)!.text}</p>
        </div>
      )}
    </ImportDialog>
  );
}
