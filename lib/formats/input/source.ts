/** The one way from files as they were saved to a schema. */
import { InputError, isInputError, type Diagnostic } from "@/lib/schema/diagnostics";
import type { Format, InputFile, ReadResult } from "../format";
import { findFormat, FORMATS } from "../registry";
import { chooseApplication, holdsSchema } from "./application";
import { READ_FROM_ARCHIVE, safePaths } from "./archive-names";
import { isZip } from "./binary";
import { chooseFiles, extensionsOf, noSchemaFile } from "./choose-files";
import { isCode, MAX_ENTRIES } from "./code-files";
import { decodeFile, decodeSource, refuseNul, refuseUndecodedText, type DecodedFile } from "./decode";
import { detectFormat, isSql, otherFormatError, refuseMarkup } from "./detect";
import { rankDialects } from "./dialects/rank";
import { readAsNamed, readInBestDialect } from "./dialects/trial";
import { chooseDocuments } from "./documents";
import { withoutDownSections } from "./down-sections";
import { withoutDumpMessages } from "./dump-messages";
import { commonFolder, isDocument, isYaml, selectSourceFiles, takeSidecar } from "./folder";
import { withPlainSpaces } from "./pasted-spaces";
import { listSourceFiles, loadFiles, withDatabaseAsScript, type PackedFile } from "./unpack";

export interface SourceRequest {
  readonly files: readonly InputFile[];
  /** A format's id. Without it, the format is detected. */
  readonly from?: string;
  /** The encoding of the files that are not Unicode. */
  readonly encoding?: string;
  /** The files are one that was named and those that it needs, so none is left out as a test. */
  readonly isPicked?: boolean;
}

interface Source {
  readonly format: Format;
  /** Dialects to try where the detected one leaves statements unread. */
  readonly rivals?: readonly Format[];
  /** The dialect that it seems to be in, where another was named. */
  readonly looksLike?: Format;
  readonly files: readonly DecodedFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** The `dbdense.yaml` that lies among the files. */
  readonly sidecar?: DecodedFile;
}

export function readableFormats(from: string | undefined): Format[] {
  return from ? [findFormat(from, "read")] : FORMATS.filter((format) => format.loadReader);
}

export async function prepareSource(request: SourceRequest): Promise<Source> {
  const { files, from, encoding } = request;
  const formats = readableFormats(from);
  const archived = files.length === 1 && (await archivedSource(files[0]!));
  if (archived) return archived;
  const { sidecar, rest } = takeSidecar(await listSourceFiles(files));
  const source = await chooseSource(rest, formats, request);
  return sidecar ? { ...source, sidecar: await decodeFile(loadFiles([sidecar])[0]!, encoding) } : source;
}

async function chooseSource(
  listed: readonly PackedFile[],
  formats: readonly Format[],
  { from, encoding, isPicked }: SourceRequest,
): Promise<Source> {
  const extensions = extensionsOf(formats);
  const selected =
    isPicked && listed.length > 1 && listed.every(({ name }) => isCode(name))
      ? { files: [], leftOut: [], code: listed, documents: [] }
      : selectSourceFiles(listed, extensions);
  const { application, passedOver } = await chooseApplication(selected, formats, encoding);
  if (application) return application;
  const candidates = await withDatabaseAsScript(listed, extensions);
  const documents =
    candidates === listed && (await chooseDocuments(documentsThatCount(selected), formats, encoding));
  if (documents) return documents;
  if (
    !from &&
    candidates === listed &&
    selected.documents.length > 1 &&
    selected.files.every(({ name }) => isDocument(name))
  )
    throw noSchemaFile();
  const chosen = chooseFiles(candidates, formats);

  const decoded = [];
  for (const file of loadFiles(chosen.files)) decoded.push(await decodeSource(file, encoding));
  const longest = decoded.reduce((a, b) => (b.text.length > a.text.length ? b : a));
  const kind = from ? formats[0]! : detectFormat(longest);
  if (kind.mediaType !== "application/xml") for (const file of decoded) refuseMarkup(file, kind);
  const diagnostics = [...chosen.diagnostics, ...(passedOver?.(kind) ?? [])];
  if (!isSql(kind)) {
    for (const file of decoded) refuseNul(file);
    return { format: kind, files: decoded, diagnostics };
  }

  const scripts = decoded.map((file) => ({
    ...file,
    text: withoutDownSections(withoutDumpMessages(file.text)),
  }));
  const ranking = rankDialects(scripts, chosen.engine);
  const likeliest = findFormat(ranking.likeliest, "read");
  const format = from ? kind : likeliest;
  return {
    format,
    rivals: from ? [] : ranking.rivals.map((engine) => findFormat(engine, "read")),
    ...(ranking.rulesOut(format.id) && { looksLike: likeliest }),
    files: scripts.map((file) => ({ ...file, text: withPlainSpaces(file.text, format.id) })),
    diagnostics,
  };
}

/** Beside SQL that makes no table, such as dbt's models, YAML still counts. */
function documentsThatCount({ files, documents }: Record<"files" | "documents", readonly PackedFile[]>) {
  const scripts = files.filter(({ name }) => !isDocument(name));
  if (scripts.length === 0) return documents;
  const yaml = documents.filter(({ name }) => isYaml(name));
  return yaml.length > 0 && !holdsSchema(scripts, commonFolder(scripts)) ? yaml : [];
}

/** Gives the format too, since reading may show another dialect to fit better. */
export async function readSource(source: Source): Promise<ReadResult & { format: Format }> {
  const files = source.files.map(({ name, text }) => ({ name, text }));
  const mistaken = () => (files.length === 1 ? otherFormatError(files[0]!, source.format) : undefined);
  const reading = source.looksLike
    ? readAsNamed(files, source.format, source.looksLike)
    : readInBestDialect(files, source.format, source.rivals ?? []);
  const result = await reading.catch((error: unknown) => {
    if (!isInputError(error)) throw error;
    // In a code page such as Shift JIS, the second byte of a letter may be a backslash or a bracket.
    const { file, line = 0 } = error.place;
    const faulty = source.files.filter(({ name }) => name === file);
    refuseUndecodedText(faulty, () => faulty[0]!.text.split("\n", line)[line - 1] ?? "");
    throw mistaken() ?? error;
  });
  const errors = result.diagnostics.filter(({ severity }) => severity === "error");
  const mistake = errors.length > 0 && result.schema.tables.length === 0 && mistaken();
  if (mistake) throw mistake;
  refuseUndecodedText(source.files, () => JSON.stringify([result.schema, errors]));
  return result;
}

/** The present DBML files of a project's archive, or nothing for any other file. */
async function archivedSource({ bytes }: InputFile): Promise<Source | undefined> {
  const archive = isZip(bytes) && (await (await import("./archive")).Archive.open(bytes, MAX_ENTRIES));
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
