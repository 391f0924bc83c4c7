import type { ConvertReply } from "@/lib/project/api-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { convert } from "@/lib/workspace/api";
import { download } from "@/lib/workspace/download";
import { whenState } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import { fileName, pathInArchive } from "./file-name";

export type Code = Pick<ConvertReply, "files" | "diagnostics">;

/** From the texts as they are now, saved or not. DBML is those very texts, and so needs no server. */
export async function exportCode(
  workspace: Workspace,
  to: string,
  options: Readonly<Record<string, string>>,
  signal: AbortSignal,
): Promise<Code> {
  await whenState(workspace.store, ({ ready }) => ready);
  const files = workspace.sources().map(({ name, text }) => ({ name, content: text }));
  if (to === "dbml") return { files, diagnostics: [] };
  const positions = [...workspace.arrangement.stored.of(options.view || WHOLE_DIAGRAM)];
  return convert({ files, from: "dbml", to, options, positions }, signal);
}

const bytesOf = ({ content, encoding }: Code["files"][number]) =>
  encoding === "base64"
    ? Uint8Array.from(atob(content), (character) => character.charCodeAt(0))
    : new TextEncoder().encode(content);

/** One file goes by the project's name, and several go as a zip archive. */
export async function downloadCode(projectName: string, { files }: Code): Promise<void> {
  const [first] = files;
  if (first && files.length === 1)
    return download(fileName(projectName, /\.\w+$/.exec(first.name)?.[0] ?? ""), new Blob([bytesOf(first)]));
  const { zipSync } = await import("fflate");
  const archive = zipSync(Object.fromEntries(files.map((file) => [pathInArchive(file.name), bytesOf(file)])));
  download(fileName(projectName, ".zip"), new Blob([new Uint8Array(archive)]));
}
