/** Tells which ORM an application uses. Formats share extensions, and most files of code hold no model. */
import { isInputError, type Diagnostic } from "@/lib/schema/diagnostics";
import type { Format, SourceFile } from "../format";
import { mixedFormats, type Reading } from "./choose-files";
import { codeWithinLimits, definesTables, isBesideTheApplication, isCode } from "./code-files";
import { decodeFile, type DecodedFile } from "./decode";
import { isSql } from "./detect";
import { inNaturalOrder } from "./file-order";
import { commonFolder, hasExtension, isDocument } from "./folder";
import { loadFiles, type PackedFile } from "./unpack";

interface Choice {
  /** Present where the code is what is read. */
  readonly application?: Reading;
  /** What is said of the code where it is not. */
  readonly passedOver?: (read: Format) => Diagnostic[];
}

/** Structs with `db:` tags are found beside any ORM, for the rows of its raw queries. */
const lateness = ({ id }: Format) => (id === "go-db" ? 1 : 0);

const holdsModels = ({ extensions, detect }: Format, { name, text }: SourceFile) =>
  hasExtension(name, extensions) && Boolean(detect?.(text));

/** Gives nothing for a file that is not text and shows no model: a video has the extension `.ts` too. */
async function decodeCode({ name, load }: PackedFile, formats: readonly Format[], encoding?: string) {
  const bytes = load();
  try {
    return await decodeFile({ name, bytes }, encoding);
  } catch (error) {
    if (!isInputError(error) || error.code === "unknown-encoding") throw error;
    const text = new TextDecoder().decode(bytes);
    if (formats.some((format) => holdsModels(format, { name, text }))) throw error;
    return undefined;
  }
}

export async function showsOrm(code: readonly PackedFile[], formats: readonly Format[]): Promise<boolean> {
  for (const packed of code) {
    const file = await decodeCode(packed, formats);
    if (file && formats.some((format) => holdsModels(format, file))) return true;
  }
  return false;
}

export const holdsSchema = (scripts: readonly PackedFile[], root: string) =>
  scripts
    .filter(({ name }) => !isBesideTheApplication(name.slice(root.length)))
    .some((script) => loadFiles([script]).some(({ name, bytes }) => definesTables(name, bytes)));

/** Scripts and DBML come first, since they say exactly what the database is. Of several ORMs, the one with most code. */
export async function chooseApplication(
  { files, code }: { files: readonly PackedFile[]; code: readonly PackedFile[] },
  formats: readonly Format[],
  encoding?: string,
): Promise<Choice> {
  const scripts = files.filter(({ name }) => !isDocument(name));
  const decoded: DecodedFile[] = [];
  for (const packed of inNaturalOrder(codeWithinLimits(code, scripts.length > 0))) {
    const file = await decodeCode(packed, formats, encoding);
    if (file) decoded.push(file);
  }
  const lengthOf = (models: readonly SourceFile[]) => models.reduce((sum, { text }) => sum + text.length, 0);
  const isNamed = formats.length === 1;
  const found = formats
    .filter(({ extensions }) => extensions.some(isCode))
    .map((format) => ({ format, models: decoded.filter((file) => holdsModels(format, file)) }))
    .filter(({ models }) => models.length > 0 || (isNamed && decoded.length > 0))
    .sort((a, b) => lateness(a.format) - lateness(b.format) || lengthOf(b.models) - lengthOf(a.models));
  const passedOver = (read: Format) =>
    found.flatMap(({ format, models }) => (format === read ? [] : mixedFormats(read, format, models)));

  const format = found[0]?.format;
  if (!format || holdsSchema(scripts, commonFolder([...scripts, ...code]))) return { passedOver };
  const scriptFormat = formats.find((it) => hasExtension(scripts[0]?.name ?? "", it.extensions));
  return {
    application: {
      format,
      files: decoded.filter(({ name }) => hasExtension(name, format.extensions)),
      diagnostics: [
        ...passedOver(format),
        ...(scripts.length > 0 ? [mixedFormats(format, scriptFormat ?? formats.find(isSql)!, scripts)] : []),
      ],
    },
  };
}
