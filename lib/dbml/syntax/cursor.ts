import { MAX_NESTING } from "@/lib/schema/limits";
import { Lexer, type Token, type TokenKind } from "./lexer";
import type { Comment, Problem, Span } from "./tree";

const MAX_PROBLEMS = 100;
const CLOSING_MARKS = ["'''", "'", '"', "`"];

/** Walks the tokens of a block, or of a directive inside one, and collects what is wrong with them. */
export class Cursor {
  token: Token;
  /** Where the last token that was passed ends. */
  end: number;
  private readonly lexer: Lexer;
  private readonly ahead: Token[] = [];
  private depth = 0;
  /** One fault a line is enough: the rest are its echoes. */
  private lineHasFault = false;

  constructor(
    readonly text: string,
    readonly problems: Problem[] = [],
    private readonly directive?: Span,
  ) {
    this.end = directive ? directive.start + "/*@".length : 0;
    this.lexer = new Lexer(directive ? text.slice(0, directive.end - "*/".length) : text, this.end);
    this.token = this.lexer.next();
  }

  get hidden(): boolean {
    return this.directive !== undefined;
  }

  get comments(): readonly Comment[] {
    return this.lexer.comments;
  }

  /** Whether the token continues the line. */
  get inLine(): boolean {
    return this.token.indent < 0 && this.token.kind !== "end" && this.token.kind !== "}";
  }

  at(kind: TokenKind): boolean {
    return this.token.kind === kind;
  }

  atName(): boolean {
    return this.at("word") || this.at("quoted");
  }

  atWord(word: string): boolean {
    return this.at("word") && this.source().toLowerCase() === word;
  }

  peek(distance = 1): Token {
    while (this.ahead.length < distance) this.ahead.push(this.lexer.next());
    return this.ahead[distance - 1]!;
  }

  source({ start, end }: Span = this.token): string {
    return this.text.slice(start, end);
  }

  advance(): Token {
    const { token } = this;
    if (token.kind === "end") return token;
    if (token.indent >= 0) this.lineHasFault = this.problems.at(-1)?.start === token.start;
    if (token.kind === "{" || token.kind === "[" || token.kind === "(") {
      if (++this.depth > MAX_NESTING) this.abandon(token);
    } else if (token.kind === "}" || token.kind === "]" || token.kind === ")")
      this.depth = Math.max(0, this.depth - 1);
    if (this.depth > MAX_NESTING) return token;
    this.end = token.end;
    this.token = this.ahead.shift() ?? this.lexer.next();
    return token;
  }

  accept(kind: TokenKind): boolean {
    if (!this.at(kind)) return false;
    this.advance();
    return true;
  }

  /** Passes a directive comment, and returns a cursor over what it holds. */
  enterDirective(): Cursor {
    return new Cursor(this.text, this.problems, this.advance());
  }

  /** Passes the rest of the line, and any body that opens on it. */
  skipLine(): void {
    for (let braces = 0; braces > 0 ? !this.at("end") : this.inLine; this.advance())
      braces += this.at("{") ? 1 : this.at("}") ? -1 : 0;
  }

  /** A fault in a directive is only a warning, since to DBML it is a comment. */
  report({ start, end }: Span, code: string, message: string): void {
    this.lineHasFault = true;
    if (this.problems.length >= MAX_PROBLEMS || this.depth > MAX_NESTING) return;
    if (this.problems.at(-1)?.start === start) return;
    this.problems.push({ start, end, severity: this.hidden ? "warning" : "error", code, message });
  }

  /** Reports that the line goes on with something other than `what`, or stops short of it. */
  expected(what: string): undefined {
    if (this.lineHasFault) return;
    if (this.inLine || this.at("unclosed")) this.unexpected(what);
    else
      this.report(
        { start: Math.max(0, this.end - 1), end: this.end },
        "syntax",
        `Expected ${what} after this.`,
      );
  }

  unexpected(what: string): undefined {
    const found = this.source();
    if (!this.at("unclosed"))
      return void this.report(
        this.token,
        "syntax",
        `Expected ${what.replace(/,$/, "")}, but found ${excerpt(found)}.`,
      );
    const mark = CLOSING_MARKS.find((quote) => found.startsWith(quote));
    if (mark) this.report(this.token, "unclosed-string", `This text is not closed. Add ${mark} at its end.`);
    else this.report(this.token, "unclosed-comment", "This comment is not closed. Add */ at its end.");
  }

  unclosed(open: Span, mark: string): void {
    if (this.lineHasFault && mark !== "}") return;
    this.report(open, "unclosed-bracket", `This "${this.source(open)}" is not closed. Add "${mark}".`);
  }

  private abandon({ start, end }: Span): void {
    const message = `Brackets are nested more than ${MAX_NESTING} deep here, which is the limit.`;
    this.problems.push({ start, end, severity: "error", code: "too-deep", message });
    this.token = { kind: "end", start: end, end, indent: -1 };
  }
}

function excerpt(source: string): string {
  const line = source.slice(0, 40).split("\n")[0]!;
  const shown = line.length < source.length ? `${line}…` : line;
  return /^["'`]/.test(shown) ? shown : `"${shown}"`;
}
