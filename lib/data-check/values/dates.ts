/** Dates and times, each read as ISO 8601 has it. */
import type { ReadingOptions } from "../request";
import { fault, type Fault, type ValueReader } from "./fault";

type Style = Pick<ReadingOptions, "dateOrder" | "isAnvil">;

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const NAMED_MONTH = /^(?:(\d\d?)[-. ]{1,2}([a-z]{3,9})\.?|([a-z]{3,9})\.? (\d\d?))[-, ]{1,2}(\d{4}|\d\d)$/i;
const TIME = /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s?([ap]m)?\s?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$/i;
const BEFORE_TIME = /(?:,? {1,2}|T)(?=\d\d?:)/;

const NOT_A_DATE = fault("wrong-type", "This is not a date. Write it as 2024-12-31.");
const NO_SUCH_DAY = fault("wrong-type", "The calendar has no such day.");
const SERIAL = fault(
  "wrong-type",
  "This may be a spreadsheet's number for a date. Format the column as dates.",
);
const NOT_A_TIME = fault("wrong-type", "This is not a time of day. Write it as 23:59:00.");
const NO_TIME = fault("wrong-type", "This has no time of day. Write it as 2024-12-31 23:59:00.");
const HAS_TIME = fault("wrong-type", "This has a time of day, and the column holds only a date.");
const NO_CENTURY = fault(
  "ambiguous-date",
  "The year has two digits, so its century is unknown. Write all four.",
);
const NO_ORDER = fault(
  "ambiguous-date",
  "Dates written like this may have the day or the month first. Set the date order (--date-order dmy or mdy).",
);

const twoDigits = (value: number) => String(value).padStart(2, "0");

function dayOf(year: string, month: number, day: number): string | Fault {
  if (year.length < 4) return NO_CENTURY;
  const isLeap = Number(year) % 4 === 0 && (Number(year) % 100 !== 0 || Number(year) % 400 === 0);
  const last = month === 2 ? 28 + Number(isLeap) : [4, 6, 9, 11].includes(month) ? 30 : 31;
  if (month < 1 || month > 12 || day < 1 || day > last) return NO_SUCH_DAY;
  return `${year}-${twoDigits(month)}-${twoDigits(day)}`;
}

function readDay(text: string, { dateOrder }: Style): string | Fault {
  let match = YEAR_FIRST.exec(text);
  if (match) return dayOf(match[1] ?? match[5]!, Number(match[3] ?? match[6]), Number(match[4] ?? match[7]));
  if ((match = YEAR_LAST.exec(text))) {
    const [first, second, year] = [Number(match[1]), Number(match[3]), match[4]!];
    if (!dateOrder) return year.length < 4 ? NO_CENTURY : NO_ORDER;
    return dateOrder === "dmy" ? dayOf(year, second, first) : dayOf(year, first, second);
  }
  if ((match = NAMED_MONTH.exec(text))) {
    const name = (match[2] ?? match[3]!).toLowerCase();
    const month = MONTHS.findIndex((it) => it.startsWith(name)) + 1;
    if (month > 0) return dayOf(match[5]!, month, Number(match[1] ?? match[4]));
  }
  return /^\d{5}(?:[.,]\d+)?$/.test(text) ? SERIAL : NOT_A_DATE;
}

export const readTime: ValueReader = (text) => {
  const [, hours, minutes, seconds = "00", fraction = "", half, zone = ""] = TIME.exec(text) ?? [];
  if (!hours || Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60)
    return text === "24:00:00" ? text : NOT_A_TIME;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const decimals = `.${fraction}`.replace(/\.?0*$/, "");
  const offset = /[1-9]/.test(zone)
    ? `${zone.slice(0, 3)}:${zone.slice(3).replace(":", "") || "00"}`
    : zone && "Z";
  return `${twoDigits(hour)}:${minutes}:${seconds}${decimals}${offset}`;
};

export function momentReader(kind: "date" | "timestamp", style: Style): ValueReader {
  return (text) => {
    const gap = BEFORE_TIME.exec(text);
    const day = readDay(gap ? text.slice(0, gap.index) : text, style);
    if (typeof day !== "string") return !style.isAnvil && /^-?infinity$/.test(text) ? text : day;
    if (!gap) return kind === "date" ? day : style.isAnvil ? NO_TIME : `${day} 00:00:00`;
    const time = readTime(text.slice(gap.index + gap[0].length));
    if (typeof time !== "string") return time;
    return kind === "timestamp" ? `${day} ${time}` : /^00:00:00Z?$/.test(time) ? day : HAS_TIME;
  };
}
