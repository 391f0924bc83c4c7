import { addFile, fileNames, fileTexts, type ProjectFile } from "@/lib/project/document";
import { InputError } from "@/lib/schema/diagnostics";
import type { Workspace } from "./workspace";

/** The name as it is stored. It must also do as a file's name on any system, since it is exported as one. */
function checkedName(typed: string, others: readonly ProjectFile[]): string {
  const name = `${typed.trim().replace(/\.dbml$/i, "")}.dbml`;
  if (
    name.length > 200 ||
    /[\\:*?"<>|\p{Cc}]/u.test(name) ||
    name.split("/").some((part) => !part || part.startsWith("."))
  ) {
    throw new InputError(
      "invalid-file-name",
      'A name cannot be empty, start with a dot, or hold any of \\ : * ? " < > |.',
    );
  }
  if (others.some((file) => file.name.toLowerCase() === name.toLowerCase())) {
    throw new InputError("duplicate-file", `There is already a file called "${name}".`);
  }
  return name;
}

export function createFile(workspace: Workspace, typed: string): void {
  const name = checkedName(typed, workspace.state.files);
  let id = "";
  workspace.history.step(() => ({ id } = addFile(workspace.doc, name, "")));
  workspace.set({ activeFile: id, textRequest: { focus: true } });
}

/** Every `use` of the file follows. */
export async function renameFile(workspace: Workspace, file: ProjectFile, typed: string): Promise<void> {
  const name = checkedName(
    typed,
    workspace.state.files.filter(({ id }) => id !== file.id),
  );
  if (name === file.name) return;
  await workspace.apply(async () => ({
    steps: [await workspace.analysis.query("editsForFileRename", file.name, name)],
    alsoDo: () => fileNames(workspace.doc).set(file.id, name),
  }));
}

export function deleteFile({ doc, history }: Workspace, { id }: ProjectFile): void {
  history.step(() => {
    fileTexts(doc).delete(id);
    fileNames(doc).delete(id);
  });
}
