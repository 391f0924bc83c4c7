import { createReadStream } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { dirname, join, relative, sep } from "node:path";
import type { InputFile } from "@/lib/formats/format";
import { decodeFile } from "@/lib/formats/input/decode";
import { inNaturalOrder } from "@/lib/formats/input/file-order";
import { hasExtension, isPassedOver } from "@/lib/formats/input/folder";
import { readableFormats, refuseOversize } from "@/lib/formats/input/source";
import { withFileErrors } from "./file-error";
import type { Terminal } from "./terminal";

interface Reading {
  readonly from?: string;
  readonly encoding?: string;
}

/** The files of a SOURCE argument, each named by its path from `folder`. */
export async function loadSourceFiles(
  source: string,
  reading: Reading,
  terminal: Terminal,
): Promise<{ folder: string; files: InputFile[] }> {
  const extensions = readableFormats(reading.from).flatMap((format) => format.extensions);
  const size = { bytes: 0 };
  if (source === "-")
    return { folder: "", files: [{ name: "stdin", bytes: await readAll(terminal.stdin, size) }] };

  const readFile = (path: string) =>
    withFileErrors("read", path, () => readAll(createReadStream(path), size));
  const found = new Map<string, Uint8Array>();
  let folder = source;
  if ((await withFileErrors("read", source, () => stat(source))).isDirectory()) {
    for (const path of await listFolder(source, extensions, new Set())) found.set(path, await readFile(path));
  } else {
    found.set(source, await readFile(source));
    // A Map's iterator also visits what is added meanwhile.
    for (const [path, bytes] of found)
      for (const used of await usedFiles(path, bytes, reading))
        if (![...found.keys()].some((known) => !relative(known, used))) found.set(used, await readFile(used));
    folder = commonFolder([...found.keys()]);
  }
  const files = [...found].map(([path, bytes]) => ({
    name: relative(folder, path).replaceAll(sep, "/"),
    bytes,
  }));
  return { folder, files: folder === source ? inNaturalOrder(files) : files };
}

async function readAll(stream: AsyncIterable<Uint8Array>, size: { bytes: number }): Promise<Uint8Array> {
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
  seen: Set<string>,
): Promise<string[]> {
  const real = await realpath(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  const entries = await withFileErrors("read", folder, () => readdir(folder, { withFileTypes: true }));
  const paths: string[] = [];
  for (const entry of entries.filter(({ name }) => !isPassedOver(name))) {
    const path = join(folder, entry.name);
    const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
    if (target.isDirectory()) paths.push(...(await listFolder(path, extensions, seen)));
    else if (hasExtension(entry.name, extensions)) paths.push(path);
  }
  // This is how pg_dump's directory format looks, and decoding says what to do with it.
  const isArchive = paths.length === 0 && seen.size === 1 && entries.some(({ name }) => name === "toc.dat");
  return isArchive ? [join(folder, "toc.dat")] : paths;
}

/** A file that is missing is left to the reader, which reports it at the line that names it. */
async function usedFiles(path: string, bytes: Uint8Array, { encoding }: Reading): Promise<string[]> {
  if (!hasExtension(path, [".dbml"])) return [];
  const { text } = await decodeFile({ name: path, bytes }, encoding);
  const paths = [];
  const { usedPaths } = await import("@/lib/formats/dbml-text");
  for (const target of usedPaths({ name: path, text })) {
    const name = hasExtension(target, [".dbml"]) ? target : `${target}.dbml`;
    const used = join(dirname(path), name.replaceAll("\\", "/"));
    if ((await stat(used).catch(() => undefined))?.isFile()) paths.push(used);
  }
  return paths;
}

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0]!);
  while (paths.some((path) => relative(folder, path).startsWith(`..${sep}`))) folder = join(folder, "..");
  return folder;
}
