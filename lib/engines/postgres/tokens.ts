/** Postgres's lexical rules, for the work on SQL text that its parse tree does not keep enough to do. */

export interface Token {
  readonly kind: "word" | "quoted" | "string" | "number" | "symbol";
  /** A word in lower case, a quoted name without its quotes, anything else as written. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

export interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const WORD = /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y;
const NUMBER = /0[xob][\da-f_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?/iy;
const DOLLAR_TAG = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;
const STRING_CONTINUES = /[ \t]*\n\s*'/y;

function matchEnd(pattern: RegExp, sql: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(sql) ? pattern.lastIndex : undefined;
}

/** Where the string or name that opens at `start` ends, or -1 if it never does. */
export function quoteEnd(sql: string, start: number, backslashEscapes = false): number {
  const quote = sql[start]!;
  for (let end = sql.indexOf(quote, start + 1); end >= 0; end = sql.indexOf(quote, end + 1)) {
    let backslashes = 0;
    if (backslashEscapes) while (sql[end - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 1) continue;
    if (sql[end + 1] !== quote) return end + 1;
    end++;
  }
  return -1;
}

/** Where the `$tag$` string that opens at `start` ends: -1 if it never does, undefined if none opens. */
export function dollarQuoteEnd(sql: string, start: number): number | undefined {
  const bodyStart = matchEnd(DOLLAR_TAG, sql, start);
  if (bodyStart === undefined) return undefined;
  const close = sql.indexOf(sql.slice(start, bodyStart), bodyStart);
  return close < 0 ? -1 : close + bodyStart - start;
}

/** Where the comment that opens at `start` ends: -1 if it never does, undefined if none opens. */
export function commentEnd(sql: string, start: number): number | undefined {
  if (sql.startsWith("--", start)) return lineEnd(sql, start);
  if (!sql.startsWith("/*", start)) return undefined;
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark; (mark = marks.exec(sql));) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return -1;
}

export function lineEnd(sql: string, start: number): number {
  const end = sql.indexOf("\n", start);
  return end < 0 ? sql.length : end;
}

/** Postgres folds only ASCII letters. */
export function foldCase(word: string): string {
  return /^[\w$]*$/.test(word) ? word.toLowerCase() : word.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

function stringEnd(sql: string, quoteAt: number, backslashEscapes: boolean): number {
  let end = quoteEnd(sql, quoteAt, backslashEscapes);
  for (let next; end >= 0 && (next = matchEnd(STRING_CONTINUES, sql, end));)
    end = quoteEnd(sql, next - 1, backslashEscapes);
  return end;
}

/** Comments are left out. What is never closed runs to the end of the text. */
export function tokenize(sql: string): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  const take = (kind: Token["kind"], until: number) => {
    const end = until < 0 ? sql.length : until;
    let value = sql.slice(start, end);
    if (kind === "word") value = foldCase(value);
    if (kind === "quoted") value = value.slice(1, -1).replaceAll('""', '"');
    tokens.push({ kind, value, start, end });
    start = end;
  };
  while (start < sql.length) {
    const char = sql[start]!;
    let end;
    if (char <= " ") start++;
    else if (char === "'") take("string", stringEnd(sql, start, false));
    else if (char === '"') take("quoted", quoteEnd(sql, start));
    else if (sql[start + 1] === "'" && /[benx]/i.test(char))
      take("string", stringEnd(sql, start + 1, /e/i.test(char)));
    else if ((end = matchEnd(WORD, sql, start))) take("word", end);
    else if ((end = matchEnd(NUMBER, sql, start))) take("number", end);
    else if (char === "$" && (end = dollarQuoteEnd(sql, start))) take("string", end);
    else if ((end = commentEnd(sql, start))) start = end < 0 ? sql.length : end;
    else take("symbol", start + (sql.startsWith("::", start) ? 2 : 1));
  }
  return tokens;
}

/** Whether the token is this keyword or this punctuation, and not a name or string that reads like it. */
export function is(token: Token | undefined, value: string): boolean {
  return token?.value === value && (token.kind === "word" || token.kind === "symbol");
}

export function isName(token: Token | undefined): token is Token {
  return token?.kind === "word" || token?.kind === "quoted";
}

/** The index of the bracket that closes the one at `open`, or the number of tokens if none does. */
export function closingIndex(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const { kind, value } = tokens[index]!;
    if (kind !== "symbol") continue;
    if (value === "(" || value === "[") depth++;
    else if ((value === ")" || value === "]") && --depth === 0) return index;
  }
  return tokens.length;
}

/**
 * The index of the first token from `from` on that passes the test outside any brackets. Failing that, the
 * index of the bracket that closes the list in which `from` stands, or the number of tokens.
 */
export function findOutsideBrackets(
  tokens: readonly Token[],
  from: number,
  test: (token: Token, index: number) => boolean,
): number {
  for (let index = from; index < tokens.length; index++) {
    const token = tokens[index]!;
    if (test(token, index) || is(token, ")") || is(token, "]")) return index;
    if (is(token, "(") || is(token, "[")) index = closingIndex(tokens, index);
  }
  return tokens.length;
}

/** The comma-separated items of the list that starts at `from`. */
export function listItems(tokens: readonly Token[], from: number): Token[][] {
  const items: Token[][] = [];
  for (let start = from; ;) {
    const end = findOutsideBrackets(tokens, start, (token) => is(token, ","));
    if (end > start) items.push(tokens.slice(start, end));
    if (!is(tokens[end], ",")) return items;
    start = end + 1;
  }
}

export function withoutParentheses(tokens: readonly Token[]): readonly Token[] {
  let inner = tokens;
  while (is(inner[0], "(") && closingIndex(inner, 0) === inner.length - 1) inner = inner.slice(1, -1);
  return inner;
}

/** The index of the last part of the dotted name that starts at `first`. */
export function dottedNameEnd(tokens: readonly Token[], first: number): number {
  let last = first;
  while (is(tokens[last + 1], ".") && isName(tokens[last + 2])) last += 2;
  return last;
}

/** The tokens as written, on one line and without comments. */
export function oneLine(sql: string, tokens: readonly Token[]): string {
  let text = "";
  let previous: Token | undefined;
  for (const token of tokens) {
    if (previous && previous.end < token.start) {
      const hugs = is(previous, "(") || is(token, ")");
      if (!hugs || sql.slice(previous.end, token.start) === " ") text += " ";
    }
    text += sql.slice(token.start, token.end);
    previous = token;
  }
  return text;
}

export function replaceRanges(sql: string, replacements: readonly Replacement[]): string {
  let result = "";
  let done = 0;
  for (const { start, end, text } of replacements.toSorted((a, b) => a.start - b.start)) {
    if (start < done) continue;
    result += sql.slice(done, start) + text;
    done = end;
  }
  return result + sql.slice(done);
}
