import { InputError } from "@/lib/schema/diagnostics";
import type { Format, SourceFile } from "../format";
import { FORMATS } from "../registry";
import { isCode } from "./code-files";
import { hasExtension } from "./folder";
import { likenessOf } from "./looks-like";

/** Enough to settle a doubt, and too little to outweigh content that is clearly something else. */
const EXTENSION_WEIGHT = 0.55;
/** A score from which a format's own marks are there. */
export const SURE = 0.5;

const ANY_CONTENT = /\.(?:json|ya?ml|md)$/i;

export const isSql = ({ extensions }: Format) => extensions.includes(".sql");

export function whatIsRead(): string {
  const others = FORMATS.filter((it) => it.loadReader && !isSql(it) && !/^(?:dbml|mongodb)$/.test(it.id));
  const kinds = ["DBML (.dbml)", "SQL (.sql)", "SQLite databases", "MongoDB exports"];
  return `Crowfoot reads ${new Intl.ListFormat("en").format([...kinds, ...others.map(({ label }) => label)])}.`;
}

/** An extension such as `.ts` or `.json` says nothing of which format the file is in, if any. */
function isToldByExtension(name: string, format: Format): boolean {
  const claims = ({ extensions }: Format) => hasExtension(name, extensions);
  return claims(format) && !ANY_CONTENT.test(name) && !(isCode(name) && FORMATS.filter(claims).length > 1);
}

function refusal(code: string, file: SourceFile, otherwise: string): InputError {
  const { what, advice = whatIsRead() } = likenessOf(file) ?? {};
  const message = what ? `This file looks like ${what}, and cannot be read. ${advice}` : otherwise;
  return new InputError(code, message, { file: file.name });
}

/** A reader of text would report markup as a page of syntax errors. */
export function refuseMarkup(file: SourceFile, named?: Format): void {
  if (!/^<(?:\?xml|!doctype|html\b|Database\b)/i.test(file.text.slice(0, 2000).trimStart())) return;
  const isReadable = named && likeliestFormat({ ...file, name: "" })?.format.mediaType === "application/xml";
  throw (
    (isReadable && otherFormatError(file, named)) ||
    refusal("unreadable-format", file, `This file is XML, and cannot be read. ${whatIsRead()}`)
  );
}

/** The likeliest of these formats, by content and then by name. For SQL it is any of the dialects. */
export function likeliestFormat({ name, text }: SourceFile, formats = FORMATS) {
  return formats
    .filter(({ loadReader }) => loadReader)
    .map((format) => {
      const byContent = format.detect?.(text) ?? 0;
      const isNamedSo = byContent ? hasExtension(name, format.extensions) : isToldByExtension(name, format);
      return { format, byContent, score: byContent + (isNamedSo ? EXTENSION_WEIGHT : 0) };
    })
    .sort((a, b) => b.score - a.score)
    .find(({ score }) => score > 0);
}

export function detectFormat(file: SourceFile): Format {
  if (!/\S/.test(file.text)) throw new InputError("empty-source", "This file is empty.", { file: file.name });
  const best = likeliestFormat(file);
  if (best) return best.format;
  refuseMarkup(file);
  throw refusal(
    "undetected-format",
    file,
    `The format of this text cannot be told. ${whatIsRead()} If it is one of them, name it (--from on the command line).`,
  );
}

/** Why a file could not be read in the format that its name or the person gave, where it is plainly something else. */
export function otherFormatError(file: SourceFile, named: Format): InputError | undefined {
  if (named.detect?.(file.text)) return undefined;
  const best = likeliestFormat({ ...file, name: "" });
  const other = best && best.byContent >= SURE ? best.format : undefined;
  const { what, advice = "" } = other
    ? {
        what: isSql(other) ? "SQL" : other.label,
        advice: `Let the format be detected, or name it (--from ${other.id}).`,
      }
    : (likenessOf(file) ?? {});
  // That it is JSON or YAML is no news where that is what the format is written in.
  if (!what || (!other && /json|yaml|xml/.test(named.mediaType) && /^(?:JSON|YAML|XML)/.test(what)))
    return undefined;
  const message = `This file looks like ${what}, so it cannot be read as ${named.label}. ${advice}`;
  return new InputError("other-format", message.trimEnd(), { file: file.name });
}
