import type { ConvertReply } from "@/lib/project/api-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { convert } from "@/lib/workspace/api";
import { download } from "@/lib/workspace/download";
import { whenState } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import { nameOfPart, tablesOf, type ExportScope } from "./export-scope";
import { fileName, pathInArchive } from "./file-name";

export type Code = Pick<ConvertReply, "files" | "diagnostics"> & Partial<Pick<ConvertReply, "summary">>;

/** From the texts as they are now, saved or not. The whole as DBML is those very texts, and needs no server. */
export async function exportCode(
  workspace: Workspace,
  to: string,
  options: Readonly<Record<string, string>>,
  scope: ExportScope,
  signal: AbortSignal,
): Promise<Code> {
  await whenState(workspace.store, ({ ready }) => ready);
  const files = workspace.sources().map(({ name, text }) => ({ name, content: text }));
  if (scope.part !== "whole") await workspace.settled();
  const tables = tablesOf(workspace.state, scope);
  if (to === "dbml" && !tables) return { files, diagnostics: [] };
  // A view brings its sticky notes too, and has positions of its own unless neighbours join it.
  const view = scope.part.startsWith("view:") ? nameOfPart(scope.part) : undefined;
  const positions = [
    ...workspace.arrangement.stored.of(view && !scope.withNeighbours ? view : WHOLE_DIAGRAM),
  ];
  return convert({ files, from: "dbml", to, options, tables, view, positions }, signal);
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
