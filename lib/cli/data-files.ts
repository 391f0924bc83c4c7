/** The files of rows that the arguments of `check-data` name. */
import { open, readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { isDataFileName, type DataFile } from "@/lib/data-check/request";
import { InputError } from "@/lib/schema/diagnostics";
import { withFileErrors } from "./file-error";

const CHUNK_BYTES = 1 << 16;

export const realPathIfThere = (path: string) => realpath(path).catch(() => undefined);

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  const file = await withFileErrors("read", path, () => open(path));
  try {
    for (;;) {
      const { buffer, bytesRead } = await withFileErrors("read", path, () =>
        file.read(new Uint8Array(CHUNK_BYTES)),
      );
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

async function filesAt(path: string, table: string | undefined, isInFolder = false): Promise<DataFile[]> {
  const found = await withFileErrors("read", path, () => stat(path));
  if (found.isFile()) return [{ name: path, table, size: found.size, open: () => chunksOf(path) }];
  if (isInFolder) return [];
  if (!found.isDirectory())
    throw new InputError(
      "cannot-read",
      `"${path}" is a pipe or a device, which cannot be read twice. Save it as a file.`,
    );
  const names = (await withFileErrors("read", path, () => readdir(path))).filter(isDataFileName).sort();
  const files: DataFile[] = [];
  for (const name of names) files.push(...(await filesAt(join(path, name), table, true)));
  if (files.length > 0) return files;
  throw new InputError("no-data-files", `The folder "${path}" has no .csv, .tsv, .tab or .txt file.`);
}

/** By real path, so that a file counts once, and `table=file` settles one that a folder has too. */
export async function dataFiles(args: readonly string[], model: string): Promise<Map<string, DataFile>> {
  const files = new Map<string, DataFile>();
  for (const arg of args) {
    const at = (await realPathIfThere(arg)) ? -1 : arg.indexOf("=");
    for (const file of await filesAt(arg.slice(at + 1), at > 0 ? arg.slice(0, at) : undefined)) {
      const path = (await realPathIfThere(file.name)) ?? file.name;
      const earlier = files.get(path)?.table;
      if (earlier !== undefined && (file.table ?? earlier) !== earlier)
        throw new InputError(
          "several-tables",
          `"${file.name}" is given for both "${earlier}" and "${file.table}".`,
        );
      if (earlier === undefined) files.set(path, file);
    }
  }
  // A model in TSV may lie among its tables.
  files.delete((await realPathIfThere(model)) ?? model);
  return files;
}
