/** Mermaid long took no space, comma or quote in a type, so each tool has its own way to spell them. */
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";

const LONGEST_TYPE = 200;

const RESPELLINGS: readonly ((type: string) => string)[] = [
  (type) => type,
  (type) => type.replace(/^(?:list|array|set)[~<](.+)[~>]$/i, "$1[]"),
  (type) => type.replace(/^(.*[^_])(?:_array|__)$/i, "$1[]"),
  // varchar_255_ and numeric_10_2_ from tbls, timestamp-with-time-zone from dbterd, and varchar255 from people.
  (type) =>
    type
      .replace(
        /[_-](\d+)(?:[_-]{1,2}(\d+))?(?:_|$)/,
        (_, a: string, b?: string) => `(${b ? `${a},${b}` : a})`,
      )
      .replace(/^(n?(?:var)?char)(\d\d+)$/i, "$1($2)")
      .replace(/__$/, "[]")
      .replace(/[_-]+/g, " ")
      .replace(/\)(?=\w)/, ") ")
      .trim(),
];

/** The type that the text stands for, if some engine or language has it. */
export function knownType(text: string): ColumnType | undefined {
  if (text.length > LONGEST_TYPE)
    return /^(?:enum|set)\('.*'\)$/i.test(text) ? parseColumnType(text) : undefined;
  for (const respell of RESPELLINGS) {
    const type = parseColumnType(respell(text).replace(/\((\d+)[_.-](\d+)\)/, "($1,$2)"));
    const isWhole = /^[\w ]+(?:\([^()]*\))?[\w ]*(?:\[\d*\])*$/.test(type.spelling);
    if (isWhole && meaningOf({ ...type, dimensions: 0 }, undefined).kind !== "unknown") return type;
  }
  return undefined;
}

/** The values of `enum__a___b__`, as tbls writes MySQL's `enum('a','b')`, or of `enum` with a list for its comment. */
export function inlineValues(type: string, comment: string): string[] | undefined {
  if (/^enum__.+__$/.test(type)) return type.slice(6, -2).split("___");
  const values = comment.split(/[,|/]/).map((it) => it.trim());
  const value = comment.includes("|") ? /^[\p{L}\p{N}_ -]+$/u : /^[\p{L}\p{N}_-]+$/u;
  const isList = values.length > 1 && values.every((it) => value.test(it));
  return /^enum$/i.test(type) && isList ? values : undefined;
}
