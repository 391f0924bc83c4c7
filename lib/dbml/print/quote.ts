import type { ColumnType } from "@/lib/schema/column-type";
import type { ColumnDefault } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import { readTypeSpelling } from "../column-types";
import { endsAtNextNote } from "../syntax/headers";
import { dedent } from "../syntax/strings";

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\\": "\\\\",
};
const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

const unicodeEscape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Escapes what an editor would change or hide, other than the characters in `spared`. */
function escape(text: string, spared = ""): string {
  return text.replace(/[\\\p{Cc}\p{Cs}\u2028\u2029\uFEFF]/gu, (char) =>
    spared.includes(char) ? char : (SHORT_ESCAPES[char] ?? unicodeEscape(char)),
  );
}

/** Other tools read a name one UTF-16 unit at a time, so a letter of two units needs quotes. */
export function isBareName(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{M}\d_]*$/u.test(name) && !/[\uD800-\uDFFF]/.test(name);
}

export const alwaysQuoted = (name: string) => `"${escape(name).replaceAll('"', '\\"')}"`;

/** A name, in double quotes only if it needs them. */
export function quoteName(name: string): string {
  return isBareName(name) && name.toLowerCase() !== "as" ? name : alwaysQuoted(name);
}

export function quoteQualified({ schema, name }: QualifiedName): string {
  return schema === undefined ? quoteName(name) : `${quoteName(schema)}.${quoteName(name)}`;
}

/** One name, or several in parentheses. */
export function quoteNames(names: readonly string[]): string {
  return names.length === 1 ? quoteName(names[0]!) : `(${names.map(quoteName).join(", ")})`;
}

/** A string on one line. */
export function quoteString(text: string): string {
  return `'${escape(text).replaceAll("'", "\\'")}'`;
}

/** SQL in a setting. It is full of single quotes, so it takes double ones where that spares escapes. */
export function quoteSql(sql: string): string {
  return sql.includes("'") && !sql.includes('"') ? alwaysQuoted(sql) : quoteString(sql);
}

/** A note that reads back the same. `indent` is that of the line on which it starts. */
export function quoteNote(text: string, indent = ""): string {
  const isVerbatim = dedent(text) !== text;
  const [head, rest] = isVerbatim ? [unicodeEscape(text), text.slice(1)] : ["", text];
  if (!rest.includes("\n") || endsAtNextNote(text)) return `'${head}${quoteString(rest).slice(1)}`;
  const content = escape(rest, "\n\t").replace(/'(?=''|'?$)/g, "\\'");
  if (isVerbatim) return `'''${head}${content}'''`;
  const lines = content.split("\n").map((line) => line && `${indent}  ${line}`);
  return `'''\n${lines.join("\n")}${text.endsWith("\n") ? indent : ""}'''`;
}

/**
 * The value of a field, on lines of its own. Unlike a note, it reads back with its indentation, so this is for text
 * to which that makes no difference, such as YAML. YAML takes no tabs.
 */
export function quoteBlock(text: string): string {
  const content = escape(dedent(text).trimEnd(), "\n").replace(/'(?='')/g, "\\'");
  const lines = content.split("\n").map((line) => line && `    ${line}`);
  return `'''\n${lines.join("\n")}\n  '''`;
}

/** Whether plain DBML can write the value. One that it cannot needs a directive. */
export function isPlainValue({ kind, value }: ColumnDefault): boolean {
  if (kind === "number") return NUMBER.test(value);
  return kind !== "expression" || !/[`\r]|\*\/|\p{Cs}/u.test(value);
}

export function quoteValue(literal: ColumnDefault): string {
  const { kind, value } = literal;
  if (kind === "string") return quoteString(value);
  if (!isPlainValue(literal)) return `${kind === "number" ? kind : "sql"} ${quoteString(value)}`;
  return kind === "expression" ? `\`${value}\`` : value;
}

const WORD = String.raw`[A-Za-z_]\w*`;
const PART = String.raw`(?:${WORD}|"[^"\\\p{C}]+")`;
const ARGUMENT = String.raw`(?:-?\d+|${WORD}|'[^'\\\p{C}]*')`;
const PLAIN_TYPE = new RegExp(
  String.raw`^${PART}(?:\.${PART})?(?:\(${ARGUMENT}(?:, ?${ARGUMENT})*\))?(?:\[\d*\])*$`,
  "u",
);

/** `keepsQuotes` says that the column needs `quoted_type`, because the quotes are SQL's. */
export function quoteType({ spelling }: Pick<ColumnType, "spelling">): {
  text: string;
  keepsQuotes: boolean;
} {
  if (/^[a-z]\w*(?:\(\d+\))?$/i.test(spelling) || isBareName(spelling))
    return { text: spelling, keepsQuotes: false };
  const keepsQuotes = PLAIN_TYPE.test(spelling)
    ? [false, true].find((keep) => readTypeSpelling(spelling, keep) === spelling)
    : undefined;
  return {
    text: keepsQuotes === undefined ? alwaysQuoted(spelling) : spelling,
    keepsQuotes: keepsQuotes ?? false,
  };
}
