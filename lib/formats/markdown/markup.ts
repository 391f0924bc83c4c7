/** Names and SQL as Markdown that shows them as they are. */

const PLAIN_NAME = /^(?!.*www\.)[\p{L}\p{N}]+(?:[_ .-][\p{L}\p{N}]+)*$/iu;

export const oneLine = (value: string) =>
  value.replace(/[\n\r]\s*/g, " ").replace(/(?!\t)\p{Cc}/gu, "\ufffd");

function fenceFor(value: string, shortest: number): string {
  const longest = (value.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return "`".repeat(Math.max(shortest, longest + 1));
}

/** For the middle of a line. */
export const escaped = (value: string) =>
  oneLine(value).replace(
    /[\\`*[\]<>&|~$#!:@]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=www)\./giu,
    (character) => `\\${character}`,
  );

/** Renderers disagree on whether a backslash before a pipe in code ends a table's cell. */
export const fitsInCode = (value: string) => !value.includes("\\|");

export function code(value: string): string {
  if (!fitsInCode(value)) return escaped(value);
  const line = oneLine(value) || " ";
  const fence = fenceFor(line, 1);
  const padding = /^[` ]|[` ]$/.test(line) ? " " : "";
  return fence + padding + line + padding + fence;
}

/** In code, a name is safe from what GitHub adds to Markdown too: mentions, emoji and mathematics. */
export const name = (value: string) => (PLAIN_NAME.test(value) ? value : code(value));

export function codeBlock(language: string, value: string): string {
  const fence = fenceFor(value, 3);
  return `${fence}${language}\n${value}\n${fence}`;
}

const cell = (markdown: string) => markdown.replace(/\\.|\|/g, (it) => (it === "|" ? "\\|" : it));

/** Leaves out each column that is empty in all rows. With no rows there is no table. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  const shown = headings.map((_, at) => rows.some((row) => row[at]));
  const line = (cells: readonly string[]) =>
    `| ${cells
      .filter((_, at) => shown[at])
      .map(cell)
      .join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}
