import { InputError } from "@/lib/schema/diagnostics";
import type { InputFile, SourceFile } from "../format";
import { nulError, refuseKnownBinary } from "./binary";
import { declaredEncoding, loadDecoder, wideEncoding } from "./encodings";

export interface DecodedFile extends SourceFile {
  /** Some bytes are not valid in this encoding, and stand in the text as U+FFFD. */
  readonly invalidIn?: string;
}

const REPLACEMENT = "\uFFFD";
const EXAMPLES = "such as windows-1252, windows-1251 or shift_jis";

/**
 * A file that is Unicode is read as that, whatever it declares: editors convert a file and leave its
 * `SET client_encoding` alone. Any other is read in `encoding`, or else in the one that it declares.
 */
export async function decodeFile({ name, bytes }: InputFile, encoding?: string): Promise<DecodedFile> {
  refuseKnownBinary(name, bytes);
  const { text, invalidIn } = await decodeBytes(bytes, encoding);
  const clean = withoutEndMarks(text)
    // Files that were joined with `cat` have a mark at the start of each.
    .replace(/^\uFEFF+/gm, "")
    .replace(/\r\r\n|\r\n?/g, "\n");
  const zero = clean.indexOf("\0");
  if (zero >= 0) throw nulError(clean, { file: name, ...placeAt(clean, zero) });
  return { name, text: clean, ...(invalidIn && { invalidIn }) };
}

async function decodeBytes(bytes: Uint8Array, given?: string): Promise<{ text: string; invalidIn?: string }> {
  if (given && !(await loadDecoder(given)))
    throw new InputError("unknown-encoding", `There is no encoding "${given}". Use a name ${EXAMPLES}.`);
  const decodeAs = async (encoding: string | undefined) => {
    const text = encoding && (await loadDecoder(encoding))?.(bytes);
    return text ? { text, ...(text.includes(REPLACEMENT) && { invalidIn: encoding }) } : undefined;
  };

  const wide = await decodeAs(wideEncoding(bytes));
  if (wide) return { text: wide.text };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes) };
  } catch {
    const text = new TextDecoder().decode(bytes);
    return (await decodeAs(given || declaredEncoding(text))) ?? { text, invalidIn: "UTF-8" };
  }
}

/** DOS ends a file with Ctrl-Z, and some programs pad one with zeros. */
function withoutEndMarks(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

function placeAt(text: string, offset: number): { line: number; column: number } {
  const before = text.slice(0, offset);
  return { line: before.split("\n").length, column: offset - before.lastIndexOf("\n") };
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
    { file: file.name, ...placeAt(file.text, Math.max(0, offset)) },
  );
}
