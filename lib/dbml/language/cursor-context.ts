/** Where a cursor is, read from the tokens before it, since text that is being typed seldom parses. */
import type { Analyzer } from "../analyzer";
import type { Block } from "../block";
import { Lexer, type TokenKind } from "../syntax/lexer";

export interface Piece {
  readonly kind: TokenKind;
  readonly text: string;
}

export interface CursorContext {
  readonly block?: Block;
  /** The keywords of the bodies around the cursor, in lower case, from the outside in. */
  readonly bodies: readonly string[];
  /** The line so far, without the word being typed and without anything in brackets. */
  readonly line: readonly Piece[];
  /** Inside brackets: the setting so far, and the names of those before it. */
  readonly settings?: { readonly current: readonly Piece[]; readonly earlier: readonly string[] };
  /** The word or quoted text that the cursor is in, in the file's offsets. It is empty between words. */
  readonly start: number;
  readonly end: number;
  readonly inString: boolean;
}

const TYPED = new Set<TokenKind>(["word", "quoted", "string", "expression", "unclosed", "number", "color"]);

export function settingName(pieces: readonly Piece[]): string {
  const colon = pieces.findIndex(({ kind }) => kind === ":");
  return (colon < 0 ? pieces : pieces.slice(0, colon)).map(({ text }) => text.toLowerCase()).join(" ");
}

/** Nothing inside a comment or a directive. */
export function cursorContext(analyzer: Analyzer, file: string, offset: number): CursorContext | undefined {
  const source = analyzer.file(file);
  if (!source) return undefined;
  // An unfinished block ends with its last token, and the cursor after it is still writing that block.
  const block = source.blockAt(source.text.slice(0, offset).trimEnd().length - 1);
  const base = block?.start ?? 0;
  const text = source.text.slice(base, source.blockAt(offset)?.end);
  const at = offset - base;
  const lexer = new Lexer(text);
  const bodies: string[] = [];
  let line: Piece[] = [];
  let settings: { current: Piece[]; earlier: string[] } | undefined;
  let typed = { start: offset, end: offset, inString: false };
  let lastEnd = 0;
  const breakLine = (until: number) => {
    const last = line.at(-1)?.kind;
    if (!settings && last !== "," && last !== "(" && text.slice(lastEnd, until).includes("\n")) line = [];
  };

  for (let token = lexer.next(); token.kind !== "end" && token.start < at; token = lexer.next()) {
    const piece = { kind: token.kind, text: text.slice(token.start, token.end) };
    if (token.kind !== "{") breakLine(token.start);
    lastEnd = token.end;
    const isClosed = token.kind === "string" || token.kind === "expression" || token.kind === "quoted";
    if (TYPED.has(token.kind) && token.end >= at + Number(isClosed)) {
      typed = { start: base + token.start, end: base + token.end, inString: /^['`]/.test(piece.text) };
    } else if (token.kind === "{" || token.kind === "}") {
      if (token.kind === "{") bodies.push(line[0]?.text.toLowerCase() ?? "");
      else bodies.pop();
      [line, settings] = [[], undefined];
    } else if (token.kind === "[" || token.kind === "]") {
      settings = token.kind === "[" ? { current: [], earlier: [] } : undefined;
      if (!settings) line.push(piece);
    } else if (settings && token.kind === ",") settings.earlier.push(settingName(settings.current.splice(0)));
    else (settings?.current ?? line).push(piece);
  }
  if (lexer.comments.some(({ kind, start, end }) => start < at && at < end + Number(kind === "line")))
    return undefined;
  breakLine(at);
  return { block, bodies, line, settings, ...typed };
}

const LINE_KINDS = new Map(
  Object.entries({
    table: "column",
    tablepartial: "column",
    indexes: "index",
    checks: "check",
    ref: "ref",
    enum: "value",
  }),
);

/** The key in `SETTINGS` for the brackets on the cursor's line. */
export function lineKind({ bodies, line }: CursorContext): string {
  return (bodies.length ? LINE_KINDS.get(bodies.at(-1)!) : line[0]?.text.toLowerCase()) ?? "";
}
