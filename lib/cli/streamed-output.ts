/** Output that is made while it is written, and no faster than it is taken. */
import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { chmod, mkdir, open, realpath, rename, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { withFileErrors } from "./file-error";
import type { Terminal } from "./terminal";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

type Chunk = string | Uint8Array;

interface StreamedFile {
  readonly name: string;
  /** Called once there is somewhere to put them. */
  chunks(): Iterable<Chunk> | AsyncIterable<Chunk>;
}

export const printChunk = ({ stdout }: Terminal, chunk: Chunk) =>
  new Promise<void>((done, fail) => stdout.write(chunk, (error) => (error ? fail(error) : done())));

/** Stops quietly when a reader such as `head` has seen enough. */
export async function printStream(chunks: Iterable<Chunk>, terminal: Terminal): Promise<void> {
  try {
    for (const chunk of chunks) await printChunk(terminal, chunk);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}

/** Only the writing is wrapped, since the stream's own failures are not the file's. */
async function fill(
  path: string,
  source: StreamedFile,
  flags: "w" | "wx",
  isPrivate: boolean,
): Promise<void> {
  const writing = <Result>(work: () => Promise<Result>) => withFileErrors("write", source.name, work);
  const file = await writing(() => open(path, flags, isPrivate ? 0o600 : undefined));
  try {
    for await (const chunk of source.chunks()) await writing(() => file.writeFile(chunk));
    if (flags === "wx" && isPrivate) await writing(() => file.sync());
  } finally {
    await file.close();
  }
}

/**
 * Each file is written beside its place, and none is moved there until all are complete. One that `isPrivate` is for
 * its owner alone, and is flushed to the disk first.
 */
export async function writeStreams(
  files: readonly StreamedFile[],
  { isPrivate = false } = {},
): Promise<void> {
  const drafts: { draft: string; place: string }[] = [];
  const removeDrafts = () => drafts.forEach(({ draft }) => rmSync(draft, { force: true }));
  const abandon = (signal: NodeJS.Signals) => {
    removeDrafts();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, abandon);
  try {
    for (const file of files) {
      const existing = await stat(file.name).catch(() => undefined);
      // A device or a named pipe must be written to, not replaced.
      if (existing && !existing.isFile()) {
        await fill(file.name, file, "w", isPrivate);
        continue;
      }
      const place = existing ? await realpath(file.name) : file.name;
      await withFileErrors("write", file.name, () => mkdir(dirname(place), { recursive: true }));
      const draft = join(dirname(place), `.crowfoot-${randomUUID()}`);
      drafts.push({ draft, place });
      await fill(draft, file, "wx", isPrivate);
      if (existing && !isPrivate) await withFileErrors("write", file.name, () => chmod(draft, existing.mode));
    }
    for (const { draft, place } of drafts) await withFileErrors("write", place, () => rename(draft, place));
  } finally {
    for (const signal of SIGNALS) process.off(signal, abandon);
    removeDrafts();
  }
}
