/** PGlite's files on disk. */
import { existsSync, fsyncSync } from "node:fs";
import { open, readdir, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";

/** The part of Emscripten's file system for Node that PGlite's types leave out. */
interface NodeFileSystem {
  NODEFS: { stream_ops: { fsync?: (stream: { nfd?: number; node: { isFolder: boolean } }) => number } };
}

const IO_ERROR = 29;

async function flushFiles(folder: string): Promise<void> {
  const entries = await readdir(folder, { withFileTypes: true });
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) await flushFiles(path);
    else await open(path, "r+").then((file) => file.sync().finally(() => file.close()));
  }
}

/** The cluster is made beside its place and then moved there, so a half-made one is never opened. */
export async function createCluster(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  await rm(draft, { recursive: true, force: true });
  await (await PGlite.create(draft)).close();
  await flushFiles(draft);
  await rename(draft, folder);
}

/** Opens the cluster, making it if need be, in such a way that a commit is on the disk when it returns. */
export async function openCluster(folder: string): Promise<PGlite> {
  if (!existsSync(folder)) await createCluster(folder);
  // `-F` turns fsync off, and Emscripten's fdatasync does nothing.
  const startParams = [
    ...PGlite.defaultStartParams.filter((flag) => flag !== "-F"),
    "-c",
    "wal_sync_method=fsync",
  ];
  const database = await PGlite.create(folder, { startParams });
  // Emscripten passes fsync on only to a file system that has one, and its own for Node has none.
  (database.Module as unknown as NodeFileSystem).NODEFS.stream_ops.fsync = ({ nfd, node }) => {
    try {
      if (nfd !== undefined) fsyncSync(nfd);
      return 0;
    } catch {
      // Some systems cannot flush a folder.
      return node.isFolder ? 0 : IO_ERROR;
    }
  };
  return database;
}
