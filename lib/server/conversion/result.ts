import { extname } from "node:path/posix";
import type { Conversion } from "@/lib/formats/convert";
import type { Format } from "@/lib/formats/format";
import { bytesOf, zipOf } from "@/lib/formats/output-zip";
import type { ConvertReply } from "@/lib/project/api-types";

/** A reply's body, made on the worker thread because it may be large. */
export interface Result {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly mediaType: string;
  /** Present for a download. */
  readonly extension?: string;
  readonly diagnostics: number;
}

export function asJson({ files, positions, ...conversion }: Conversion): Result {
  const reply: ConvertReply = {
    ...conversion,
    ...(positions && { positions: [...positions] }),
    files: files.map(({ name, content }) =>
      typeof content === "string"
        ? { name, content }
        : { name, content: Buffer.from(content).toString("base64"), encoding: "base64" },
    ),
  };
  const bytes = new TextEncoder().encode(JSON.stringify(reply));
  return { bytes, mediaType: "application/json", diagnostics: conversion.diagnostics.length };
}

export function asDownload(
  { files, diagnostics: { length: diagnostics } }: Conversion,
  format: Format,
): Result {
  const [file] = files;
  if (!file || files.length > 1)
    return { bytes: zipOf(files), mediaType: "application/zip", extension: ".zip", diagnostics };
  const needsCharset = typeof file.content === "string" && !format.mediaType.includes("charset");
  return {
    bytes: bytesOf(file),
    mediaType: needsCharset ? `${format.mediaType}; charset=utf-8` : format.mediaType,
    extension: format.extensions.find((known) => known === extname(file.name)) ?? format.extensions[0] ?? "",
    diagnostics,
  };
}
