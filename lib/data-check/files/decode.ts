/** A file's text, piece by piece. */
import { describeBinary, isZip } from "@/lib/formats/input/binary";
import { decodeUtf8, isUtf8, loadDecoder, wideEncoding, type Decode } from "@/lib/formats/input/encodings";
import { InputError } from "@/lib/schema/diagnostics";

export interface TextPiece {
  readonly text: string;
  /** Some of its bytes are not valid, and stand in the text as U+FFFD. */
  readonly isDamaged: boolean;
}

const HEAD_BYTES = 16_384;
const LONGEST_WORD_BYTES = 1 << 24;
const SAVE_AS_TEXT = "Save each sheet as CSV or TSV, and check those.";

export const unreadable = (message: string, row?: number) =>
  new InputError("unreadable-file", message, { line: row });

export async function legacyDecoder(encoding: string | undefined): Promise<Decode | undefined> {
  const decode = encoding ? await loadDecoder(encoding) : undefined;
  if (decode || !encoding) return decode;
  const message = `There is no encoding "${encoding}". Use a name such as windows-1252, macintosh or shift_jis.`;
  throw new InputError("unknown-encoding", message);
}

function refuseBinary(head: Uint8Array): void {
  if (isZip(head)) throw unreadable(`This file is a workbook or a zip archive. ${SAVE_AS_TEXT}`);
  if ([0xd0, 0xcf, 0x11, 0xe0].every((byte, at) => head[at] === byte))
    throw unreadable(`This file is an Excel workbook. ${SAVE_AS_TEXT}`);
  const kind = describeBinary(head);
  if (kind) throw unreadable(`This file is ${kind}. Only plain CSV and TSV files are checked.`);
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** How many of the bytes make whole characters. In a code page, no byte below "0" is part of a longer one. */
function wholeLength(bytes: Uint8Array, wide: string | undefined): number {
  if (!wide) return bytes.findLastIndex((byte) => byte < 0x30) + 1;
  if (wide.startsWith("utf-32")) return bytes.length & ~3;
  const end = bytes.length & ~1;
  const endsInHalfAPair = (bytes[end - (wide === "utf-16le" ? 1 : 2)]! & 0xfc) === 0xd8;
  return endsInHalfAPair ? end - 2 : end;
}

/** A file whose first letters beyond ASCII are UTF-8 is read as that, even where an `encoding` is given. */
export async function* decodePieces(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
): AsyncGenerator<TextPiece> {
  let legacy = await legacyDecoder(encoding);
  let wide: string | undefined;
  let decode: Decode | undefined;
  let rest: Uint8Array = new Uint8Array();

  async function start(): Promise<Decode> {
    refuseBinary(rest);
    wide = wideEncoding(rest);
    return wide ? (await loadDecoder(wide))! : decodeUtf8;
  }

  function take(length: number): TextPiece {
    const bytes = rest.subarray(0, length);
    rest = rest.subarray(length);
    if (legacy && !wide && bytes.some((byte) => byte > 127)) {
      if (!isUtf8(bytes)) decode = legacy;
      legacy = undefined;
    }
    const text = decode!(bytes);
    return { text, isDamaged: text.includes("\uFFFD") && !wide && !isUtf8(bytes) };
  }

  for await (const chunk of chunks) {
    rest = joined(rest, chunk);
    if (!decode && rest.length < HEAD_BYTES) continue;
    decode ??= await start();
    if (rest.length > LONGEST_WORD_BYTES + chunk.length) throw unreadable("This file has no rows of text.");
    yield take(wholeLength(rest, wide));
  }
  decode ??= await start();
  // Old programs pad a file's end.
  while (!wide && (rest.at(-1) === 0 || rest.at(-1) === 0x1a)) rest = rest.subarray(0, -1);
  yield take(rest.length);
}
