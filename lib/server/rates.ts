import { z } from "zod";

/** Uses a minute. 0 is no limit. */
const SHARED_RATES = { "sign-in": 10, create: 60, convert: 120, introspect: 20, write: 600 };

export type RateName = keyof typeof SHARED_RATES;
export type Rates = Readonly<Record<RateName, number>>;

const NAMES = Object.keys(SHARED_RATES) as RateName[];
const NO_LIMITS = Object.fromEntries(NAMES.map((name) => [name, 0])) as Rates;
const ENTRY = new RegExp(`^(${NAMES.join("|")})=(\\d+)$`);

/** On one's own machine, only the guessing of passwords is worth slowing down. */
export const defaultRates = (local: boolean): Rates =>
  local ? { ...NO_LIMITS, "sign-in": SHARED_RATES["sign-in"] } : SHARED_RATES;

export const RATES = z.string().transform((text, context): Partial<Rates> => {
  if (text.trim().toLowerCase() === "off") return NO_LIMITS;
  const entries = text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((entry) => ENTRY.exec(entry));
  if (entries.every((entry) => entry !== null)) {
    return Object.fromEntries(entries.map(([, name, count]) => [name, Number(count)]));
  }
  context.addIssue(`must be "off", or uses a minute such as convert=300,create=20, for ${NAMES.join(", ")}`);
  return z.NEVER;
});
