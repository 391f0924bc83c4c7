import type { TextEdit } from "../text-edit";

/** An edit as its maker sees it, without regard to the others of its step. */
export interface Patch extends TextEdit {
  /** It adds or removes whole lines. */
  readonly lines?: true;
}

const BLANK_LINES = /(?:[^\S\n]*\n)*/y;
const END_OF_BODY = /[^\S\n]*(?:\}|$)/y;

function lengthAt(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0].length;
}

/** Where the blank lines that end at `at` begin. */
function blankLinesBefore(text: string, at: number): number {
  let start = at;
  for (let back = at - 1; back >= 0 && /\s/.test(text[back]!); back--)
    if (back === 0 || text[back - 1] === "\n") start = back;
  return start;
}

/** Removed lines take with them the blank lines that no longer stand between two things. */
function withBlankLines(text: string, patch: Patch): Patch {
  if (!patch.lines || patch.text !== "") return patch;
  const start = blankLinesBefore(text, patch.start);
  const end = patch.end + lengthAt(BLANK_LINES, text, patch.end)!;
  const opensBody = start === 0 || /\{\s*$/.test(text.slice(Math.max(0, start - 4), start));
  if (lengthAt(END_OF_BODY, text, end) !== undefined) return { ...patch, start, end };
  return opensBody || start < patch.start ? { ...patch, end } : patch;
}

/** Joins patches that touch. One that lies within another is about text that is gone, and is left out. */
function join(text: string, patches: readonly Patch[]): Patch[] {
  const joined: Patch[] = [];
  const isInsertion = ({ start, end }: Patch) => Number(start === end);
  const sorted = patches.toSorted(
    (a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end,
  );
  for (const patch of sorted) {
    const last = joined.at(-1);
    const bothRemoveLines = last?.lines && patch.lines && last.text + patch.text === "";
    const reach = last && last.end + (bothRemoveLines ? lengthAt(BLANK_LINES, text, last.end)! : 0);
    if (!last || patch.start > reach!) joined.push(onItsOwnLine(text, patch));
    else if (patch.end > last.end || patch.start === last.end)
      joined[joined.length - 1] = { ...last, end: patch.end, text: last.text + patch.text };
  }
  return joined;
}

function onItsOwnLine(text: string, patch: Patch): Patch {
  if (!patch.lines || patch.text === "") return patch;
  if (patch.start === 0) return { ...patch, text: patch.text.replace(/^\n/, "") };
  return text[patch.start - 1] === "\n" ? patch : { ...patch, text: `\n${patch.text}` };
}

/** One file's patches as edits that are in order and do not touch. */
export function settlePatches(text: string, patches: readonly Patch[]): TextEdit[] {
  const lineEnd = text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
  const tidied = join(text, patches).map((patch) => withBlankLines(text, patch));
  return join(
    text,
    tidied.map(({ file, start, end, text: added }) => ({
      file,
      start,
      end,
      text: added.replace(/\r?\n/g, lineEnd),
    })),
  ).filter((edit) => edit.text !== text.slice(edit.start, edit.end));
}
