/** Reads only a font's table of characters, so that hundreds of installed fonts can be asked in a moment. */
import { type FileHandle, open } from "node:fs/promises";

type Coverage = (code: number) => boolean;

const LARGEST_TABLE = 16 * 1024 * 1024;

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read({
    buffer: Buffer.alloc(Math.min(length, LARGEST_TABLE)),
    position,
  });
  return buffer.subarray(0, bytesRead);
}

/** Subtable format 4: ranges of 16-bit characters, each with an offset or a list of glyphs. */
function segmentCoverage(table: Buffer): Coverage {
  const stride = table.readUInt16BE(6);
  return (code) => {
    for (let end = 14; end < 14 + stride; end += 2) {
      if (table.readUInt16BE(end) < code) continue;
      const first = table.readUInt16BE(end + 2 + stride);
      if (first > code) return false;
      const pointer = end + 2 + 3 * stride;
      const offset = table.readUInt16BE(pointer);
      if (offset > 0) return table.readUInt16BE(pointer + offset + 2 * (code - first)) > 0;
      return ((code + table.readUInt16BE(end + 2 + 2 * stride)) & 0xffff) > 0;
    }
    return false;
  };
}

/** Subtable format 12: sorted ranges of any characters. */
function groupCoverage(table: Buffer): Coverage {
  return (code) => {
    let [low, high] = [0, table.readUInt32BE(12)];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (code < table.readUInt32BE(16 + 12 * middle)) high = middle;
      else if (code > table.readUInt32BE(20 + 12 * middle)) low = middle + 1;
      else return true;
    }
    return false;
  };
}

async function readCoverage(file: FileHandle): Promise<Coverage | undefined> {
  const header = await readAt(file, 0, 16);
  // The faces of a collection share their characters, so the first speaks for all.
  const face = header.toString("latin1", 0, 4) === "ttcf" ? header.readUInt32BE(12) : 0;
  const count = (await readAt(file, face + 4, 2)).readUInt16BE(0);
  const directory = await readAt(file, face + 12, 16 * count);
  const records = new Map<string, Buffer>();
  for (let at = 0; at < directory.length; at += 16)
    records.set(directory.toString("latin1", at, at + 4), directory.subarray(at));
  const record = records.get("cmap");
  // resvg draws outlines only, not the pictures of a colour emoji font.
  const isDrawable =
    ["glyf", "CFF "].some((tag) => records.has(tag)) && !["sbix", "CBDT"].some((tag) => records.has(tag));
  if (!record || !isDrawable) return undefined;
  const cmap = await readAt(file, record.readUInt32BE(8), record.readUInt32BE(12));
  const subtables = Array.from({ length: cmap.readUInt16BE(2) }, (_, index) =>
    cmap.subarray(cmap.readUInt32BE(8 + 8 * index)),
  );
  const [groups, segments] = [12, 4].map((format) =>
    subtables.find((table) => table.readUInt16BE(0) === format),
  );
  return groups ? groupCoverage(groups) : segments && segmentCoverage(segments);
}

/** Those of the characters that the font can draw. A file that is damaged or cannot be read draws none. */
export async function coveredBy(path: string, characters: Iterable<string>): Promise<string[]> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const covers = await readCoverage(file);
    return [...characters].filter((character) => covers?.(character.codePointAt(0)!));
  } catch {
    return [];
  } finally {
    await file?.close();
  }
}
