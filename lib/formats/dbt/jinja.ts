/** The little of Jinja that dbt's property files use. Nothing is evaluated. */

export interface Call {
  readonly name: string;
  readonly args: readonly string[];
  readonly keywords: ReadonlyMap<string, string>;
}

const ARGUMENT = /\s*(?:(\w+)\s*=\s*)?(?:'([^']*)'|"([^"]*)"|([\d.]+))\s*(?:,|$)/gy;
const TAG = /\{%[-+]?\s*(raw|endraw|docs\s+[\w-]+|enddocs)\s*[-+]?%\}/g;

export const hasJinja = (text: string) => /\{[{%#]/.test(text);

/** A call whose arguments are all literals, with or without `{{ }}` around it. */
export function parseCall(text: string): Call | undefined {
  const bare = text.trim().replace(/^\{\{-?(.*?)-?\}\}$/s, "$1");
  const [, name, inside] = /^([\w.]+)\s*\((.*)\)$/s.exec(bare.trim()) ?? [];
  if (name === undefined || inside === undefined) return undefined;
  const args: string[] = [];
  const keywords = new Map<string, string>();
  let end = 0;
  for (const [whole, keyword, single, double, number] of inside.matchAll(ARGUMENT)) {
    const value = single ?? double ?? number!;
    if (keyword) keywords.set(keyword, value);
    else args.push(value);
    end += whole.length;
  }
  return inside.slice(end).trim() === "" ? { name, args, keywords } : undefined;
}

/** The text of each `{% docs name %}` block. */
export function docsBlocks(text: string): [name: string, text: string][] {
  const blocks: [string, string][] = [];
  let open: { name: string; start: number } | undefined;
  let isRaw = false;
  for (const { 0: whole, 1: tag = "", index } of text.matchAll(TAG)) {
    if (tag.endsWith("raw") && !tag.startsWith("docs")) isRaw = tag === "raw";
    else if (isRaw) continue;
    else if (tag !== "enddocs") open = { name: tag.slice(4).trim(), start: index + whole.length };
    else if (open) {
      blocks.push([open.name, render(text.slice(open.start, index)).trim()]);
      open = undefined;
    }
  }
  return blocks;
}

/** Opens raw blocks, and puts in literals and the calls that `valueOf` knows. The rest stays as it is written. */
export function render(text: string, valueOf?: (call: Call) => string | undefined): string {
  const plain = (part: string) =>
    part.replace(/\{\{-?([^{}]*|\s*'\{'\s*)\}\}/g, (whole, inside: string) => {
      const call = parseCall(whole);
      return /^\s*(['"])([^'"]*)\1\s*$/.exec(inside)?.[2] ?? (call && valueOf?.(call)) ?? whole;
    });
  let [result, start, isRaw] = ["", 0, false];
  for (const { 0: whole, 1: tag, index } of text.matchAll(TAG)) {
    if (tag !== (isRaw ? "endraw" : "raw")) continue;
    result += isRaw ? text.slice(start, index) : plain(text.slice(start, index));
    [start, isRaw] = [index + whole.length, !isRaw];
  }
  return result + plain(text.slice(start));
}

/** What dbt renders as just this text. */
export function verbatim(text: string): string {
  if (!hasJinja(text) && text === text.trim()) return text;
  return text.includes("endraw") ? text.replaceAll("{", "{{ '{' }}") : `{% raw %}${text}{% endraw %}`;
}
