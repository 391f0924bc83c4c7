import { InputError } from "@/lib/schema/diagnostics";
import { SourceText } from "@/lib/structured/source-text";
import type { InputFile, SourceFile } from "../format";
import { nulError, refuseKnownBinary } from "./binary";
import { declaredEncoding, decodeDump, decodeUtf8, isUtf8, loadDecoder, wideEncoding } from "./encodings";

export interface DecodedFile extends SourceFile {
  /** Some bytes are not valid in this encoding, and stand in the text as U+FFFD. */
  readonly invalidIn?: string;
}

const REPLACEMENT = "\uFFFD";
const LINE_END = /\r\r\n|\r\n?/g;
const [CR, LF] = [13, 10];
const EXAMPLES = "such as windows-1252, windows-1251 or shift_jis";

/**
 * A file that is Unicode is read as that, whatever it declares: editors convert a file and leave its
 * `SET client_encoding` alone. Any other is read in `encoding`, or else in the one that it declares.
 */
export async function decodeFile(file: InputFile, encoding?: string): Promise<DecodedFile> {
  const decoded = await decodeSource(file, encoding);
  refuseNul(decoded);
  return decoded;
}

export function refuseNul({ name, text }: SourceFile, zero = text.indexOf("\0")): void {
  if (zero >= 0) throw nulError(text, new SourceText({ name, text }).placeAt(zero));
}

/** The same for a file that may be a dump, in whose rows a NUL may stand. */
export async function decodeSource({ name, bytes }: InputFile, encoding?: string): Promise<DecodedFile> {
  refuseKnownBinary(name, bytes);
  const { text, invalidIn } = await decodeBytes(bytes, encoding);
  // Files that were joined with `cat` have a mark at the start of each.
  const clean = withoutEndMarks(text).replace(/^\uFEFF+/gm, "");
  refuseNul({ name, text: clean }, nulOutsideRows(clean));
  return { name, text: clean, ...(invalidIn && { invalidIn }) };
}

/** With LF line ends. They are mended in the bytes where they can be, since a copy of the text may be twice the size. */
async function decodeBytes(saved: Uint8Array, given?: string): Promise<{ text: string; invalidIn?: string }> {
  if (given && !(await loadDecoder(given)))
    throw new InputError("unknown-encoding", `There is no encoding "${given}". Use a name ${EXAMPLES}.`);
  const wide = wideEncoding(saved);
  if (wide) return { text: (await loadDecoder(wide))!(saved).replace(LINE_END, "\n") };

  const bytes = withLineFeeds(saved);
  if (isUtf8(bytes)) return { text: decodeUtf8(bytes) };
  const encoding = given || declaredEncoding(bytes);
  const decode = encoding && (await loadDecoder(encoding));
  if (!decode) return { text: decodeUtf8(bytes), invalidIn: "UTF-8" };
  const text = decodeDump(bytes, decode).replace(LINE_END, "\n");
  return { text, ...(text.includes(REPLACEMENT) && { invalidIn: encoding }) };
}

function withLineFeeds(saved: Uint8Array): Buffer {
  const source = Buffer.from(saved.buffer, saved.byteOffset, saved.length);
  let at = source.indexOf(CR);
  if (at < 0) return source;
  const bytes = Buffer.from(source);
  let length = at;
  while (at < source.length) {
    const start = at + (source[at + 1] === LF ? 2 : source[at + 1] === CR && source[at + 2] === LF ? 3 : 1);
    at = source.indexOf(CR, start);
    if (at < 0) at = source.length;
    bytes[length++] = LF;
    bytes.copyWithin(length, start, at);
    length += at - start;
  }
  return bytes.subarray(0, length);
}

/** A dump's rows may hold raw binary values, and no reader looks into those. */
function nulOutsideRows(text: string): number {
  const starts = /^[ \t]*(?:(insert|replace|copy)|create|alter|comment|drop)\s/gim;
  let zero = text.indexOf("\0");
  for (let isRows = false; zero >= 0;) {
    const next = starts.exec(text);
    const end = next?.index ?? text.length;
    if (zero < end && !isRows) break;
    if (zero < end) zero = text.indexOf("\0", end);
    isRows = next?.[1] !== undefined;
  }
  return zero;
}

/** DOS ends a file with Ctrl-Z, and some programs pad one with zeros. */
function withoutEndMarks(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

/**
 * Throws if bytes that could not be decoded reach `result`. They are harmless where they stay behind, as in
 * comments and data rows; elsewhere a guess at the code page would change names and notes in silence.
 */
export function refuseUndecodedText(files: readonly DecodedFile[], result: () => string): void {
  const damaged = files.filter((file) => file.invalidIn);
  if (damaged.length === 0) return;
  const reached = result();
  const at = reached.indexOf(REPLACEMENT);
  if (at < 0) return;

  // The words before the first such character tell which of the source's it is.
  const before = /(?:\b\w[\w ]*)?$/.exec(reached.slice(Math.max(0, at - 30), at).replace(/\\./g, "\n"))![0];
  const word = new RegExp(before + /^[\w\uFFFD]+/.exec(reached.slice(at, at + 30))![0], "i");
  const file = damaged.find(({ text }) => word.test(text)) ?? damaged[0]!;
  const offset = file.text.indexOf(REPLACEMENT, Math.max(0, file.text.search(word)));
  const shown = word.exec(file.text)?.[0] ?? REPLACEMENT;
  throw new InputError(
    "ambiguous-encoding",
    `"${shown}" is not valid ${file.invalidIn}, and the file's encoding cannot be told. ` +
      `Save it as UTF-8, or give its encoding (--encoding on the command line), ${EXAMPLES}.`,
    new SourceText(file).placeAt(Math.max(0, offset)),
  );
}
