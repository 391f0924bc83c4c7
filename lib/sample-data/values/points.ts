/** Numbers and times that suit a column's name, within its bounds. */
import type { Cell } from "./cell";
import type { Draw, Field } from "./field";
import { pointAbove, pointBelow, type Scale } from "./scale";
import { DAY, HOUR, PRESENT, YEAR } from "./times";

type Span = readonly [least: number, most: number];

const NUMBERS: readonly (readonly [RegExp, Span])[] = [
  [/\blat(?:itude)?$/, [-60, 70]],
  [/\b(?:lon|lng|longitude)$/, [-180, 180]],
  [/^(?:is|has|can) |\b(?:flag|active|enabled|deleted)$/, [0, 1]],
  [/\byear$/, [1990, 2024]],
  [/\bmonth$/, [1, 12]],
  [/\bday$/, [1, 28]],
  [/\bage$/, [18, 80]],
  [/\b(?:rating|stars|priority|level|status|type)$/, [1, 5]],
  [/\b(?:quantity|qty|position|rank|sort|order|version|attempts|retries)$/, [1, 12]],
  [/\b(?:percent|percentage|pct|score|progress)\b/, [0, 100]],
  [/\b(?:discount|tax|rate|fee)\b/, [1, 20]],
  [/\b(?:salary|budget|revenue|income)\b/, [30_000, 150_000]],
  [/\b(?:cents|bytes|size|milliseconds|ms)$/, [500, 500_000]],
  [/(?:price|cost|amount|total|balance)\b/, [5, 500]],
  [/\bport$/, [1024, 9999]],
];

export const STARTS = /\b(?:creat|insert|start|begin|open|regist|join|hire|order|issue|from|since|first)/;
const CHANGES = /\b(?:updat|modif|chang|edit|last)/;
const ENDS = /\b(?:end|expir|due|until|to$|finish|clos|complet|delet|cancel|return|resolv|revok|archiv)/;
const BIRTH = /birth|\bdob$|\bborn/;

/** How many days after the row's own a moment of this name falls. */
function daysOn(words: string): Span {
  if (BIRTH.test(words)) return [-60 * 365, -20 * 365];
  if (ENDS.test(words)) return [121, 300];
  if (CHANGES.test(words)) return [31, 120];
  return /\b(?:creat|insert)/.test(words) ? [0, 0] : STARTS.test(words) ? [1, 7] : [8, 30];
}

export const comesLater = (words: string) => ENDS.test(words) || CHANGES.test(words);

function momentFor({ words, slot }: Field): (cell: Cell) => number {
  const days = daysOn(words);
  if (slot !== undefined) return ({ row }) => PRESENT - 1096 * DAY + (2 * row + slot) * DAY + 12 * HOUR;
  return (cell) => cell.day + cell.random.between(...days) * DAY + cell.timeOfDay();
}

/** The usual span, moved into the bounds if it lies outside them. It doubles with each refusal. */
function within({ min, max }: Field, [least, most]: Span, attempt: number): Span {
  const width = (most - least) * 2 ** Math.min(Math.max(attempt - 2, 0), 30);
  const from = least >= max ? Math.max(min, max > 0 && min < 0 ? 0 : max - width) : Math.max(least, min);
  return [from, Math.min(max, from + width)];
}

export function pointIn(scale: Scale, [least, most]: Span, { random }: Cell): number {
  const first = pointAbove(scale, least);
  const steps = Math.max(Math.round((pointBelow(scale, most) - first) / scale.step), 0);
  return first + random.between(0, steps) * scale.step;
}

function usualSpan({ meaning, words, type, min, max, scale }: Field): Span {
  if (meaning.kind === "date" || meaning.kind === "timestamp") return [PRESENT - 3 * YEAR, PRESENT - DAY];
  if (meaning.kind === "time") return ENDS.test(words) ? [13 * HOUR, 20 * HOUR] : [7 * HOUR, 12 * HOUR];
  if (meaning.kind === "interval") return [HOUR / 4, 3 * DAY];
  const named = NUMBERS.find(([pattern]) => pattern.test(/^year$/i.test(type.name) ? "year" : words))?.[1];
  const isBounded = min > scale!.min && max < scale!.max;
  return named && named[0] < max
    ? named
    : isBounded
      ? [min, max]
      : [max <= 1 ? 0 : 1, scale!.step < 1 ? 100 : 1000];
}

/** A point that depends on the row and not only on chance, if the column has one. */
function placeFor(field: Field): ((cell: Cell) => number) | undefined {
  const { meaning, numbering, words, slot, max } = field;
  if (numbering) return ({ row }) => numbering.start + row * numbering.step;
  if (meaning.kind === "date" || meaning.kind === "timestamp") return momentFor(field);
  if (slot !== undefined)
    return ({ row }) => (2 * row + slot) * (meaning.kind === "time" ? 60 : 1) + Math.max(field.min, 0);
  if (meaning.kind !== "integer" || max < PRESENT || !/\b(?:at|ts|timestamp|date)$|^date /.test(words))
    return undefined;
  const moment = momentFor(field);
  return words.endsWith("ts") && max > 1000 * PRESENT ? (cell) => 1000 * moment(cell) : moment;
}

export function pointsFor(field: Field, scale: Scale): Draw {
  const [place, span] = [placeFor(field), usualSpan(field)];
  // Prices look like prices, however many decimals the column could hold.
  const coarse =
    scale.step < 0.01 && field.max - field.min > 10 && span[0] >= 0 ? { ...scale, step: 0.01 } : scale;
  return (cell) => {
    const point = place && cell.attempt < 3 ? pointBelow(scale, place(cell)) : NaN;
    const fits = point >= field.min && point <= field.max && (cell.attempt === 0 || !field.numbering);
    return scale.write(fits ? point : pointIn(coarse, within(field, span, cell.attempt), cell));
  };
}
