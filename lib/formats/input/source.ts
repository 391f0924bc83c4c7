/** The one way from files as they were saved to a schema. */
import { counted, InputError, type Diagnostic } from "@/lib/schema/diagnostics";
import { MAX_UPLOAD_BYTES } from "@/lib/schema/limits";
import type { Format, InputFile, ReadResult } from "../format";
import { findFormat, FORMATS } from "../registry";
import { READ_FROM_ARCHIVE, safePaths } from "./archive-names";
import { isZip } from "./binary";
import { decodeFile, refuseUndecodedText, type DecodedFile } from "./decode";
import { detectFormat, refuseMarkup, whatIsRead } from "./detect";
import { withoutDownSections } from "./down-sections";
import { hasExtension, selectSourceFiles } from "./folder";
import { withPlainSpaces } from "./pasted-spaces";

export interface SourceRequest {
  readonly files: readonly InputFile[];
  /** A format's id. Without it, the format is detected. */
  readonly from?: string;
  /** The encoding of the files that are not Unicode. */
  readonly encoding?: string;
}

interface Source {
  readonly format: Format;
  readonly files: readonly DecodedFile[];
  readonly diagnostics: readonly Diagnostic[];
}

export function refuseOversize(bytes: number): void {
  if (bytes > MAX_UPLOAD_BYTES)
    throw new InputError(
      "too-large",
      `The source is larger than ${MAX_UPLOAD_BYTES / 2 ** 20} MB. Leave out the data, as "pg_dump --schema-only" does.`,
    );
}

export function readableFormats(from: string | undefined): Format[] {
  return from ? [findFormat(from, "read")] : FORMATS.filter((format) => format.loadReader);
}

export async function prepareSource({ files, from, encoding }: SourceRequest): Promise<Source> {
  const formats = readableFormats(from);
  const archived = files.length === 1 && (await archivedSource(files[0]!));
  if (archived) return archived;
  const chosen = chooseFiles(files, formats);
  refuseOversize(chosen.files.reduce((sum, file) => sum + file.bytes.length, 0));

  const decoded = [];
  for (const file of chosen.files) decoded.push(await decodeFile(file, encoding));
  decoded.forEach(refuseMarkup);
  const longest = decoded.reduce((a, b) => (b.text.length > a.text.length ? b : a));
  const format = from ? formats[0]! : detectFormat(longest);
  return {
    format,
    files: format.extensions.includes(".sql")
      ? decoded.map((file) => ({ ...file, text: withPlainSpaces(withoutDownSections(file.text)) }))
      : decoded,
    diagnostics: chosen.diagnostics,
  };
}

export async function readSource({ format, files }: Source): Promise<ReadResult> {
  const read = await format.loadReader!();
  const { schema, diagnostics } = await read(files.map(({ name, text }) => ({ name, text })));
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  refuseUndecodedText(files, () => JSON.stringify([schema, errors]));
  return { schema, diagnostics };
}

/** The present DBML files of a project's archive, or nothing for any other file. */
async function archivedSource({ bytes }: InputFile): Promise<Source | undefined> {
  const archive = isZip(bytes) && (await (await import("./archive")).Archive.open(bytes));
  if (!archive) return undefined;
  const files = await archive.files();
  if (files.length === 0) throw new InputError("empty-source", "This archive holds no DBML file.");
  const paths = safePaths(files.map(({ name }) => name));
  const message =
    "This is a project's archive, of which only the present DBML files are read. " +
    "To import its layout, comments and versions too, drop it on the dashboard.";
  return {
    format: findFormat("dbml", "read"),
    files: files.map(({ text }, at) => ({ name: paths[at]!, text })),
    diagnostics: [{ severity: "info", code: READ_FROM_ARCHIVE, message }],
  };
}

/** A folder that holds several formats is read in the one that most of its files have. */
function chooseFiles(all: readonly InputFile[], formats: readonly Format[]) {
  const [most, ...others] = formats
    .map((format) => ({ format, ...selectSourceFiles(all, format.extensions) }))
    .sort((a, b) => b.files.length - a.files.length);
  if (!most?.files.length)
    throw new InputError("empty-source", `There is no file here that holds a schema. ${whatIsRead()}`);

  const diagnostics: Diagnostic[] = [];
  if (most.leftOut.length > 0)
    diagnostics.push({
      severity: "info",
      code: "migrations-left-out",
      message: `Left out ${counted(most.leftOut.length, "file")} that a new database would not run: ${listNames(most.leftOut)}.`,
    });
  for (const { format, files } of all.length > 1 ? others : []) {
    const unread = files.filter(({ name }) => !hasExtension(name, most.format.extensions));
    if (unread.length > 0)
      diagnostics.push({
        severity: "warning",
        code: "mixed-formats",
        message: `Read the ${most.format.label} files and passed over ${listNames(unread)}. To read ${format.label} instead, name that format (--from ${format.id}).`,
      });
  }
  return { files: most.files, diagnostics };
}

function listNames(files: readonly InputFile[]): string {
  const shown = files.slice(0, 5).map(({ name }) => name);
  return shown.join(", ") + (files.length > shown.length ? ` and ${files.length - shown.length} more` : "");
}
