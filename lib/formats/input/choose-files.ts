/** Which of a folder's files are read together, and what is said of the others. */
import { counted, InputError, type Diagnostic } from "@/lib/schema/diagnostics";
import { ENGINE_IDS, type EngineId } from "@/lib/schema/model";
import type { Format } from "../format";
import type { DecodedFile } from "./decode";
import { isSql, whatIsRead } from "./detect";
import { engineOfName } from "./dialects/engine-names";
import { chooseVariant } from "./engine-variants";
import { hasExtension, listNames, selectSourceFiles, withoutGzip } from "./folder";

interface Named {
  readonly name: string;
}

/** Files that are known to be in one format. */
export interface Reading {
  readonly format: Format;
  readonly files: readonly DecodedFile[];
  readonly diagnostics: readonly Diagnostic[];
}

export const extensionsOf = (formats: readonly Format[]) => formats.flatMap(({ extensions }) => extensions);

export const noSchemaFile = () =>
  new InputError("empty-source", `There is no file here that holds a schema. ${whatIsRead()}`);

/** A folder that holds several formats is read in the one that most of its files have. All SQL counts as one. */
export function chooseFiles<File extends Named>(
  all: readonly File[],
  formats: readonly Format[],
): { files: File[]; diagnostics: Diagnostic[]; engine?: EngineId } {
  if (all.length === 1) return { files: [...all], diagnostics: [] };
  const { files, leftOut } = selectSourceFiles(all, extensionsOf(formats));
  const [most, ...others] = [...formats.filter((it) => !isSql(it)).map((it) => [it]), formats.filter(isSql)]
    .map((kind) => {
      const isOfKind = ({ name }: Named) => hasExtension(withoutGzip(name), extensionsOf(kind));
      return { format: kind[0]!, files: files.filter(isOfKind) };
    })
    .filter((kind) => kind.files.length > 0)
    // Of the formats that share an extension, the first stands for all.
    .filter((kind, at, kinds) => !kinds.slice(0, at).some(({ files }) => files.includes(kind.files[0]!)))
    .sort((a, b) => b.files.length - a.files.length);
  if (!most) throw noSchemaFile();

  const diagnostics = others.map(({ format, files }) => mixedFormats(most.format, format, files));
  if (!isSql(most.format)) return { files: most.files, diagnostics };

  const wanted = formats.length === 1 ? formats[0]!.id : undefined;
  const variant = chooseVariant([...most.files, ...leftOut], ENGINE_IDS, wanted);
  if (variant.passedOver.length > 0) diagnostics.push(variantNote(variant));
  // Again, since one engine's baseline replaces none of another's migrations.
  const selected = selectSourceFiles(variant.files, extensionsOf(formats));
  if (selected.leftOut.length > 0)
    diagnostics.unshift({
      severity: "info",
      code: "migrations-left-out",
      message: `Left out ${counted(selected.leftOut.length, "file")} that a new database would not run: ${listNames(selected.leftOut)}.`,
    });
  return { files: selected.files, diagnostics, engine: engineOfName(variant.taken ?? "") };
}

export function mixedFormats(read: Format, other: Format, passedOver: readonly Named[]): Diagnostic {
  const nameOf = (format: Format) => (isSql(format) ? "SQL" : format.label);
  return {
    severity: "warning",
    code: "mixed-formats",
    message: `Read the ${nameOf(read)} files and passed over ${listNames(passedOver)}. To read ${nameOf(other)} instead, name ${isSql(other) ? "its dialect (such as " : "that format ("}--from ${other.id}).`,
  };
}

function variantNote({ taken, passedOver, others }: ReturnType<typeof chooseVariant>): Diagnostic {
  const choices = new Intl.ListFormat("en", { type: "disjunction" }).format(others);
  const advice = others.length > 0 ? ` To read another engine's, name its format (--from ${choices}).` : "";
  return {
    severity: "warning",
    code: "several-engines",
    message: `There are files for several engines here. Read those ${taken ? `that name "${taken}"` : "that name none"}, and passed over ${listNames(passedOver)}.${advice}`,
  };
}
