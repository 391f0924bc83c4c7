/** From what a person dropped or picked to the files worth sending. */
import { isBesideTheApplication, isCode, isVendored, refuseEntryCount } from "@/lib/formats/input/code-files";
import { databaseAsScript } from "@/lib/formats/input/database-file";
import { isPassedOver, selectSourceFiles } from "@/lib/formats/input/folder";
import { TOO_LARGE_ADVICE } from "@/lib/formats/input/size-advice";
import { MAX_UPLOAD_BYTES } from "@/lib/schema/limits";

export interface ChosenFile {
  /** A relative path with forward slashes. */
  readonly name: string;
  readonly content: Blob;
}

export function pickedFiles(list: FileList | null): ChosenFile[] {
  return Array.from(list ?? [], (file) => ({ name: file.webkitRelativePath || file.name, content: file }));
}

/** A drop's items can be reached only while its event is being handled, so this takes them at once. */
export async function droppedFiles(transfer: DataTransfer): Promise<ChosenFile[]> {
  const entries = Array.from(transfer.items, (item) => item.webkitGetAsEntry()).filter((it) => it !== null);
  if (!entries.some((entry) => entry.isDirectory)) return pickedFiles(transfer.files);
  const walk = { entries: 0 };
  return (await Promise.all(entries.map((entry) => filesUnder(entry, walk)))).flat();
}

async function filesUnder(entry: FileSystemEntry, walk: { entries: number }): Promise<ChosenFile[]> {
  if (entry.isFile) {
    const content = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ name: entry.fullPath.replace(/^\//, ""), content }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const entries: FileSystemEntry[] = [];
  // A folder's entries come a hundred at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) break;
    refuseEntryCount((walk.entries += batch.length));
    entries.push(...batch);
  }
  const isNeeded = ({ name, fullPath, isFile }: FileSystemEntry) =>
    !isPassedOver(name) &&
    !isVendored(name, (beside) => entries.some((it) => it.name === beside)) &&
    !(isFile && isCode(name) && isBesideTheApplication(fullPath.replace(/^\/[^/]*\//, "")));
  return (await Promise.all(entries.filter(isNeeded).map((it) => filesUnder(it, walk)))).flat();
}

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  const [size, unit] = bytes < 2 ** 20 ? [bytes / 1024, "kB"] : [bytes / 2 ** 20, "MB"];
  return `${(Math.ceil(size * 10) / 10).toLocaleString("en")} ${unit}`;
}

export const totalBytes = (files: readonly ChosenFile[]) =>
  files.reduce((sum, { content }) => sum + content.size, 0);

/** Throws when nothing, or too much, is left. Down migrations go along, for the server to name. */
export function filesToSend(all: readonly ChosenFile[], extensions: readonly string[]): ChosenFile[] {
  const { files, leftOut } = selectSourceFiles(all, extensions);
  const sent = [...files, ...leftOut];
  if (sent.length === 0)
    throw new Error(
      "None of these files holds SQL, DBML, an ORM’s models or another schema format. Choose others, or one file by itself.",
    );
  return withinLimit(sent);
}

export function withinLimit(files: ChosenFile[]): ChosenFile[] {
  const bytes = totalBytes(files);
  if (bytes > MAX_UPLOAD_BYTES)
    throw new Error(
      `This is ${formatBytes(bytes)}, and the limit is ${formatBytes(MAX_UPLOAD_BYTES)}. ${TOO_LARGE_ADVICE}`,
    );
  return files;
}

/** Of a SQLite database, only the schema leaves the browser, so its size does not matter. */
export async function withoutDatabaseRows(
  files: readonly ChosenFile[],
  extensions: readonly string[],
): Promise<readonly ChosenFile[]> {
  const script = await databaseAsScript(
    files.map(({ name, content }) => ({
      name,
      size: content.size,
      read: async (offset, length) =>
        new Uint8Array(await bytesOf(name, content.slice(offset, offset + length))),
    })),
    extensions,
  );
  return script ? [{ name: script.name, content: new Blob([new Uint8Array(script.bytes)]) }] : files;
}

/** An upload of a file that changed on disk fails as if the network had, so it is read first. */
export async function inMemory({ name, content }: ChosenFile): Promise<ChosenFile> {
  return { name, content: new Blob([await bytesOf(name, content)]) };
}

async function bytesOf(name: string, content: Blob): Promise<ArrayBuffer> {
  try {
    return await content.arrayBuffer();
  } catch {
    throw new Error(`${name} cannot be read. It may have changed or moved since: choose it again.`);
  }
}
