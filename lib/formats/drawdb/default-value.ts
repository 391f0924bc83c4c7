import { isNumeric, isTextual, labelOf, type TypeMeaning } from "@/lib/engines/types/meaning";
import type { ColumnDefault } from "@/lib/schema/model";

const KEYWORD = /^(?:current_(?:date|time|timestamp)|localtime(?:stamp)?)$/i;
const CALL = /^[a-z_][\w.]*\(.*\)$/is;

/** drawDB has one text box for a default. Its shape and the column's type tell what is meant. */
export function defaultIn(given: string, meaning: TypeMeaning): ColumnDefault | undefined {
  const value = given.trim();
  if (value === "") return undefined;
  if (/^null$/i.test(value)) return { kind: "null", value: "null" };
  if (/^(?:'(?:[^']|'')*'|"[^"]*")$/.test(value) && !(meaning.kind === "json" && value.startsWith('"')))
    return { kind: "string", value: labelOf(value) };
  if (KEYWORD.test(value) || CALL.test(value) || /^'.*'::[\w "[\]]+$/s.test(value))
    return { kind: "expression", value };
  if (isTextual(meaning) || meaning.kind === "json") return { kind: "string", value: given };
  if (/^(?:true|false)$/i.test(value)) return { kind: "boolean", value: value.toLowerCase() };
  if (/^-?\d+(?:\.\d+)?$/.test(value)) return { kind: "number", value };
  const isSql =
    isNumeric(meaning) ||
    /^(?:\(.*\)|sys(?:date|timestamp)|current_\w+ .*|now\(\).*|b'[01]+')$/is.test(value);
  return { kind: isSql ? "expression" : "string", value };
}
