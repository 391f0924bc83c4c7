/** LIKE, GLOB, SIMILAR TO and regular expressions: whether text matches one, and text that does. */
import { RE2JS } from "re2js";
import type { Random } from "../values/random";

export interface Pattern {
  readonly matches: (text: string) => boolean;
  readonly example: (random: Random) => string;
}

type Example = Pattern["example"];

const escaped = (text: string) => text.replace(/[^\w\s\u0080-\uffff]/g, "\\$&");

/** `%` and `_`, or GLOB's `*` and `?`, as a regular expression. */
export function wildcardsAsRegex(
  pattern: string,
  style: "like" | "classes" | "glob" | "similar",
  mark = "",
): string {
  const [any, one] = style === "glob" ? "*?" : "%_";
  let isEscaped = false;
  const parts = (pattern.match(style === "like" ? /./gs : /\[[^\]]{1,200}\]|./gs) ?? []).map((part) => {
    const wasEscaped = isEscaped;
    isEscaped = !wasEscaped && part === mark;
    if (isEscaped) return "";
    if (wasEscaped) return style === "similar" ? `\\${part}` : escaped(part);
    if (part === any || part === one) return part === any ? ".*" : ".";
    return part.length > 1 || (style === "similar" && part !== ".") ? part : escaped(part);
  });
  return `^(?:${parts.join("")})$`;
}

const PRINTABLE = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at));
const TOKEN =
  /\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\\[pP]\{\w+\}|\\.|\((?:\?[a-z]*:)?|\{\d+(?:,\d*)?\}\??|[*+?]\??|./gs;
const LONGEST = 2000;

function oneOf(token: string): Example {
  if (/^(?:[\^$]|\\[bBAz])$/.test(token)) return () => "";
  if (token.length === 1 && token !== ".") return () => token;
  const regex = RE2JS.compile(token);
  const members = PRINTABLE.filter((char) => regex.matches(char));
  const plain = [/[a-z]/, /[a-z\d]/i].map((kind) => members.filter((char) => kind.test(char)));
  const usual = plain.find(({ length }) => length > 9) ?? members;
  return (random) => random.pick(usual) ?? "";
}

function exampleOf(tokens: string[]): Example {
  const branches: Example[][] = [[]];
  for (let token; (token = tokens.pop()) !== undefined && token !== ")";) {
    const parts = branches.at(-1)!;
    const bounds = /^(?:[*+?]|\{(\d+)(,?)(\d*)\})/.exec(token);
    if (token === "|") branches.push([]);
    else if (token.startsWith("(")) parts.push(exampleOf(tokens));
    else if (bounds && parts.length > 0) {
      const part = parts.pop()!;
      const least = Number(bounds[1] ?? token.startsWith("+"));
      const most = token.startsWith("?")
        ? 1
        : bounds[1] && !bounds[2]
          ? least
          : Number(bounds[3] || Infinity);
      parts.push((random) => {
        let text = "";
        const count = random.between(least, Math.min(most, least + random.pick([2, 8, 8, 24])));
        for (let at = 0; at < count && text.length < LONGEST; at++)
          text += part(random) || ((at = count), "");
        return text;
      });
    } else parts.push(oneOf(token));
  }
  return (random) =>
    random
      .pick(branches)
      .map((part) => part(random))
      .join("");
}

/** Nothing, for a form that RE2 lacks. RE2 takes linear time, so a user's pattern cannot hang the run. */
export function patternOf(source: string, ignoresCase: boolean): Pattern | undefined {
  if (source.length > LONGEST) return undefined;
  const spelled = source.replaceAll("\\Z", "\\z");
  try {
    const regex = RE2JS.compile(spelled, RE2JS.DOTALL | (ignoresCase ? RE2JS.CASE_INSENSITIVE : 0));
    const example = exampleOf([...(spelled.replace(/^\(\?[a-z]+\)/, "").match(TOKEN) ?? [])].reverse());
    return { matches: (text) => regex.matcher(text).find(), example };
  } catch {
    return undefined;
  }
}
