import type { Cursor } from "./cursor";
import type { Token } from "./lexer";
import { unquote } from "./strings";
import type { Literal, Name, Operator, Path, Settable, Setting, SettingList, Tuple, Value } from "./tree";

export function parseName(cursor: Cursor): Name {
  const quoted = cursor.at("quoted");
  const source = cursor.source();
  const { start, end } = cursor.advance();
  return { start, end, text: quoted ? unquote(source) : source, quoted };
}

export function parsePath(cursor: Cursor): Path {
  const { start } = cursor.token;
  const parts = [parseName(cursor)];
  while (cursor.accept(".")) {
    if (cursor.at("(")) {
      const tuple = parseTuple(cursor);
      return { kind: "path", start, end: cursor.end, parts, tuple };
    }
    if (cursor.atName() && cursor.inLine) parts.push(parseName(cursor));
    else cursor.expected("a name");
  }
  return { kind: "path", start, end: cursor.end, parts };
}

/** Reads `(a, b)` or `[a, b]`, with the cursor on the opening mark. */
export function parseDelimited<Item>(
  cursor: Cursor,
  close: ")" | "]",
  parseItem: () => Item | undefined,
): Item[] {
  const open = cursor.advance();
  const items = cursor.at(close) ? [] : parseSeparated(cursor, parseItem);
  if (cursor.accept(close)) return items;
  if (cursor.inLine) cursor.expected(`"," or "${close}"`);
  else cursor.unclosed(open, close);
  while (cursor.inLine && cursor.advance().kind !== close);
  return items;
}

function parseSeparated<Item>(cursor: Cursor, parseItem: () => Item | undefined): Item[] {
  const items: Item[] = [];
  do {
    const item = parseItem();
    if (item !== undefined) items.push(item);
  } while (cursor.accept(","));
  return items;
}

export function parseTuple(cursor: Cursor): Tuple {
  const { start } = cursor.token;
  const names = parseDelimited(cursor, ")", () =>
    cursor.atName() ? parseName(cursor) : cursor.expected("a column's name"),
  );
  return { start, end: cursor.end, names };
}

export function parseOperator(cursor: Cursor): Operator {
  const { start, end } = cursor.advance();
  return { start, end, text: cursor.text.slice(start, end) };
}

/** A directive writes `sql '…'` and `number '…'` for what backticks and digits cannot hold. */
function taggedKind(cursor: Cursor): "expression" | "number" | undefined {
  if (!cursor.hidden || !cursor.at("word") || cursor.peek().kind !== "string") return undefined;
  return cursor.atWord("sql") ? "expression" : cursor.atWord("number") ? "number" : undefined;
}

const isSign = (cursor: Cursor, token: Token) =>
  token.kind === "operator" && /^[+-]$/.test(cursor.source(token));

export function parseLiteral(cursor: Cursor): Literal | undefined {
  const { kind, start } = cursor.token;
  const source = cursor.source();
  const tagged = taggedKind(cursor);
  if (tagged) {
    cursor.advance();
    const text = unquote(cursor.source(cursor.advance()));
    return { kind: tagged, start, end: cursor.end, text };
  }
  if (isSign(cursor, cursor.token) && (cursor.peek().kind === "number" || isSign(cursor, cursor.peek()))) {
    let negative = false;
    while (isSign(cursor, cursor.token)) if (cursor.source(cursor.advance()) === "-") negative = !negative;
    if (!cursor.at("number")) return cursor.expected("a number");
    const text = (negative ? "-" : "") + cursor.source(cursor.advance());
    return { kind: "number", start, end: cursor.end, text };
  }
  if (kind === "number" || kind === "color") return { kind, start, end: cursor.advance().end, text: source };
  if (kind !== "string" && kind !== "expression") return undefined;
  if (source[0] === "'" && !source.startsWith("'''") && /(?<!\\\r?)\n/.test(source)) {
    const message =
      "Other DBML tools refuse a line break between single quotes. Put this text between ''' and '''.";
    cursor.problems.push({
      start,
      end: start + 1,
      severity: "warning",
      code: "line-break-in-string",
      message,
    });
  }
  const literal = { kind, start, end: cursor.advance().end, text: unquote(source) };
  return /^'+\\u/.test(source) ? { ...literal, verbatim: true } : literal;
}

export function parseValue(cursor: Cursor): Value | undefined {
  const { start } = cursor.token;
  const literal = parseLiteral(cursor);
  if (literal) return literal;
  if (cursor.at("(")) {
    const items = parseDelimited(cursor, ")", () => parseValue(cursor));
    return { kind: "list", start, end: cursor.end, items };
  }
  if (cursor.at("operator")) {
    const operator = parseOperator(cursor);
    if (!cursor.atName() || !cursor.inLine) return cursor.expected("a column, such as users.id,");
    const target = parsePath(cursor);
    return { kind: "pointer", start, end: cursor.end, operator, target };
  }
  if (!cursor.atName()) return cursor.expected("a value");
  if (cursor.at("quoted") || cursor.peek().kind !== "word" || cursor.peek().indent >= 0)
    return parsePath(cursor);
  const { end, text } = parseWords(cursor);
  return { kind: "words", start, end, text };
}

function parseWords(cursor: Cursor): Name {
  const first = parseName(cursor);
  if (first.quoted) return first;
  let { text } = first;
  while (cursor.at("word") && cursor.inLine) text += ` ${cursor.source(cursor.advance())}`;
  return { start: first.start, end: cursor.end, text, quoted: false };
}

export function settingNode(cursor: Cursor, name: Name, value?: Value): Setting {
  const key = name.text.toLowerCase();
  return { kind: "setting", start: name.start, end: cursor.end, hidden: cursor.hidden, key, name, value };
}

export function parseSetting(cursor: Cursor): Setting | undefined {
  if (!cursor.atName()) return cursor.expected("a setting");
  const name = parseWords(cursor);
  if (!cursor.accept(":")) return settingNode(cursor, name);
  const value = parseValue(cursor);
  return value && settingNode(cursor, name, value);
}

function parseSettingList(cursor: Cursor): SettingList {
  const { start } = cursor.token;
  const items = parseDelimited(cursor, "]", () => parseSetting(cursor));
  return { start, end: cursor.end, items };
}

function parseDirectiveSettings(outer: Cursor): SettingList {
  const { start, end } = outer.token;
  const cursor = outer.enterDirective();
  const items = parseSeparated(cursor, () => parseSetting(cursor));
  if (!cursor.at("end")) cursor.unexpected('","');
  return { start, end, items };
}

/** Reads the settings and the directive that end the node which began at `start`. */
export function parseEnding(cursor: Cursor, start: number): Settable {
  const settings = cursor.at("[") ? parseSettingList(cursor) : undefined;
  const directive = cursor.at("directive") && cursor.inLine ? parseDirectiveSettings(cursor) : undefined;
  return { start, end: cursor.end, hidden: cursor.hidden, settings, directive };
}
