/** What holds for anyone's Markdown, wherever it is shown. */

/** The marks of list items and quotations with which lines begin. */
const LEADING_MARKS = /^(?:[ \t]*(?:>|(?:[-+*]|\d+[.)])(?=\s|$)))+/gm;

/** How many lists and quotations each line opens or continues, for the lines that do. A parser's time grows with them. */
export const marksByLine = (text: string) =>
  (text.match(LEADING_MARKS) ?? []).map((marks) => marks.replaceAll(/[\s\d]/g, "").length);

const LONGEST = 250_000;
const DEEPEST = 20;
const MOST_MARKS = 2000;
const MOST_INLINE_MARKS = 1000;
const MOST_UNDERLINES = 500;
const MOST_ADDRESSES_IN_A_WORD = 10;

/** The parser's time grows with the square of these, and a note must not hold up the page. */
export function isTooIntricate(text: string): boolean {
  if (text.length > LONGEST) return true;
  const addresses = (word: string) => word.match(/www\.|:\/\//gi)?.length ?? 0;
  if (text.split(/\s/).some((word) => addresses(word) > MOST_ADDRESSES_IN_A_WORD)) return true;
  if ((text.match(/^[ >]*[=-]+ *$/gm)?.length ?? 0) > MOST_UNDERLINES) return true;
  const marks = marksByLine(text);
  if (marks.some((count) => count > DEEPEST) || marks.reduce((a, b) => a + b, 0) > MOST_MARKS) return true;
  const inlineMarks = (block: string) => block.match(/[*~[\]]|(?<![a-z\d])_|_(?![a-z\d])/gi)?.length ?? 0;
  return text.split(/\n[ \t]*(?:\n|[-+*] )/).some((block) => inlineMarks(block) > MOST_INLINE_MARKS);
}

export const safeAddress = (url: string) => (/^(https?:\/\/|mailto:)/i.test(url) ? url : undefined);
