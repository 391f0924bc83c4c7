/** Mermaid takes every label for Markdown and HTML. Its entity codes, such as `#60;`, are the only way to escape. */

const MARKUP = new RegExp(
  [
    // Quotes, directives and comments, HTML, Markdown, KaTeX, generics, and Mermaid's own placeholders for codes.
    /["%\\<>*`~$ﬂ¶\p{Cc}\p{Cs}\u2028\u2029]/u,
    /#(?=\w)|&(?! )|\[(?!\])/u,
    // An icon is `fa:fa-x`, and after the word "style" Mermaid takes `:#…;` for a colour and cuts its semicolon.
    /:(?! )/u,
    // What starts a heading or a list, and space that would be trimmed.
    /^[-+#=\s]|\s$|[.)](?= )(?<=^\d{1,9}.)/u,
    // Any line that has these words sets the direction, even within quotes.
    /\s(?<=direction\s)(?=\s*(?:TB|BT|LR|RL))/u,
  ]
    .map(({ source }) => source)
    .join("|"),
  "giu",
);

export const codeOf = (character: string) => `#${character.codePointAt(0)};`;

export function encode(text: string): string {
  // Underscores that come before a letter cannot close an emphasis, so `_id` and `user_id` stay as they are.
  return text
    .replace(MARKUP, codeOf)
    .replace(/_+([\p{L}\p{N}])?/gu, (run, next?: string) => (next ? run : "#95;".repeat(run.length)));
}

const NAMED = new Map(
  Object.entries({ quot: '"', amp: "&", lt: "<", gt: ">", apos: "'", nbsp: "\u00a0", num: "#", semi: ";" }),
);

export function decode(text: string): string {
  return text.replace(/<br ?\/?>|&?#(\d{1,7});|[#&]([a-z]+);/gi, (code, digits?: string, name?: string) => {
    if (digits) return Number(digits) <= 0x10ffff ? String.fromCodePoint(Number(digits)) : code;
    return name ? (NAMED.get(name) ?? code) : "\n";
  });
}
