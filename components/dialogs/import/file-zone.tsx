import clsx from "clsx";
import { FileText, FileUp, FolderOpen } from "lucide-react";
import { useRef, type ChangeEvent } from "react";
import { Button } from "@/components/ui/button";
import { counted } from "@/lib/schema/diagnostics";
import { MAX_UPLOAD_BYTES } from "@/lib/schema/limits";
import { formatBytes, pickedFiles, totalBytes, type ChosenFile } from "./chosen-files";

interface FileZoneProps {
  files: readonly ChosenFile[];
  /** Files are being held over the page. */
  isOver: boolean;
  onChoose: (files: ChosenFile[]) => void;
}

export function FileZone({ files, isOver, onChoose }: FileZoneProps) {
  const filePicker = useRef<HTMLInputElement>(null);
  const folderPicker = useRef<HTMLInputElement>(null);
  const choose = ({ target }: ChangeEvent<HTMLInputElement>) => {
    if (target.files?.length) onChoose(pickedFiles(target.files));
    // Or the same file, mended and chosen again, would not count as a change.
    target.value = "";
  };
  const Icon = files.length > 0 ? FileText : FileUp;
  return (
    <div
      className={clsx(
        "flex min-h-52 shrink-0 flex-col items-center justify-center gap-1 rounded-lg border border-dashed p-5 text-center",
        isOver ? "border-accent bg-accent-soft" : "border-line-strong",
      )}
    >
      <Icon size={24} strokeWidth={1.5} className="mb-1 text-accent-ink" aria-hidden />
      <p className="font-medium wrap-anywhere">
        {files.length > 1 ? counted(files.length, "file") : (files[0]?.name ?? "Drop files or a folder here")}
      </p>
      <p className="text-xs text-balance text-muted">
        {files.length > 0
          ? formatBytes(totalBytes(files))
          : `SQL, DBML, another tool’s schema file, a project’s archive, or a folder or zip of migrations or of an application’s ORM code, of up to ${formatBytes(MAX_UPLOAD_BYTES)}. Or a SQLite database of any size: its rows are never sent.`}
      </p>
      <div className="mt-3 flex flex-wrap justify-center gap-2">
        <Button icon={FileText} onClick={() => filePicker.current?.click()}>
          Choose files
        </Button>
        <Button icon={FolderOpen} onClick={() => folderPicker.current?.click()}>
          Choose a folder
        </Button>
      </div>
      <input ref={filePicker} type="file" multiple hidden aria-label="Files to import" onChange={choose} />
      <input
        ref={folderPicker}
        type="file"
        hidden
        aria-label="Folder to import"
        onChange={choose}
        {...{ webkitdirectory: "" }}
      />
    </div>
  );
}
