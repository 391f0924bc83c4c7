/** Values as CSV and JSON hold them. */
import type { TypedColumn } from "@/lib/engines/ddl/dialect";
import type { TypeMeaning } from "@/lib/engines/types/meaning";
import type { EngineId } from "@/lib/schema/model";
import { printCell } from "@/lib/structured/delimited";
import type { SampleValue } from "../result";
import { arrayText } from "../sql/literals";

/** Without an exponent, and with as many decimals as the column has. `toFixed` would add binary noise. */
function digitsOf(value: number, meaning: TypeMeaning): string {
  if (meaning.kind !== "decimal") return String(value);
  const [, sign, first, rest = "", exponent] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(value.toExponential())!;
  const point = Number(exponent) + 1;
  const digits = "0".repeat(Math.max(1 - point, 0)) + (first + rest).padEnd(point, "0");
  const wholeLength = Math.max(point, 1);
  const fraction = digits.slice(wholeLength).padEnd(meaning.scale ?? 0, "0");
  return sign + digits.slice(0, wholeLength) + (fraction && `.${fraction}`);
}

/** As the engine's own import of CSV reads it. */
export function textOf(value: NonNullable<SampleValue>, meaning: TypeMeaning, engine: EngineId): string {
  if (typeof value === "number") return digitsOf(value, meaning);
  if (typeof value === "boolean")
    return String(engine === "postgres" || engine === "snowflake" ? value : Number(value));
  if (typeof value === "object")
    return engine === "postgres" ? arrayText(value, meaning) : JSON.stringify(value);
  if (meaning.kind === "binary" && engine === "postgres") return `\\x${value}`;
  return "zoned" in meaning && engine !== "mysql" ? `${value}+00:00` : value;
}

/** A null is nothing at all, and empty text is `""`. Unquoted, `\.` would end PostgreSQL's COPY. */
export function csvCell(value: SampleValue, { meaning }: TypedColumn, engine: EngineId): string {
  if (value === null) return "";
  const text = textOf(value, meaning, engine);
  if (typeof value === "number") return text;
  return text === "" || text === "\\." ? `"${text}"` : printCell(text);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** A number of more than 15 digits comes as a string and stays one, since most readers of JSON would round it. */
export function jsonValue(value: SampleValue, meaning: TypeMeaning): string {
  if (typeof value === "number") return digitsOf(value, meaning);
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "object")
    return `[${value.map((item) => jsonValue(item, meaning.kind === "array" ? meaning.element : meaning)).join(", ")}]`;
  if (meaning.kind === "json" && isJson(value)) return value;
  const text = meaning.kind === "timestamp" ? value.replace(" ", "T") : value;
  return JSON.stringify("zoned" in meaning ? `${text}Z` : text);
}
