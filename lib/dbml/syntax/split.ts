import { HEADER_REACH, startsDeclaration } from "./headers";
import { Lexer, type Token } from "./lexer";

export interface Extent {
  readonly end: number;
  /** How far past `end` a change can still move it. */
  readonly lookahead: number;
  readonly isTable: boolean;
}

const REST_OF_LINE = /[^\S\n]*(?:\/\/.*\r?)?\n/y;
const JOINS_LINES = new Set(["operator", ".", ":", ","]);

/**
 * Finds the end of the block that begins at `start`. Blocks tile a file: each is one declaration, with the
 * comments before it and the rest of its last line.
 */
export function scanBlock(text: string, start: number, missing: Set<string>): Extent {
  const lexer = new Lexer(text, start, missing);
  const first = lexer.next();
  const keyword = text.slice(first.start, first.end).toLowerCase();
  const isUse = keyword === "use" || keyword === "reuse";
  let braces = first.kind === "{" ? 1 : 0;
  let brackets = 0;
  /** The declaration has all that it needs, and anything but a continuation is the next one. */
  let closed = first.kind === "directive" || first.kind === "}";
  let isShortForm = false;
  let last = first;
  let token = lexer.next();

  const beginsNext = ({ kind, indent, start: at }: Token) => {
    if (indent < 0) return closed && (kind === "word" || kind === "directive");
    // Indented lines after a closing brace are the rest of a body that was closed too early.
    if (closed) return indent <= first.indent || kind !== "word" || startsDeclaration(text, at);
    if (isShortForm && brackets === 0 && !JOINS_LINES.has(last.kind) && !JOINS_LINES.has(kind)) return true;
    if (braces === 0 && kind === "directive") return true;
    return (braces === 0 || indent <= first.indent) && startsDeclaration(text, at);
  };

  for (; token.kind !== "end" && !beginsNext(token); last = token, token = lexer.next()) {
    closed = false;
    if (token.kind === "{") braces++;
    else if (token.kind === "}") {
      braces = Math.max(0, braces - 1);
      brackets = 0;
      closed = braces === 0 && !isUse;
    } else if (token.kind === "[" || token.kind === "(") brackets++;
    else if (token.kind === "]" || token.kind === ")") brackets = Math.max(0, brackets - 1);
    else if (braces === 0 && brackets === 0) {
      if (token.kind === ":") isShortForm = true;
      closed = isUse && token.kind === "string";
    }
  }

  REST_OF_LINE.lastIndex = last.end;
  const end = REST_OF_LINE.test(text) ? REST_OF_LINE.lastIndex : last.end;
  const lookahead = lexer.lookedToEnd ? Infinity : token.end - end + HEADER_REACH;
  return { end, lookahead, isTable: keyword === "table" };
}
