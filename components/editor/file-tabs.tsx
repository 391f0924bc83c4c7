import { ChevronDown, Pencil, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { FileMark } from "@/components/presence/file-mark";
import { IconButton } from "@/components/ui/button";
import { Menu, MenuItem } from "@/components/ui/menu";
import { NameDialog } from "@/components/ui/name-dialog";
import { ActionButton } from "@/components/workspace/action-controls";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { MAIN_FILE, type ProjectFile } from "@/lib/project/document";
import { TEXT_ACTIONS } from "@/lib/workspace/actions/text-actions";
import { createFile, deleteFile, renameFile } from "@/lib/workspace/files";
import { isEditable } from "@/lib/workspace/state";

function FileTab({ file, onRename }: { file: ProjectFile; onRename: () => void }) {
  const workspace = useWorkspace();
  const active = useWorkspaceState((state) => state.activeFile === file.id);
  const canChange = useWorkspaceState(isEditable) && file.id !== MAIN_FILE;
  const hasErrors = useWorkspaceState(({ diagnostics }) =>
    diagnostics.some((found) => found.file === file.name && found.severity === "error"),
  );
  const remove = () => {
    deleteFile(workspace, file);
    toast(`Deleted ${file.name}. Undo brings it back.`);
  };
  return (
    <li
      className={`relative flex shrink-0 items-center border-b-2 pt-0.5 ${active ? "border-accent-ink" : "border-transparent text-muted"}`}
    >
      <button
        type="button"
        aria-current={active}
        onClick={() => workspace.set({ activeFile: file.id })}
        onDoubleClick={canChange ? onRename : undefined}
        className="flex h-full max-w-48 items-center gap-1.5 px-2.5 text-xs font-medium -outline-offset-2 hover:text-ink"
      >
        <span className="truncate">{file.name}</span>
        {hasErrors && (
          <span role="img" aria-label="has errors" className="size-1.5 shrink-0 rounded-full bg-danger" />
        )}
      </button>
      <FileMark file={file.id} />
      {active && canChange && (
        <Menu
          align="start"
          trigger={<IconButton small label="File options" icon={ChevronDown} className="-ml-2" />}
        >
          <MenuItem icon={Pencil} onSelect={onRename}>
            Rename
          </MenuItem>
          <MenuItem icon={Trash2} danger onSelect={remove}>
            Delete
          </MenuItem>
        </Menu>
      )}
    </li>
  );
}

export function FileTabs() {
  const workspace = useWorkspace();
  const files = useWorkspaceState((state) => state.files);
  const editable = useWorkspaceState(isEditable);
  const [naming, setNaming] = useState<ProjectFile | "new">();
  const onClose = () => setNaming(undefined);
  return (
    <div className="flex h-9 shrink-0 items-center gap-0.5 border-b px-1.5">
      <ul aria-label="Files" className="flex h-full min-w-0 overflow-x-auto overflow-y-hidden">
        {files.map((file) => (
          <FileTab key={file.id} file={file} onRename={() => setNaming(file)} />
        ))}
      </ul>
      {editable && <IconButton small label="New file" icon={Plus} onClick={() => setNaming("new")} />}
      {editable && <ActionButton action={TEXT_ACTIONS.format} className="ml-auto size-7!" />}
      {naming === "new" && (
        <NameDialog
          title="New file"
          description="All of a project's files make one diagram."
          confirm="Create"
          save={(name) => createFile(workspace, name)}
          onClose={onClose}
        />
      )}
      {naming && naming !== "new" && (
        <NameDialog
          title="Rename the file"
          initial={naming.name}
          confirm="Rename"
          save={(name) => renameFile(workspace, naming, name)}
          onClose={onClose}
        />
      )}
    </div>
  );
}
