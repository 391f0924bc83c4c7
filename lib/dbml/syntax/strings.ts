const ESCAPES: Readonly<Record<string, string>> = {
  t: "\t",
  n: "\n",
  r: "\r",
  b: "\b",
  v: "\v",
  f: "\f",
  "0": "\0",
  "\n": "",
  " ": "\\ ",
};

/** The text of a string, a quoted name or an expression, given with its quotes. */
export function unquote(source: string): string {
  const width = source.startsWith("'''") ? 3 : 1;
  const content = source.slice(width, -width).replaceAll("\r\n", "\n");
  if (source[0] === "`" || !content.includes("\\")) return content;
  return content.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex: string | undefined, char: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[char] ?? char),
  );
}

/** A note loses its leading blank lines and the indentation that its lines share. */
export function dedent(text: string): string {
  if (!/^\s/.test(text)) return text;
  const all = text.split("\n");
  const lines = all.slice(all.findIndex((line) => line.trim() !== ""));
  let shared = Infinity;
  for (const line of lines) if (line.trim()) shared = Math.min(shared, line.length - line.trimStart().length);
  return lines.map((line) => (shared === Infinity ? line : line.slice(shared))).join("\n");
}
