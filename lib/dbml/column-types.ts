import { Cursor } from "./syntax/cursor";
import { parseType } from "./syntax/members";
import type { Name, TypeNode } from "./syntax/tree";

const sqlName = ({ text, quoted }: Pick<Name, "text" | "quoted">) =>
  quoted ? `"${text.replaceAll('"', '""')}"` : text;

/** Quotes that DBML does not need, around a word in mixed case, can only be meant for SQL. */
const isMixedCaseWord = (text: string) =>
  /^[a-z_]\w*$/i.test(text) && /[a-z]/.test(text) && /[A-Z]/.test(text);

/** A type's spelling in SQL. The quotes in `"double precision"` are DBML's, and go unless `keepQuotes` is set. */
export function typeSpelling({ path, suffix }: TypeNode, keepQuotes = false): string {
  const last = path.parts.at(-1)!;
  if (path.parts.length === 1)
    return (keepQuotes || isMixedCaseWord(last.text) ? sqlName(last) : last.text) + suffix;
  // Other tools write `shop."status[]"`, with the suffix inside the quotes.
  const [, word, inner = ""] = /^(\w+)([([].*[)\]])$/.exec(last.text) ?? [];
  const name = word ? word + inner : sqlName(last);
  return [...path.parts.slice(0, -1).map(sqlName), name].join(".") + suffix;
}

/** The spelling that DBML text stands for, if the text is a type and nothing else. */
export function readTypeSpelling(text: string, keepQuotes = false): string | undefined {
  const cursor = new Cursor(text);
  const type = cursor.atName() ? parseType(cursor) : undefined;
  return type && cursor.at("end") && cursor.problems.length === 0
    ? typeSpelling(type, keepQuotes)
    : undefined;
}
