/** What tells, in broken text, that the next declaration has begun. No valid body holds such a line. */

/** How far past a line's start {@link startsDeclaration} looks. */
export const HEADER_REACH = 400;

const NAME = String.raw`(?:[\p{L}\p{M}\d_]+(?![\p{L}\p{M}\d_])|"[^"\n]*")`;
const UP_TO_BRACE = String.raw`(?:[^\n'"\x60{}/]|"(?:[^"\\\n]|\\.)*"|'(?!'')(?:[^'\\\n]|\\.)*')*(?:\n\s*)?\{`;
const HEADER = new RegExp(
  `^(?:${[
    String.raw`(?:table|tablepartial|tablegroup|enum|project|diagramview|metadata|dep|ref|use|reuse)(?=[\s{])${UP_TO_BRACE}`,
    String.raw`(?:note|records)[ \t]+${NAME}${UP_TO_BRACE}`,
    String.raw`(?:ref|dep)(?:[ \t]+${NAME})?[ \t]*:[ \t]*${NAME}(?:\.| *->| *<-)`,
    String.raw`(?:re)?use[ \t]+\*`,
    String.raw`/\*@\s+(?:view|domain|sequence|sql|schema|table|enum) [^\n]*[{[]`,
  ].join("|")})`,
  "iu",
);

export function startsDeclaration(text: string, offset: number): boolean {
  return HEADER.test(text.slice(offset, offset + HEADER_REACH));
}

/** Whether a line of `content`, other than its first, starts a declaration. */
export function holdsDeclaration(content: string): boolean {
  for (let at = content.indexOf("\n"); at >= 0; at = content.indexOf("\n", at + 1))
    if (startsDeclaration(content, at + 1)) return true;
  return false;
}

/** Whether the quotes after `content` look like the start of another note, rather than the end of this one. */
export function endsAtNextNote(content: string): boolean {
  return /\bnote\b[^\n]*[:{]$/i.test(content.trimEnd().slice(-200)) && holdsDeclaration(content);
}
