import { Zip, ZipDeflate } from "fflate";
import { InputError } from "@/lib/schema/diagnostics";
import type { SampleFile } from "./files";

/** The zip format's first version counts bytes in 32 bits. */
const MAX_BYTES = 2 ** 32 - 1;
/** In local time, as a zip keeps it, so that the same rows give the same bytes everywhere. */
const FIXED_DATE = new Date(2000, 0, 1, 12);

export function* zipChunks(files: readonly SampleFile[]): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  let size = 0;
  for (const file of files) {
    const entry = Object.assign(new ZipDeflate(file.name, { level: 3 }), { mtime: FIXED_DATE });
    zip.add(entry);
    for (const chunk of file.chunks()) {
      const bytes = encoder.encode(chunk);
      if ((size += bytes.length) > MAX_BYTES)
        throw new InputError(
          "too-large",
          "The rows are more than the 4 GB that a zip holds. Write them to a folder.",
        );
      entry.push(bytes);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
