import { endsAtNextNote, holdsDeclaration } from "./headers";
import type { Comment, Span } from "./tree";

type Punctuation = "{" | "}" | "[" | "]" | "(" | ")" | "," | ":" | "." | "*" | "~";

/** `unclosed` is a string, name, expression or comment without its end. It stops at the end of its line. */
export type TokenKind =
  | Punctuation
  | "word"
  | "quoted"
  | "string"
  | "expression"
  | "number"
  | "color"
  | "operator"
  | "directive"
  | "unclosed"
  | "unknown"
  | "end";

export interface Token extends Span {
  readonly kind: TokenKind;
  /** For the first token of a line, the number of characters before it. Otherwise -1. */
  readonly indent: number;
}

const WORD = /[\p{L}\p{M}\d_]+/uy;
const NUMBER = /\d+(?:\.\d*)?(?:e[+-]?\d+)?(?![\p{L}\p{M}\d_])/iuy;
const OPERATOR = /->|<-|\??(?:<>|[<>-])\??|\+/y;
const FRONT_MATTER = /\uFEFF?---\r?\n/y;
const UNUSUAL_SPACE = /[\s\u200B]/;
const AFTER_CLOSING_QUOTE = /[^\S\n]{0,80}(?:[\n\]}),[/]|$)/y;

const isAsciiWord = (code: number) =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95;

export class Lexer {
  readonly comments: Comment[] = [];
  /** An unclosed token was met, so the tokens depend on all the text that follows. */
  lookedToEnd = false;
  private lineStart: number;

  /** `missing` holds the closing marks that the rest of the text is known not to have. */
  constructor(
    private readonly text: string,
    private offset = 0,
    private readonly missing = new Set<string>(),
  ) {
    this.lineStart = offset;
    if (this.match(FRONT_MATTER, offset) < 0) return;
    const close = this.find("\n---", offset + 3);
    if (close < 0) this.lookedToEnd = true;
    else this.comment("front-matter", this.lineEnd(close + 1));
  }

  next(): Token {
    this.skipSpaceAndComments();
    const start = this.offset;
    const indent = this.lineStart < 0 ? -1 : start - this.lineStart;
    this.lineStart = -1;
    const kind = start < this.text.length ? this.scan(start) : "end";
    return { kind, start, end: this.offset, indent };
  }

  private skipSpaceAndComments(): void {
    const { text } = this;
    for (;;) {
      const code = text.charCodeAt(this.offset);
      if (code === 32 || code === 9 || code === 13) this.offset++;
      else if (code === 10) this.lineStart = ++this.offset;
      else if (code > 127 && UNUSUAL_SPACE.test(text[this.offset]!)) this.offset++;
      else if (code !== 47) return;
      else if (text[this.offset + 1] === "/") this.comment("line", this.lineEnd(this.offset));
      else if (text[this.offset + 1] !== "*" || this.atDirective()) return;
      else {
        const close = this.find("*/", this.offset + 2);
        if (close < 0) return;
        this.comment("block", close + 2);
      }
    }
  }

  private scan(start: number): TokenKind {
    const { text } = this;
    const first = text[start]!;
    if (first >= "0" && first <= "9" && this.take(NUMBER)) return "number";
    while (isAsciiWord(text.charCodeAt(this.offset))) this.offset++;
    if (text.charCodeAt(this.offset) > 127) this.take(WORD);
    if (this.offset > start) return "word";
    if (this.take(OPERATOR)) return "operator";

    this.offset++;
    if ("{}[](),:.*~".includes(first)) return first as Punctuation;
    if (first === '"') return this.singleLine(first, "quoted");
    if (first === "'")
      return text.startsWith("'''", start) ? this.multiLine("'''", start + 3) : this.string(start);
    if (first === "`") return this.multiLine(first, start + 1);
    if (first === "#") {
      this.take(WORD);
      return "color";
    }
    if (text.startsWith("/*", start)) {
      const close = this.find("*/", start + 2);
      if (close < 0) return this.unclosed();
      this.offset = start;
      this.comment("directive", close + 2);
      return "directive";
    }
    if (text.codePointAt(start)! > 0xffff) this.offset++;
    return "unknown";
  }

  /** Generators write notes of several lines in single quotes. One is taken as such if its end is plain to see. */
  private string(start: number): TokenKind {
    if (this.singleLine("'", "string") === "string") return "string";
    if (this.text[start - 1] === "\\") return "unclosed";
    this.lookedToEnd = true;
    const close = this.findUnescaped("'", this.offset);
    if (close < 0 || this.match(AFTER_CLOSING_QUOTE, close + 1) < 0) return "unclosed";
    const content = this.text.slice(start + 1, close);
    if (/[:,(]$/.test(content.trimEnd()) || holdsDeclaration(content)) return "unclosed";
    this.offset = close + 1;
    return "string";
  }

  private singleLine(quote: string, kind: TokenKind): TokenKind {
    const { text } = this;
    while (this.offset < text.length && text[this.offset] !== "\n") {
      const char = text[this.offset++];
      if (char === quote) return kind;
      if (char === "\\") this.offset += text.startsWith("\r\n", this.offset) ? 2 : 1;
    }
    this.offset = Math.min(this.offset, text.length);
    return "unclosed";
  }

  /** A quote that has just been typed pairs with the opening one of a later block, which gives it away. */
  private multiLine(quote: "'''" | "`", from: number): TokenKind {
    const close = quote === "`" ? this.find(quote, from) : this.findUnescaped(quote, from);
    if (close < 0) return this.unclosed();
    const content = this.text.slice(from, close);
    const end = close + quote.length;
    const opensAnother =
      this.match(AFTER_CLOSING_QUOTE, end) < 0
        ? holdsDeclaration(content)
        : quote !== "`" && endsAtNextNote(content);
    if (opensAnother) return this.unclosed();
    this.offset = end;
    return quote === "`" ? "expression" : "string";
  }

  private unclosed(): TokenKind {
    this.lookedToEnd = true;
    this.offset = this.lineEnd(this.offset);
    return "unclosed";
  }

  private atDirective(): boolean {
    return this.text[this.offset + 2] === "@" && /\s/.test(this.text[this.offset + 3] ?? "");
  }

  private comment(kind: Comment["kind"], end: number): void {
    this.comments.push({ kind, start: this.offset, end });
    this.offset = end;
  }

  private find(mark: string, from: number): number {
    const at = this.missing.has(mark) ? -1 : this.text.indexOf(mark, from);
    if (at < 0) this.missing.add(mark);
    return at;
  }

  private findUnescaped(mark: string, from: number): number {
    if (this.missing.has(mark)) return -1;
    for (let at = from; at < this.text.length; at++) {
      if (this.text[at] === "\\") at++;
      else if (this.text[at] === "'" && this.text.startsWith(mark, at)) return at;
    }
    this.missing.add(mark);
    return -1;
  }

  private lineEnd(from: number): number {
    const end = this.text.indexOf("\n", from);
    return end < 0 ? this.text.length : end;
  }

  private match(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? pattern.lastIndex : -1;
  }

  private take(pattern: RegExp): boolean {
    const end = this.match(pattern, this.offset);
    if (end >= 0) this.offset = end;
    return end >= 0;
  }
}
