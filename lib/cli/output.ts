import { stat } from "node:fs/promises";
import { extname, join } from "node:path";
import type { OutputFile } from "@/lib/formats/format";
import { InputError } from "@/lib/schema/diagnostics";
import { writeStreams } from "./streamed-output";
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

/** None of the files is in its place until all are complete. */
export function writeWhole(
  files: readonly {
    readonly name: string;
    readonly content: OutputFile["content"] | AsyncIterable<string>;
  }[],
): Promise<void> {
  return writeStreams(
    files.map(({ name, content }) => ({
      name,
      chunks: () => (typeof content === "string" || content instanceof Uint8Array ? [content] : content),
    })),
  );
}
