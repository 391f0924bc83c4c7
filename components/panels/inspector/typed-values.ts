/** Defaults and index parts, as a person types them in one field. */
import type { ColumnDefault, IndexPart } from "@/lib/schema/model";

const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const QUOTED = /^'((?:[^']|'')*)'$/;
const LOOKS_LIKE_SQL = /^['"(]|\w\(|::|^(?:current_\w+|localtime(?:stamp)?|sys(?:date|timestamp))$/i;

/** Words are text, unless they look like SQL or stand in backticks. */
export function readDefault(typed: string): ColumnDefault | null {
  const text = typed.trim();
  const word = text.toLowerCase();
  const quoted = QUOTED.exec(text)?.[1]?.replaceAll("''", "'") ?? /^"([^"]*)"$/.exec(text)?.[1];
  if (text === "") return null;
  if (quoted !== undefined) return { kind: "string", value: quoted };
  if (NUMBER.test(text)) return { kind: "number", value: text };
  if (word === "null") return { kind: "null", value: word };
  if (word === "true" || word === "false") return { kind: "boolean", value: word };
  if (/^`[^]*`$/.test(text)) return { kind: "expression", value: text.slice(1, -1) };
  return { kind: LOOKS_LIKE_SQL.test(text) ? "expression" : "string", value: text };
}

export function showDefault(literal: ColumnDefault | undefined): string {
  if (!literal) return "";
  const { kind, value } = literal;
  if (kind === "string") return `'${value.replaceAll("'", "''")}'`;
  return kind === "expression" && readDefault(value)?.kind !== kind ? `\`${value}\`` : value;
}

const WORD = /^[\p{L}_][\p{L}\p{M}\d_]*$/u;

function showPart({ kind, value, descending }: IndexPart): string {
  const text = kind === "column" && !WORD.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
  return descending ? `${text} desc` : text;
}

export const showParts = (parts: readonly IndexPart[]) => parts.map(showPart).join(", ");

function splitAtCommas(text: string): string[] {
  const pieces = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/'[^']*'|"[^"]*"|[^]/g)) {
    depth += token === "(" || token === "[" ? 1 : token === ")" || token === "]" ? -1 : 0;
    if (token === "," && depth === 0) pieces.push("");
    else pieces[pieces.length - 1] += token;
  }
  return pieces.map((piece) => piece.trim()).filter(Boolean);
}

/** A part that `old` has keeps what the field does not show, such as its operator class. */
export function readParts(
  typed: string,
  columns: readonly string[],
  old: readonly IndexPart[] = [],
): IndexPart[] {
  return splitAtCommas(typed).map((piece) => {
    const [, text = piece, order] = (!columns.includes(piece) && /^([^]*?)\s+(asc|desc)$/i.exec(piece)) || [];
    const quoted = /^"((?:[^"]|"")*)"$/.exec(text)?.[1]?.replaceAll('""', '"');
    const value = quoted ?? text;
    const kind = quoted !== undefined || WORD.test(text) || columns.includes(text) ? "column" : "expression";
    const { descending: _, ...kept } =
      old.find((part) => part.value === value) ?? ({ kind, value } as IndexPart);
    return order?.toLowerCase() === "desc" ? { ...kept, descending: true } : kept;
  });
}
