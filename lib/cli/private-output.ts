import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { mkdir, open, realpath, rename, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "@/lib/schema/diagnostics";
import { withFileErrors } from "./file-error";
import type { Terminal } from "./terminal";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/**
 * Writes a stream that holds secrets, no faster than it is taken. A file appears whole or not at all, and only
 * its owner can read it. The stream is started once there is somewhere to put it.
 */
export async function writePrivately(
  path: string,
  start: () => AsyncIterable<Uint8Array>,
  { stdout }: Terminal,
): Promise<void> {
  const writing = <Result>(work: () => Promise<Result>) => withFileErrors("write", path, work);
  if (path === "-" || path === "/dev/stdout") {
    if (stdout.isTTY)
      throw new InputError("binary-output", "A backup is not text. Name a file, or redirect it.");
    for await (const chunk of start()) {
      await writing(
        () =>
          new Promise<void>((done, fail) => stdout.write(chunk, (error) => (error ? fail(error) : done()))),
      );
    }
    return;
  }

  // Only the writing is wrapped, since the stream's own failures are not the file's.
  async function fill(name: string, flags: "w" | "wx"): Promise<void> {
    const file = await writing(() => open(name, flags, 0o600));
    try {
      for await (const chunk of start()) await writing(() => file.writeFile(chunk));
      if (flags === "wx") await writing(() => file.sync());
    } finally {
      await file.close();
    }
  }

  const existing = await stat(path).catch(() => undefined);
  // A device or a named pipe must be written to, not replaced.
  if (existing && !existing.isFile()) return fill(path, "w");
  const place = existing ? await realpath(path) : path;
  await writing(() => mkdir(dirname(place), { recursive: true }));
  const draft = join(dirname(place), `.crowfoot-${randomUUID()}`);
  const abandon = (signal: NodeJS.Signals) => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, abandon);
  try {
    await fill(draft, "wx");
    await writing(() => rename(draft, place));
  } finally {
    for (const signal of SIGNALS) process.off(signal, abandon);
    rmSync(draft, { force: true });
  }
}
