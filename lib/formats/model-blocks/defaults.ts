import { lex } from "@/lib/engines/sql/lexer";
import { lexisOf } from "@/lib/engines/sql/lexis";
import { isSelfContained } from "@/lib/engines/sql/tokens";
import { isNumeric, type TypeMeaning } from "@/lib/engines/types/meaning";
import type { ColumnDefault } from "@/lib/schema/model";
import { stringOf } from "./parse";

export const isExpression = (sql: string) =>
  sql !== "" && isSelfContained(lex(`${sql} ;`, lexisOf(undefined)));

/**
 * What `@default(…)` means. Quotes are optional on a word and allowed on a number, so the column's type decides.
 * Nothing where it is not a value.
 */
export function defaultOfArgument(argument: string, meaning: TypeMeaning): ColumnDefault | undefined {
  const string = stringOf(argument);
  const value = string ?? argument;
  if (/^(?:timestamp|date|time)$/.test(meaning.kind) && /^(?:now(?:\(\))?|current_timestamp)$/i.test(value))
    return { kind: "expression", value: "now()" };
  if (meaning.kind === "boolean" && /^(?:true|false|[01])$/i.test(value))
    return { kind: "boolean", value: String(/^[t1]/i.test(value)) };
  if (isNumeric(meaning) && /^-?\d+(?:\.\d+)?$/.test(value)) return { kind: "number", value };
  if (string !== undefined) return { kind: "string", value };
  if (meaning.kind === "enum" && meaning.values.includes(value)) return { kind: "string", value };
  if (/^null$/i.test(value)) return { kind: "null", value: "null" };
  if (/^uuid\(\)$/i.test(value)) return { kind: "expression", value: "gen_random_uuid()" };
  if (/^(?!current_(?:date|time|timestamp|user)$)[\p{L}\p{N}_.-]+$/iu.test(value))
    return { kind: "string", value };
  return isExpression(value) ? { kind: "expression", value } : undefined;
}
