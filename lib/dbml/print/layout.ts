import type { CustomSettings } from "@/lib/schema/model";
import { alwaysQuoted, quoteString } from "./quote";

export type Entries = readonly (string | false | undefined)[];

export const INDENT = "  ";

const present = (entries: Entries) => entries.filter((entry) => typeof entry === "string" && entry !== "");

/** Wraps DBML in a directive comment. A backslash keeps text inside it from ending the comment. */
export function directive(text: string): string {
  return `/*@ ${text.replaceAll("*/", "*\\/")} */`;
}

/** `key: value`, if there is a value. */
export function setting<Value>(
  key: string,
  value: Value | undefined,
  print: (value: Value) => string,
): string | undefined {
  return value === undefined ? undefined : `${key}: ${print(value)}`;
}

/** The brackets and the directive that end a line. Inside a directive, which cannot nest, the brackets hold both. */
export function ending(plain: Entries, extra: Entries = [], hidden = false): string {
  const inBrackets = present(hidden ? [...plain, ...extra] : plain);
  const inDirective = hidden ? [] : present(extra);
  const brackets = inBrackets.length > 0 ? ` [${inBrackets.join(", ")}]` : "";
  return inDirective.length > 0 ? `${brackets} ${directive(inDirective.join(", "))}` : brackets;
}

/** `indent` is that of the head. A line's own line breaks are left alone, since they may be inside a string. */
export function braces(head: string, lines: Entries, indent = ""): string {
  const body = present(lines).map((line) => `${indent}${INDENT}${line}\n`);
  return `${head} {\n${body.join("")}${indent}}`;
}

/** A top-level body whose paragraphs stand a blank line apart. */
export function paragraphs(head: string, groups: readonly Entries[]): string {
  const texts = groups.map((lines) =>
    present(lines)
      .map((line) => `${INDENT}${line}\n`)
      .join(""),
  );
  return `${head} {\n${present(texts).join("\n")}}`;
}

/** A section of a top-level body, or nothing if it has no lines. */
export function section(head: string, lines: readonly string[]): string | undefined {
  return lines.length > 0 ? braces(head, lines, INDENT) : undefined;
}

/** Other tools keep settings in a plain object, and fail on these. */
const INHERITED_KEYS = ["constructor", "__proto__"];

/** A key that is `reserved`, or is not a word, goes in quotes, and so in a directive. */
export function customSettings(settings: CustomSettings | undefined, reserved: readonly string[]) {
  const [plain, quoted]: [string[], string[]] = [[], []];
  if (!settings) return { plain, quoted };
  const taken = new Set([...reserved, ...INHERITED_KEYS]);
  for (const [key, value] of Object.entries(settings)) {
    if (/^[a-z_]\w*$/i.test(key) && !taken.has(key.toLowerCase()))
      plain.push(`${key}: ${quoteString(value)}`);
    else quoted.push(`${alwaysQuoted(key)}: ${quoteString(value)}`);
    taken.add(key.toLowerCase());
  }
  return { plain, quoted };
}
