import { InputError } from "@/lib/schema/diagnostics";
import { withFileErrors } from "./file-error";
import { printChunk, writeStreams } from "./streamed-output";
import type { Terminal } from "./terminal";

/**
 * Writes a stream that holds secrets, no faster than it is taken. A file appears whole or not at all, and only
 * its owner can read it. The stream is started once there is somewhere to put it.
 */
export async function writePrivately(
  path: string,
  start: () => AsyncIterable<Uint8Array>,
  terminal: Terminal,
): Promise<void> {
  if (path !== "-" && path !== "/dev/stdout")
    return writeStreams([{ name: path, chunks: start }], { isPrivate: true });
  if (terminal.stdout.isTTY)
    throw new InputError("binary-output", "A backup is not text. Name a file, or redirect it.");
  for await (const chunk of start()) await withFileErrors("write", path, () => printChunk(terminal, chunk));
}
