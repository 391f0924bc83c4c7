/** A note's words, without most of Markdown's marks, on one line. */
export const wordsOf = (note: string) =>
  note
    .replace(/^[ \t]*(?:#{1,6} |[-+*>] |```.*|[-|: ]{3,}$)/gm, "")
    .replace(/!?\[([^[\]]*)\]\([^()]*\)/g, "$1")
    .replace(/\*\*|~~|`|\[\^\w+\]:?/g, "")
    .replace(/[\s|]+/g, " ")
    .trim();

const LONGEST = 160;

/** The start of a note's first paragraph, for a list. A heading counts only where there is nothing else. */
export function summaryOf(note: string): string {
  const blocks = note
    .slice(0, 2000)
    .replace(/^#{1,6} .*/gm, "\n$&\n\n")
    .split(/\n\s*\n/);
  const first = blocks.find((block) => !/^\s*(?:#|\||```|$)/.test(block));
  const characters = [...wordsOf(first ?? blocks.find((block) => block.trim()) ?? "")];
  if (characters.length <= LONGEST) return characters.join("");
  return `${characters
    .slice(0, LONGEST)
    .join("")
    .replace(/ \S{0,20}$/, "")}…`;
}
