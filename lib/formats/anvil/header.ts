/** The header of a model that is kept in a spreadsheet. */

const HEAD_LENGTH = 20_000;
const MOST_TITLE_LINES = 30;

/** The headings that differ from the keys of a JSON model. */
export const HEADINGS = new Map([
  ["data_type", "type"],
  ["primary_key", "pk"],
  ["references", "ref"],
  ["description", "note"],
]);
const KEYS = new Map(Array.from(HEADINGS, ([key, heading]) => [heading, key]));

/** The key that a JSON model has for a heading. */
export function keyOf(heading: string): string {
  const words = heading.trim().toLowerCase();
  return KEYS.get(words) ?? words.replace(/[\s-]+/g, "_");
}

export function isHeader(cells: readonly string[]): boolean {
  const keys = cells.map(keyOf);
  return ["table", "column", "data_type"].every((key) => keys.includes(key));
}

/** Nothing if the text has no such header near its start. */
export function delimiterOfHeader(text: string) {
  const lines = text.slice(0, HEAD_LENGTH).replaceAll('"', "").split("\n", MOST_TITLE_LINES);
  return (["\t", ";", ","] as const).find((it) => lines.some((line) => isHeader(line.split(it))));
}
