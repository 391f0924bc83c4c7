import { useEffect, useState } from "react";
import { renameProject } from "@/lib/workspace/api";
import { isEditable } from "@/lib/workspace/state";
import { useWorkspace, useWorkspaceState } from "./context";
import { report } from "./report";

export function ProjectName() {
  const workspace = useWorkspace();
  const { id, name } = useWorkspaceState((state) => state.project);
  const editable = useWorkspaceState(isEditable);
  const [draft, setDraft] = useState<string>();
  useEffect(() => void (document.title = `${name} · Crowfoot`), [name]);

  const commit = async (typed: string) => {
    const wanted = typed.trim();
    if (wanted && wanted !== name && (await report(() => renameProject(id, wanted)))) {
      workspace.set({ project: { ...workspace.state.project, name: wanted } });
    }
    setDraft(undefined);
  };
  return (
    <h1 className="relative max-w-80 min-w-10 font-semibold">
      {/* This gives the field the width of its text. */}
      <span className={`block truncate px-2 py-1 whitespace-pre ${editable ? "invisible" : ""}`}>
        {(draft ?? name) || " "}
      </span>
      {editable && (
        <input
          aria-label="Project name"
          value={draft ?? name}
          maxLength={200}
          spellCheck={false}
          onChange={({ target }) => setDraft(target.value)}
          onBlur={({ target }) => commit(target.value)}
          onKeyDown={({ key, currentTarget }) => {
            if (key === "Escape") currentTarget.value = name;
            if (key === "Escape" || key === "Enter") workspace.camera?.focus();
          }}
          className="absolute inset-0 size-full truncate rounded-md pr-1 pl-2 hover:bg-hover focus:bg-surface"
        />
      )}
    </h1>
  );
}
