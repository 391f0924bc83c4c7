/** What holds for anyone's Markdown, wherever it is shown. */

/** The marks of list items and quotations with which lines begin. */
const LEADING_MARKS = /^(?:[ \t]*(?:>|(?:[-+*]|\d+[.)])(?=\s|$)))+/gm;

/** How many lists and quotations each line opens or continues, for the lines that do. A parser's time grows with them. */
export const marksByLine = (text: string) =>
  (text.match(LEADING_MARKS) ?? []).map((marks) => marks.replaceAll(/[\s\d]/g, "").length);

export const safeAddress = (url: string) => (/^(https?:\/\/|mailto:)/i.test(url) ? url : undefined);
