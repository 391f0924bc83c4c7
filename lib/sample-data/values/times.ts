/** Moments are seconds since 1970 in UTC, and spans are seconds. Nothing here reads the clock or the time zone. */
export const HOUR = 3600;
export const DAY = 24 * HOUR;
export const YEAR = 365.25 * DAY;

/** The rows' present. A check that reads the clock must hold from then until `LAST_PRESENT`. */
export const PRESENT = Date.UTC(2025, 0, 1) / 1000;
export const LAST_PRESENT = Date.UTC(2037, 0, 1) / 1000;

const MOMENT =
  /^(\d{4})[-/]?(\d\d?)[-/]?(\d\d?)(?:[ T](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?)? ?(?:Z|UTC|([+-]\d\d):?(\d\d)?)?$/;

export function momentOf(text: string): number | undefined {
  if (/^-?infinity$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  const match = MOMENT.exec(text.trim());
  if (!match) return undefined;
  const part = (at: number) => Number(match[at] ?? 0);
  const date = new Date(0);
  date.setUTCFullYear(part(1), part(2) - 1, part(3));
  if (date.getUTCMonth() !== part(2) - 1) return undefined;
  const offset = part(7) * HOUR + (match[7]?.startsWith("-") ? -60 : 60) * part(8);
  return date.getTime() / 1000 + part(4) * HOUR + part(5) * 60 + part(6) - offset;
}

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^y/, YEAR],
  [/^(?:mon|mm$)/, YEAR / 12],
  [/^w/, 7 * DAY],
  [/^d/, DAY],
  [/^h/, HOUR],
  [/^(?:mil|ms)/, 0.001],
  [/^m/, 60],
  [/^s/, 1],
];

/** `14:05`, `3 days 02:00:00` or `P1DT2H`. */
export function spanOf(text: string): number | undefined {
  const spelled = text.toLowerCase().replace(/^p([^t]*)t?/, (_, days: string) => days.replace("m", "mon"));
  let seconds: number | undefined;
  for (const [, amount, minutes, rest, unit] of spelled.matchAll(
    /(-?\d{1,12}(?:\.\d+)?)(?::(\d\d)(?::([\d.]+))?| ?([a-z]+))/g,
  )) {
    const size = unit === undefined ? HOUR : UNITS.find(([pattern]) => pattern.test(unit))?.[1];
    if (size === undefined) return undefined;
    seconds = (seconds ?? 0) + Number(amount) * size + Number(minutes ?? 0) * 60 + Number(rest ?? 0);
  }
  return seconds;
}

const iso = (seconds: number) => new Date(seconds * 1000).toISOString();
export const dateText = (seconds: number) => iso(seconds).slice(0, 10);
export const timeText = (seconds: number) => iso(seconds).slice(11, 19);
export const timestampText = (seconds: number) => iso(seconds).slice(0, 19).replace("T", " ");

/** In ISO 8601, which PostgreSQL and Oracle both read. */
export function spanText(seconds: number): string {
  const [hours, minutes, rest] = timeText(seconds % DAY)
    .split(":")
    .map(Number);
  return `P${Math.floor(seconds / DAY)}DT${hours}H${minutes}M${rest}S`;
}
