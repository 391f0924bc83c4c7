/** Tells which of a folder's JSON, YAML and Markdown files hold its schema. Most such files hold none. */
import { isInputError } from "@/lib/schema/diagnostics";
import type { Format } from "../format";
import { mixedFormats, type Reading } from "./choose-files";
import { decodeFile, type DecodedFile } from "./decode";
import { likeliestFormat, SURE } from "./detect";
import { hasExtension, isDocument } from "./folder";
import { loadFiles, type PackedFile } from "./unpack";

/** A diagram in a README only illustrates what the other files say. */
const rankOf = ({ name }: DecodedFile, byContent: number) =>
  byContent < SURE ? 1 : hasExtension(name, [".md"]) ? 2 : 3;

/** Of several formats, the one that is surest and then has most text. Nothing where no format claims a file. */
export async function chooseDocuments(
  documents: readonly PackedFile[],
  formats: readonly Format[],
  encoding?: string,
): Promise<Reading | undefined> {
  const readers = formats.filter(({ extensions }) => extensions.some(isDocument));
  const claims = new Map<Format, { format: Format; files: DecodedFile[]; rank: number; length: number }>();
  const decoded: DecodedFile[] = [];
  for (const saved of loadFiles(documents)) {
    const file = await decodeFile(saved, encoding).catch((error: unknown) => {
      if (!isInputError(error) || error.code === "unknown-encoding") throw error;
      const text = new TextDecoder().decode(saved.bytes);
      if (likeliestFormat({ name: saved.name, text }, readers)?.byContent) throw error;
    });
    if (!file) continue;
    decoded.push(file);
    const fitting = readers.filter(({ extensions }) => hasExtension(file.name, extensions));
    const { format, byContent } = likeliestFormat(file, fitting) ?? {};
    if (!format || !byContent) continue;
    const claim = claims.get(format) ?? { format, files: [], rank: 0, length: 0 };
    claims.set(format, claim);
    claim.files.push(file);
    claim.rank = Math.max(claim.rank, rankOf(file, byContent));
    claim.length += file.text.length;
  }

  const [best, ...others] = [...claims.values()].sort((a, b) => b.rank - a.rank || b.length - a.length);
  if (!best) return undefined;
  const { format } = best;
  const own = new Set(best.files);
  const rivals = others.filter(({ rank }) => rank > 1);
  const theirs = new Set(rivals.flatMap(({ files, rank }) => (rank > 2 ? files : [])));
  return {
    format,
    files: decoded.filter((file) => own.has(file) || (!theirs.has(file) && format.needs?.(file))),
    diagnostics: rivals.map((other) => mixedFormats(format, other.format, other.files)),
  };
}
