import type { TypeMeaning } from "@/lib/engines/types/meaning";
import { counted } from "@/lib/schema/diagnostics";
import type { ReadingOptions } from "../request";
import { fault, type Fault, type ValueReader } from "./fault";

export interface NumberStyle extends Pick<ReadingOptions, "decimal" | "isAnvil"> {
  /** Spreadsheets that save with semicolons mostly group digits with points. */
  readonly hasSemicolons?: boolean;
}

const PLAIN_INTEGER = /^(?:0|-?[1-9]\d*)$/;
const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d*)?$/,
};
const MAY_BE_GROUPED = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^(?:[+-]?inf(?:inity)?|nan)$/i;
const LARGEST_FLOAT = { 4: 3.4028235e38, 8: Number.MAX_VALUE };

const NOT_A_NUMBER = fault("wrong-type", "This is not a number.");
const NOT_WHOLE = fault("wrong-type", "This is not a whole number.");
const NOT_IN_DIGITS = fault(
  "wrong-type",
  "A whole number is written in plain digits, with no point or exponent.",
);
const AMBIGUOUS = fault(
  "ambiguous-number",
  "A comma or a point may mark decimals or group thousands. Set the decimal mark (--decimal point or comma).",
);

function withoutLastZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

/** In plain digits, with no zero that says nothing. It never passes through a float, so no digit is lost. */
function readNumber(written: string, { decimal, hasSemicolons }: NumberStyle): string | Fault {
  if (PLAIN_INTEGER.test(written)) return written;
  let text = written.replace("−", "-");
  if (!decimal && hasSemicolons && MAY_BE_GROUPED.test(text)) return AMBIGUOUS;
  if (decimal && GROUPED[decimal].test(text))
    text = text.replace(decimal === "point" ? /[,'’\s]/g : /[.'’\s]/g, "");
  if (decimal === "comma") text = text.includes(".") ? "" : text.replace(",", ".");
  const match = NUMBER.exec(text);
  if (!match) {
    if (decimal) return fault("wrong-type", `This is not a number with a decimal ${decimal}.`);
    return [DECIMAL_COMMA, GROUPED.point, GROUPED.comma].some((it) => it.test(text))
      ? AMBIGUOUS
      : NOT_A_NUMBER;
  }
  const [, sign, whole = "", fraction = "", exponent = "0"] = match;
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, "0");
  const before = digits.slice(0, Math.max(0, point)).replace(/^0+/, "") || "0";
  const after = withoutLastZeros(digits.slice(Math.max(0, point)));
  const size = after ? `${before}.${after}` : before;
  return sign === "-" && size !== "0" ? `-${size}` : size;
}

export function integerReader(
  type: Extract<TypeMeaning, { kind: "integer" }>,
  style: NumberStyle,
): ValueReader {
  const span = 1n << BigInt(8 * type.bytes);
  const [least, most] = type.unsigned ? [0n, span - 1n] : [-span / 2n, span / 2n - 1n];
  const [low, high] = [Number(least), Number(most)];
  const outside = fault("out-of-range", `The column's type holds ${least} to ${most}.`);
  return (text) => {
    const value = readNumber(text, style);
    if (typeof value !== "string") return value === NOT_A_NUMBER ? NOT_WHOLE : value;
    if (!PLAIN_INTEGER.test(text)) {
      if (!style.decimal && MAY_BE_GROUPED.test(text)) return AMBIGUOUS;
      if (value.includes(".")) return NOT_WHOLE;
      // R writes and reads 1e+05 and 3.0 as integers, which a database does not.
      if (!style.isAnvil && text.toLowerCase().split(style.decimal === "comma" ? /[,e]/ : /[.e]/).length > 1)
        return NOT_IN_DIGITS;
    }
    if (type.isWider) return value;
    if (value.length < 16) return Number(value) >= low && Number(value) <= high ? value : outside;
    return value.length < 22 && BigInt(value) >= least && BigInt(value) <= most ? value : outside;
  };
}

export function decimalReader(
  { precision, scale = 0 }: Extract<TypeMeaning, { kind: "decimal" }>,
  style: NumberStyle,
): ValueReader {
  if (precision === undefined) return (text) => readNumber(text, style);
  const wholeDigits = Math.max(0, precision - scale);
  const large = fault("out-of-range", `The column holds ${counted(wholeDigits, "digit")} before the point.`);
  const fine = fault(
    "too-precise",
    `The column holds ${counted(Math.max(0, scale), "decimal")}, and would round this.`,
  );
  return (text) => {
    const value = readNumber(text, style);
    if (typeof value !== "string") return value;
    const [whole = "", fraction = ""] = value.replace(/^-?0?/, "").split(".");
    return whole.length > wholeDigits ? large : fraction.length > Math.max(0, scale) ? fine : value;
  };
}

export function floatReader(bytes: 4 | 8, style: NumberStyle): ValueReader {
  const large = fault("out-of-range", `This is too large for a float of ${bytes} bytes.`);
  return (text) => {
    const value = readNumber(text, style);
    if (typeof value !== "string")
      return NOT_FINITE.test(text) ? text.replace(/\+?inf.*/i, "Infinity").replace(/nan/i, "NaN") : value;
    return value.length > 38 && Math.abs(Number(value)) > LARGEST_FLOAT[bytes] ? large : value;
  };
}
