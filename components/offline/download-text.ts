import { fileName } from "@/components/dialogs/export/file-name";
import type { SourceFile } from "@/lib/formats/format";
import { download } from "@/lib/workspace/download";

/** File by file, since the code that makes a zip archive may be out of reach. */
export function downloadText(projectName: string, files: readonly SourceFile[]): void {
  for (const { name, text } of files)
    download(files.length === 1 ? fileName(projectName, ".dbml") : name, new Blob([text]));
}
