import { randomUUID } from "node:crypto";
import { chmod, mkdir, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import type { OutputFile } from "@/lib/formats/format";
import { InputError } from "@/lib/schema/diagnostics";
import { withFileErrors } from "./file-error";
import { printDiagnostics, type Terminal } from "./terminal";

type Destination = { kind: "stdout" } | { kind: "file" | "zip" | "folder"; path: string };

const statIfThere = (path: string) => stat(path).catch(() => undefined);

/** A path that does not exist yet is a file if it has an extension, and otherwise a folder. */
export async function chooseDestination(path: string | undefined): Promise<Destination> {
  if (path === undefined || path === "-" || path === "/dev/stdout") return { kind: "stdout" };
  const isFolder = (await statIfThere(path))?.isDirectory() ?? (/[\\/]$/.test(path) || !extname(path));
  return { kind: isFolder ? "folder" : /\.zip$/i.test(path) ? "zip" : "file", path };
}

export async function writeOutput(
  files: readonly OutputFile[],
  destination: Destination,
  terminal: Terminal,
): Promise<void> {
  const { stdout } = terminal;
  if (destination.kind === "folder")
    return writeWhole(files.map(({ name, content }) => ({ name: join(destination.path, name), content })));
  if (destination.kind === "zip") {
    const { zipOf } = await import("@/lib/formats/output-zip");
    return writeWhole([{ name: destination.path, content: zipOf(files) }]);
  }
  if (files.length > 1) {
    const advice = `The result is ${files.length} files. Give a folder or a .zip for them with -o.`;
    if (destination.kind === "file" || files.some(({ content }) => typeof content !== "string"))
      throw new InputError("several-files", advice);
    stdout.write(files.map(({ name, content }) => `==> ${name} <==\n${String(content)}`).join("\n"));
    return printDiagnostics(terminal, [{ severity: "info", code: "several-files", message: advice }]);
  }
  const content = files[0]?.content ?? "";
  if (destination.kind !== "stdout") return writeWhole([{ name: destination.path, content }]);
  if (typeof content !== "string" && stdout.isTTY)
    throw new InputError("binary-output", "The result is not text. Give a file with -o, or redirect it.");
  stdout.write(content);
}

/** Each file is written beside its place first, and none is moved there until all are complete. */
export async function writeWhole(
  files: readonly {
    readonly name: string;
    readonly content: OutputFile["content"] | AsyncIterable<string>;
  }[],
): Promise<void> {
  const drafts: { draft: string; path: string }[] = [];
  try {
    for (const { name, content } of files)
      await withFileErrors("write", name, async () => {
        const existing = await statIfThere(name);
        // A device or a named pipe must be written to, not replaced.
        if (existing && !existing.isFile()) return writeFile(name, content);
        const path = existing ? await realpath(name) : name;
        const draft = join(dirname(path), `.crowfoot-${randomUUID()}`);
        await mkdir(dirname(path), { recursive: true });
        drafts.push({ draft, path });
        await writeFile(draft, content);
        if (existing) await chmod(draft, existing.mode);
      });
    for (const { draft, path } of drafts) await withFileErrors("write", path, () => rename(draft, path));
  } catch (error) {
    await Promise.allSettled(drafts.map(({ draft }) => rm(draft)));
    throw error;
  }
}
