/** Works a formula out on a row, in SQL's logic of three values and with a fourth for what is not known. */
import { textOfHex } from "../values/text";
import type { SampleValue } from "../result";
import { DAY, momentOf } from "../values/times";
import type { Formula, Outcome } from "./formula";

type Known = NonNullable<Outcome>;

const asNumber = (value: Known) => (value === "" ? NaN : Number(value));

/** Text that is not a number has an order, but only a collation knows it beyond the plainest cases. */
function order(left: Known, right: Known): number {
  if (typeof left !== "string" || typeof right !== "string") {
    const difference = asNumber(left) - asNumber(right);
    if (!Number.isNaN(difference)) return Math.abs(difference) < 1e-9 ? 0 : difference;
  }
  const [a, b] = [String(left), String(right)];
  if (a === b) return 0;
  return a.toLowerCase() === b.toLowerCase() ? (a < b ? -1 : 1) : a.toLowerCase() < b.toLowerCase() ? -1 : 1;
}

function parsed(value: Known): unknown {
  try {
    return JSON.parse(String(value));
  } catch {
    return undefined;
  }
}

const onText =
  (work: (text: string, ...rest: Known[]) => Outcome) =>
  (value: Known, ...rest: Known[]) =>
    work(String(value), ...rest);
const onNumbers =
  (work: (...numbers: number[]) => number) =>
  (...values: Known[]) => {
    const result = work(...values.map(asNumber));
    return Number.isNaN(result) ? undefined : result;
  };
const onDate = (work: (date: Date) => number) => onNumbers((seconds) => work(new Date(seconds * 1000)));
const startOfMonth = (date: Date, month: number) => Date.UTC(date.getUTCFullYear(), month) / 1000;

/** Each gives null if any operand is null. */
const STRICT = new Map<string, (...operands: Known[]) => Outcome>(
  Object.entries<(...operands: Known[]) => Outcome>({
    "=": (a, b) => order(a, b) === 0,
    "<>": (a, b) => order(a, b) !== 0,
    "<": (a, b) => order(a, b) < 0,
    "<=": (a, b) => order(a, b) <= 0,
    ">": (a, b) => order(a, b) > 0,
    ">=": (a, b) => order(a, b) >= 0,
    identical: (a, b) => Number(a) === Number(b),
    not: (a) => !a,
    "+": onNumbers((a, b) => a + b),
    "-": onNumbers((a, b) => a - b),
    "*": onNumbers((a, b) => a * b),
    "/": onNumbers((a, b) => (b === 0 ? NaN : a / b)),
    "%": onNumbers((a, b) => a % b),
    negate: onNumbers((a) => -a),
    number: onNumbers((a) => a),
    abs: onNumbers(Math.abs),
    floor: onNumbers(Math.floor),
    trunc: onNumbers(Math.trunc),
    ceiling: onNumbers(Math.ceil),
    sqrt: onNumbers(Math.sqrt),
    power: onNumbers(Math.pow),
    round: onNumbers((a, digits = 0) => Math.round(a * 10 ** digits) / 10 ** digits),
    greatest: onNumbers(Math.max),
    least: onNumbers(Math.min),
    date: onNumbers((a) => Math.floor(a / DAY) * DAY),
    moment: onText(momentOf),
    year: onDate((date) => date.getUTCFullYear()),
    month: onDate((date) => date.getUTCMonth() + 1),
    day: onDate((date) => date.getUTCDate()),
    hour: onDate((date) => date.getUTCHours()),
    minute: onDate((date) => date.getUTCMinutes()),
    dow: onDate((date) => date.getUTCDay()),
    isodow: onDate((date) => date.getUTCDay() || 7),
    epoch: onNumbers((a) => a),
    to_days: onNumbers((a) => Math.floor(a / DAY) + 719_528),
    date_trunc: (unit, moment) => {
      const date = new Date(Number(moment) * 1000);
      if (unit === "year" || unit === "month")
        return startOfMonth(date, unit === "year" ? 0 : date.getUTCMonth());
      return unit === "day" ? Math.floor(Number(moment) / DAY) * DAY : undefined;
    },
    lower: onText((text) => text.toLowerCase()),
    upper: onText((text) => text.toUpperCase()),
    trim: onText((text) => text.trim()),
    ltrim: onText((text) => text.trimStart()),
    rtrim: onText((text) => text.trimEnd()),
    left: onText((text, count) => text.slice(0, Number(count))),
    right: onText((text, count) => text.slice(-Number(count))),
    substring: onText((text, from, count = Infinity) =>
      text.slice(Number(from) - 1, Number(from) - 1 + Number(count)),
    ),
    replace: onText((text, from, to) => text.split(String(from)).join(String(to))),
    locate: onText((part, text) => String(text).indexOf(part) + 1),
    starts_with: onText((text, start) => text.startsWith(String(start))),
    "||": (...parts) => parts.join(""),
    concat: (...parts) => parts.join(""),
    length: (value) => (typeof value === "object" ? value.length : [...String(value)].length),
    isempty: () => false,
    isJson: (value) => parsed(value) !== undefined,
    json_typeof: (value) => (Array.isArray(parsed(value)) ? "array" : typeof parsed(value)),
  }),
);

