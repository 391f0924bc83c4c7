import clsx from "clsx";
import { FileSpreadsheet, FileUp, X } from "lucide-react";
import { useMemo, useRef, useState } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { Select } from "@/components/ui/select";
import type { Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { MatchedFile } from "@/lib/workspace/data-check/data-tasks";
import { formatBytes, pickedFiles, type ChosenFile } from "../import/chosen-files";

/** No table's key is a lone point. */
const NONE = ".";

interface FileMatchesProps {
  files: readonly MatchedFile[];
  tables: readonly Table[];
  isOver: boolean;
  isMatching: boolean;
  onAdd: (files: ChosenFile[]) => void;
  onRemove: (name: string) => void;
  onPick: (name: string, table: string | null) => void;
}

export function FileMatches({
  files,
  tables,
  isOver,
  isMatching,
  onAdd,
  onRemove,
  onPick,
}: FileMatchesProps) {
  const picker = useRef<HTMLInputElement>(null);
  const chooser = useRef<HTMLButtonElement>(null);
  const choices = useMemo(
    () => [
      { value: NONE, label: isMatching ? "Matching…" : "No table" },
      ...tables
        .map(nameKey)
        .sort()
        .map((key) => ({ value: key, label: key })),
    ],
    [tables, isMatching],
  );
  // A closed list is rendered too, so only the one in use has all of a thousand tables.
  const [active, setActive] = useState<string>();
  const isEmpty = files.length === 0;
  return (
    <>
      <div
        className={clsx(
          "flex shrink-0 items-center gap-2 rounded-lg border border-dashed",
          isEmpty ? "min-h-52 flex-col justify-center p-5 text-center" : "px-3 py-2",
          isOver ? "border-accent bg-accent-soft" : "border-line-strong",
        )}
      >
        <FileUp size={isEmpty ? 24 : 16} strokeWidth={1.5} className="shrink-0 text-accent-ink" aria-hidden />
        <p className={isEmpty ? "font-medium" : "flex-1 text-muted"}>
          {isEmpty ? "Drop CSV or TSV files here, or a folder of them" : "Drop more files, or a mended one"}
        </p>
        {isEmpty && (
          <p className="mb-1 text-xs text-muted">Each is matched to a table by its name or its header.</p>
        )}
        <Button ref={chooser} small={!isEmpty} onClick={() => picker.current!.click()}>
          Choose files
        </Button>
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          aria-label="Data files"
          onChange={({ target }) => {
            if (target.files?.length) onAdd(pickedFiles(target.files));
            // Or the same file, mended and chosen again, would not count as a change.
            target.value = "";
          }}
        />
      </div>
      {!isEmpty && (
        <ul aria-label="Files" className="shrink-0 divide-y rounded-lg border">
          {files.map(({ name, content, table }) => (
            <li key={name} className="flex items-center gap-2 py-1.5 pr-1.5 pl-3">
              <FileSpreadsheet size={15} className="shrink-0 text-muted" aria-hidden />
              <span className="truncate" title={name}>
                {name}
              </span>
              <span className="mr-auto shrink-0 text-xs text-muted">{formatBytes(content.size)}</span>
              <div
                className="w-2/5 max-w-64 shrink-0"
                onFocus={() => setActive(name)}
                onPointerDownCapture={() => setActive(name)}
              >
                <Select
                  label={`Table of ${name}`}
                  value={table ?? NONE}
                  choices={
                    name === active ? choices : choices.filter(({ value }) => value === (table ?? NONE))
                  }
                  className={table === null && !isMatching ? "text-warning" : undefined}
                  onChange={(key) => onPick(name, key === NONE ? null : key)}
                />
              </div>
              <IconButton
                label={`Remove ${name}`}
                icon={X}
                onClick={() => {
                  chooser.current!.focus();
                  onRemove(name);
                }}
              />
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
