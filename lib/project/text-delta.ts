import { type ChangeObject, diffWordsWithSpace, diffLines } from "diff";

/** A step of a Y.Text delta. Lengths are in UTF-16 units. */
export type DeltaStep = { retain: number } | { delete: number } | { insert: string };

// A diff takes time quadratic in the number of differences, and runs on the thread that serves everyone.
const MAX_CHANGED_LINES = 1000;
const MAX_CHANGED_WORDS = 60;

type Differ = (before: string, after: string) => DeltaStep[];

const isLowSurrogate = (text: string, index: number) => (text.charCodeAt(index) & 0xfc00) === 0xdc00;

/** Keeps the common start and end, and replaces what is between. Yjs would spoil a surrogate pair that is split. */
const replaceMiddle: Differ = (before, after) => {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  if (start > 0 && isLowSurrogate(before, start)) start--;
  let end = 0;
  while (end < shorter - start && before[before.length - 1 - end] === after[after.length - 1 - end]) end++;
  if (end > 0 && isLowSurrogate(before, before.length - end)) end--;
  return [
    { retain: start },
    { delete: before.length - start - end },
    { insert: after.slice(start, after.length - end) },
    { retain: end },
  ];
};

/** Turns a diff into steps, handing each changed stretch to `refine`. */
function stepsOf(changes: readonly ChangeObject<string>[], refine: Differ): DeltaStep[] {
  const steps: DeltaStep[] = [];
  let [before, after] = ["", ""];
  for (const { added, removed, value } of changes) {
    if (removed) before += value;
    else if (added) after += value;
    else {
      steps.push(...refine(before, after), { retain: value.length });
      [before, after] = ["", ""];
    }
  }
  return [...steps, ...refine(before, after)];
}

/** A diff by letters would keep scraps of a replaced word, which merge badly with others' edits. */
const byWords: Differ = (before, after) => {
  const small = before && after && before.length + after.length < 20_000;
  const changes = small && diffWordsWithSpace(before, after, { maxEditLength: MAX_CHANGED_WORDS });
  return changes ? stepsOf(changes, replaceMiddle) : replaceMiddle(before, after);
};

const byLines: Differ = (before, after) => {
  const small = before.length + after.length < 8_000_000;
  const changes = small && diffLines(before, after, { maxEditLength: MAX_CHANGED_LINES });
  return changes ? stepsOf(changes, byWords) : replaceMiddle(before, after);
};

/** The least change that makes `after` of `before`, so that cursors stay and others' edits merge. */
export function textDelta(before: string, after: string): DeltaStep[] {
  return byLines(before, after).filter((step) => Object.values(step)[0]);
}
