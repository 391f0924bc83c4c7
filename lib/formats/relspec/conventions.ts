/** What the reader and the writer must agree on. */
import { isEnclosed } from "@/lib/engines/expression/print";
import { isNumeric, type TypeMeaning } from "@/lib/engines/types/meaning";
import type { ColumnDefault, EngineId } from "@/lib/schema/model";

export const defaultSchemaOf = (engine: EngineId | undefined) =>
  engine === "mssql" ? "dbo" : engine === "sqlite" ? "main" : "public";

/** Everything needs a name to stand under. One that has none gets PostgreSQL's, which reads back as none. */
export const usualName = (table: string, columns: readonly string[], suffix: string) =>
  [table, ...columns, suffix].join("_");

export function unwrapped(sql: string): string {
  let text = sql.trim();
  for (let depth = 0; depth < 10 && text.startsWith("(") && isEnclosed(text); depth++)
    text = text.slice(1, -1).trim();
  return text;
}

const NUMBER = /^-?\d+(?:\.\d+)?$/;
const LITERAL = /^N?'((?:[^']|'')*)'(?:::[\w ."]+(?:\[\])*)?$/;
const SQL =
  /^(?:[\w.]+\([^]*\)|\([^]*\)|array\[[^]*|current_(?:date|time|timestamp|user)|localtime(?:stamp)?|sys(?:date|timestamp))$|^(?:[\w.]+\(|[('])[^]*(?:::|['")] ?(?:\|\||[-+*/]|at time zone) )|^current_\w+ ?[-+]/i;

/** RelSpec has SQL here if it read a database, and the bare value if it read DBML or an ORM's code. */
export function defaultFrom(given: string, meaning: TypeMeaning): ColumnDefault {
  const sql = unwrapped(given);
  const literal = LITERAL.exec(sql)?.[1]?.replaceAll("''", "'");
  const bare = literal ?? sql;
  // PostgreSQL prints a negative number as a literal with a cast, and SQL Server any number in parentheses.
  const isNumber =
    literal === undefined
      ? isNumeric(meaning) || meaning.kind === "boolean" || given.startsWith("(")
      : isNumeric(meaning) && !sql.endsWith("'");
  if (isNumber && NUMBER.test(bare)) return { kind: "number", value: bare };
  if (literal !== undefined) return { kind: "string", value: literal };
  if (/^null(?:::[\w ]+)?$/i.test(sql)) return { kind: "null", value: "null" };
  if (meaning.kind === "boolean" && /^(?:true|false)$/i.test(sql))
    return { kind: "boolean", value: sql.toLowerCase() };
  const isSql = sql !== "" && (SQL.test(given.trim()) || isNumeric(meaning));
  return isSql ? { kind: "expression", value: sql } : { kind: "string", value: given };
}

/** The plainest spelling that reads back the same. */
export function defaultValue(
  { kind, value }: ColumnDefault,
  meaning: TypeMeaning,
): string | number | boolean {
  if (kind === "boolean") return value === "true";
  if (kind === "null") return "NULL";
  if (kind === "number" && String(Number(value)) === value) return Number(value);
  const back = defaultFrom(value, meaning);
  if (value && back.kind === kind && back.value === value) return value;
  return kind === "string" ? `'${value.replaceAll("'", "''")}'` : `(${value})`;
}