function logic(name: string, operands: readonly Formula[], row: Row): Outcome {
  const decisive = name === "or";
  let result: Outcome = !decisive;
  for (const operand of operands) {
    const value = evaluate(operand, row);
    if (value === undefined || value === null) result = result === undefined ? undefined : value;
    else if (Boolean(value) === decisive) return decisive;
  }
  return result;
}

export type Row = readonly (SampleValue | undefined)[];

export function evaluate(formula: Formula, row: Row): Outcome {
  if (formula.kind === "constant") return formula.value;
  if (formula.kind === "field") {
    const { at, scale, meaning, readAs } = formula.field;
    const value = row[at];
    if (typeof value !== "string") return value;
    if (meaning.kind === "binary" && readAs === "json") return textOfHex(value);
    return scale ? scale.read(value) : meaning.kind === "binary" ? value.slice(value.length / 2) : value;
  }
  const { name, operands, pattern } = formula;
  if (name === "and" || name === "or") return logic(name, operands, row);
  const values = operands.map((it) => evaluate(it, row));
  const [first, second] = values;
  if (name === "coalesce") return values.every((it) => it === null) ? null : values.find((it) => it !== null);
  if (name === "case") {
    const branch = values.findIndex(
      (it, at) => at % 2 === 0 && (it === undefined || it || at === values.length - 1),
    );
    return values[branch] === undefined ? undefined : values[Math.min(branch + 1, values.length - 1)];
  }
  if (name === "is null") return first === undefined ? undefined : first === null;
  if (name === "typeof")
    return first === null
      ? "null"
      : typeof first === "string"
        ? "text"
        : Number.isInteger(Number(first))
          ? "integer"
          : "real";
  if (name === "num_nulls" || name === "num_nonnulls")
    return values.filter((it) => (it === null) === (name === "num_nulls")).length;
  if (name === "<=>" && values.includes(null)) return first === second;
  if (name === "nullif") return first === second ? null : first;
  if (name === "in" && first !== null && first !== undefined)
    return values.some((it, at) => at > 0 && it !== null && it !== undefined && order(first, it) === 0);
  // It is false on SQLite before 3.45, and a document does no harm elsewhere.
  if (name === "isJson" && first === null) return false;
  // A function that is not known here is taken to be strict, as nearly all are.
  if (values.includes(null)) return null;
  if (values.includes(undefined)) return undefined;
  if (pattern) return pattern.matches(String(first));
  return STRICT.get(name === "<=>" ? "=" : name)?.(...(values as Known[]));
}
