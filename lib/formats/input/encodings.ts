/** PostgreSQL's and MySQL's names for encodings, where iconv-lite has none or means another. */
const DATABASE_NAMES = new Map([
  // Files that are called Latin-1 mostly hold Windows' quotes and dashes where it has control codes.
  ["latin1", "windows-1252"],
  ["iso88591", "windows-1252"],
  ["latin7", "iso-8859-13"],
  ["win", "windows-1251"],
  ["win866", "cp866"],
  ["koi8", "koi8-r"],
  ["uhc", "cp949"],
  ["euccn", "gbk"],
  ["ujis", "euc-jp"],
  ["eucjpms", "euc-jp"],
  ["macce", "maccenteuro"],
  ["utf8", "utf-8"],
  ["utf8mb3", "utf-8"],
  ["utf8mb4", "utf-8"],
  ["unicode", "utf-8"],
]);

/** iconv-lite also knows these, which are not character sets. */
const NOT_ENCODINGS = /^(?:hex|base64|binary)$/;

const DECLARATION =
  /^[ \t]*(?:SET\s+(?:SESSION\s+)?(?:client_encoding\s*(?:=|TO\b)|NAMES\b)|\\encoding\b|\/\*!\d+ SET NAMES|<\?xml\s[^>]{0,200}?encoding\s*=)\s*['"]?([\w-]+)/im;

const DECLARED_WITHIN_BYTES = 2 ** 20;
const SWITCH = " SET character_set_client";

export type Decode = (bytes: Uint8Array) => string;

export const decodeUtf8: Decode = (bytes) => new TextDecoder().decode(bytes);

/** Undefined for an unknown name. iconv-lite loads on demand, since most files are UTF-8. */
export async function loadDecoder(name: string): Promise<Decode | undefined> {
  const { default: iconv } = await import("iconv-lite");
  const key = name.toLowerCase().replace(/[^a-z0-9]/g, "");
  const encoding = DATABASE_NAMES.get(key) ?? key;
  if (NOT_ENCODINGS.test(key) || key in Object.prototype || !iconv.encodingExists(encoding)) return undefined;
  return encoding === "utf-8" ? decodeUtf8 : (bytes) => iconv.decode(bytes, encoding);
}

/** The encoding that a script or XML file names for itself. */
export function declaredEncoding(bytes: Buffer): string | undefined {
  return DECLARATION.exec(bytes.toString("latin1", 0, DECLARED_WITHIN_BYTES))?.[1];
}

/** Whatever character set mysqldump is asked for, it switches to UTF-8 for most definitions, and then back. */
export function decodeDump(bytes: Buffer, decode: Decode): string {
  if (decode === decodeUtf8) return decode(bytes);
  const parts: string[] = [];
  let done = 0;
  for (let start = bytes.indexOf(SWITCH), end; start >= 0; start = end) {
    end = bytes.indexOf(SWITCH, start + 1);
    const section = bytes.subarray(start + SWITCH.length, Math.max(0, end));
    if (
      !/^ *= *utf8/.test(section.toString("latin1", 0, 40)) ||
      section.every((byte) => byte < 128) ||
      !isUtf8(section)
    )
      continue;
    parts.push(decode(bytes.subarray(done, start)), decodeUtf8(bytes.subarray(start, end)));
    done = end;
  }
  return [...parts, decode(bytes.subarray(done))].join("");
}

/** UTF-16 or UTF-32, by its byte-order mark or else by where the zero bytes of its ASCII letters fall. */
export function wideEncoding(bytes: Uint8Array): string | undefined {
  const startsWith = (...mark: number[]) => mark.every((byte, at) => bytes[at] === byte);
  if (startsWith(0xff, 0xfe, 0, 0)) return "utf-32le";
  if (startsWith(0, 0, 0xfe, 0xff)) return "utf-32be";
  if (startsWith(0xff, 0xfe)) return "utf-16le";
  if (startsWith(0xfe, 0xff)) return "utf-16be";

  let end = Math.min(bytes.length, 16_384);
  // Zeros that pad the end of a file say nothing about its text.
  while (bytes[end - 1] === 0) end--;
  // Nor do those in a dump's binary values.
  if (/\b(?:create table|insert into) /i.test(String.fromCharCode(...bytes.subarray(0, end))))
    return undefined;
  const units = end >> 2;
  const zeros = (offset: number) => {
    let count = 0;
    for (let unit = 0; unit < units; unit++) if (bytes[unit * 4 + offset] === 0) count++;
    return count / units;
  };
  if (zeros(3) === 1 && zeros(2) > 0.9 && zeros(0) < 0.5) return "utf-32le";
  if (zeros(0) === 1 && zeros(1) > 0.9 && zeros(3) < 0.5) return "utf-32be";

  // Many CJK characters have a zero byte too, but spaces and line ends are always on the same side of it.
  let [little, big] = [0, 0];
  for (let at = 0; at < units * 4; at += 2) {
    if (bytes[at + 1] === 0 && isSpace(bytes[at])) little++;
    if (bytes[at] === 0 && isSpace(bytes[at + 1])) big++;
  }
  if (Math.max(little, big) < Math.max(2, units / 200)) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

const isSpace = (byte: number | undefined) =>
  byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;

const CHECKED_AT_ONCE = 1 << 20;

/** Node's own is not in a browser, where a relations file is decoded. Pieces spare it a copy of the whole text. */
export function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += CHECKED_AT_ONCE)
      decoder.decode(bytes.subarray(at, at + CHECKED_AT_ONCE), { stream: true });
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}
