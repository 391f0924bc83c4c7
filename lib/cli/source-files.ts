import { createReadStream, existsSync, readFileSync } from "node:fs";
import { open, readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { RandomAccessFile } from "@/lib/engines/sqlite/file/random-access";
import type { Format, InputFile } from "@/lib/formats/format";
import { showsOrm } from "@/lib/formats/input/application";
import { isZip } from "@/lib/formats/input/binary";
import { extensionsOf } from "@/lib/formats/input/choose-files";
import {
  codeWithinLimits,
  definesTables,
  isCode,
  isVendored,
  refuseEntryCount,
} from "@/lib/formats/input/code-files";
import { databaseAsScript, mayBeDatabase } from "@/lib/formats/input/database-file";
import { inNaturalOrder } from "@/lib/formats/input/file-order";
import {
  hasExtension,
  isDocument,
  isPassedOver,
  isSidecar,
  isYaml,
  selectSourceFiles,
  takeSidecar,
  withCompanions,
  withoutGzip,
} from "@/lib/formats/input/folder";
import { readableFormats } from "@/lib/formats/input/source";
import { held, refuseOversize } from "@/lib/formats/input/unpack";
import { withFileErrors } from "./file-error";
import type { Terminal } from "./terminal";
import { prismaSiblings, usedFiles } from "./used-files";

interface Reading {
  readonly from?: string;
  readonly encoding?: string;
}

interface Loaded {
  readonly folder: string;
  readonly files: InputFile[];
  readonly isPicked?: boolean;
}

/** How much has been read so far. */
interface Size {
  bytes: number;
}

/** The files of a SOURCE argument, each named by its path from `folder`. */
export async function loadSourceFiles(source: string, reading: Reading, terminal: Terminal): Promise<Loaded> {
  const formats = readableFormats(reading.from);
  const size = { bytes: 0 };
  if (source === "-")
    return { folder: "", files: [{ name: "stdin", bytes: await readAll(terminal.stdin, size) }] };

  const found = await withFileErrors("read", source, () => stat(source));
  if (found.isDirectory()) return loadFolder(source, formats, size);
  // What is read from a pipe cannot be read again.
  const script = found.isFile() && (await databaseAsScript(await withLog(source), []));
  if (script) return { folder: dirname(source), files: [script] };

  const files = new Map([[source, await readWhole(source, size)]]);
  const known = new Set([resolve(source)]);
  const add = async (paths: readonly string[]) => {
    for (const path of paths) {
      if (known.has(resolve(path))) continue;
      known.add(resolve(path));
      files.set(path, await readWhole(path, size));
    }
  };
  await add(await prismaSiblings(source, files.get(source)!));
  // A Map's iterator also visits what is added meanwhile.
  for (const [path, bytes] of files) await add(await usedFiles(path, bytes, reading.encoding));
  // A zip file stands for a folder, which holds the files that diagnostics name.
  const folder = isZip(files.get(source)!) ? source : commonFolder([...files.keys()]);
  const named = [...files].map(([path, bytes]) => ({ name: nameIn(folder, path), bytes }));
  return { folder, files: named, isPicked: true };
}

const nameIn = (folder: string, path: string) => relative(folder, path).replaceAll(sep, "/");

async function loadFolder(folder: string, formats: readonly Format[], size: Size): Promise<Loaded> {
  const paths = await listFolder(folder, withCompanions(extensionsOf(formats)), {
    seen: new Set(),
    entries: 0,
  });
  const { sidecar, rest } = takeSidecar(
    await Promise.all(paths.map((path) => onDisk(path, nameIn(folder, path)))),
  );
  const files = await loadSchemaFiles(folder, rest, formats, size);
  if (sidecar && files.length > 0)
    files.push({ name: sidecar.name, bytes: await readWhole(join(folder, sidecar.name), size) });
  return { folder, files };
}

async function loadSchemaFiles(
  folder: string,
  all: readonly RandomAccessFile[],
  formats: readonly Format[],
  size: Size,
): Promise<InputFile[]> {
  const extensions = extensionsOf(formats);
  const { files: wanted, leftOut, code, documents } = selectSourceFiles(all, extensions);
  const hasScripts = wanted.some(({ name }) => !isDocument(name));
  const application = [];
  for (const { name } of codeWithinLimits(code, hasScripts)) {
    const path = join(folder, name);
    application.push({ name, bytes: await withFileErrors("read", path, async () => readFileSync(path)) });
  }
  const isNamed = formats.length === 1 && application.length > 0;
  if (!hasScripts && (isNamed || (await showsOrm(application.map(held), formats)))) return application;

  const script = await databaseAsScript(all, extensions);
  if (script) return [script];
  const files: InputFile[] = [];
  const load = async (chosen: readonly RandomAccessFile[]) => {
    for (const { name } of inNaturalOrder(chosen))
      files.push({ name, bytes: await readWhole(join(folder, name), size) });
  };
  await load([...wanted, ...leftOut]);
  if (!hasScripts) return files;
  if (!files.some(({ name, bytes }) => definesTables(name, bytes)))
    await load(documents.filter(({ name }) => isYaml(name)));
  return [...files, ...application];
}

/** A file and, if it has one, its write-ahead log, which lies beside the file that a link leads to. */
async function withLog(path: string): Promise<RandomAccessFile[]> {
  const file = await onDisk(path, basename(path));
  const log = `${await realpath(path).catch(() => path)}-wal`;
  return existsSync(log) ? [file, await onDisk(log, `${file.name}-wal`)] : [file];
}

async function onDisk(path: string, name: string): Promise<RandomAccessFile> {
  const { size } = await withFileErrors("read", path, () => stat(path));
  const read = async (offset: number, length: number) => {
    const file = await open(path);
    try {
      const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, offset);
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  };
  return { name, size, read: (offset, length) => withFileErrors("read", path, () => read(offset, length)) };
}

/** A file whose size is known is read into one buffer, with no pieces to join. */
export function readWhole(path: string, size: Size): Promise<Uint8Array> {
  return withFileErrors("read", path, async () => {
    const found = await stat(path);
    if (!found.isFile()) return readAll(createReadStream(path), size);
    refuseOversize((size.bytes += found.size));
    return readFile(path);
  });
}

async function readAll(stream: AsyncIterable<Uint8Array>, size: Size): Promise<Uint8Array> {
  const chunks = [];
  for await (const chunk of stream) {
    refuseOversize((size.bytes += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function listFolder(
  folder: string,
  extensions: readonly string[],
  walk: { readonly seen: Set<string>; entries: number },
): Promise<string[]> {
  const real = await realpath(folder);
  if (walk.seen.has(real)) return [];
  walk.seen.add(real);
  const entries = await withFileErrors("read", folder, () => readdir(folder, { withFileTypes: true }));
  refuseEntryCount((walk.entries += entries.length));
  const names = new Set(entries.map(({ name }) => name));
  const paths: string[] = [];
  for (const entry of entries) {
    if (isPassedOver(entry.name) || isVendored(entry.name, (name) => names.has(name))) continue;
    const path = join(folder, entry.name);
    const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
    if (target.isDirectory())
      for (const inside of await listFolder(path, extensions, walk)) paths.push(inside);
    // A link that leads nowhere, or a pipe, is no reason to refuse an application.
    else if (isCode(entry.name) && !target.isFile()) continue;
    else if (
      hasExtension(withoutGzip(entry.name), extensions) ||
      isSidecar(entry.name) ||
      mayBeDatabase(entry.name) ||
      names.has(`${entry.name}-wal`)
    )
      paths.push(path);
  }
  // This is how pg_dump's directory format looks, and decoding says what to do with it.
  const isArchive = paths.length === 0 && walk.seen.size === 1 && names.has("toc.dat");
  return isArchive ? [join(folder, "toc.dat")] : paths;
}

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0]!);
  while (paths.some((path) => relative(folder, path).startsWith(`..${sep}`))) folder = join(folder, "..");
  return folder;
}
