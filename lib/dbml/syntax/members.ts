/** The lines of a body. Each parser reports a line that it cannot read, and returns nothing for it. */
import type { Cursor } from "./cursor";
import type { IndexPartNode, Member, Setting, TypeNode, Value } from "./tree";
import {
  parseDelimited,
  parseEnding,
  parseLiteral,
  parseName,
  parseOperator,
  parsePath,
  parseValue,
  settingNode,
} from "./values";

export type MemberParser = (cursor: Cursor) => Member | undefined;

function parseTypeArgument(cursor: Cursor): string | undefined {
  const space = cursor.text[cursor.end - 1] === "," && cursor.token.start > cursor.end ? " " : "";
  const name = cursor.atName() ? parseName(cursor) : undefined;
  const literal = name ? undefined : parseLiteral(cursor);
  const text = (name ?? literal)?.text;
  if (text === undefined) return cursor.expected("a number, a word or a string");
  return space + (name?.quoted || literal?.kind === "string" ? `'${text.replaceAll("'", "''")}'` : text);
}

export function parseType(cursor: Cursor): TypeNode {
  const path = parsePath(cursor);
  let suffix = "";
  for (;;) {
    const touchesBracket = cursor.at("[") && cursor.token.start === cursor.end;
    if (cursor.at("(") && cursor.inLine)
      suffix += `(${parseDelimited(cursor, ")", () => parseTypeArgument(cursor)).join(",")})`;
    else if (touchesBracket && (cursor.peek().kind === "]" || cursor.peek().kind === "number"))
      suffix += `[${parseDelimited(cursor, "]", () => parseTypeArgument(cursor)).join(",")}]`;
    else return { start: path.start, end: cursor.end, path, suffix };
  }
}

export const parseColumn: MemberParser = (cursor) => {
  const { start } = cursor.token;
  if (cursor.accept("~")) {
    if (!cursor.atName() || !cursor.inLine) return cursor.expected("a partial's name");
    const name = parseName(cursor);
    return { kind: "injection", start, end: name.end, hidden: cursor.hidden, name };
  }
  if (cursor.at("number"))
    return void cursor.report(
      cursor.token,
      "syntax",
      `Put this name in double quotes: "${cursor.source()}".`,
    );
  if (!cursor.atName()) return cursor.unexpected("a column");
  const name = parseName(cursor);
  const type = cursor.atName() && cursor.inLine ? parseType(cursor) : undefined;
  if (!type && cursor.inLine && !cursor.at("[")) cursor.expected("a type");
  else if (!type)
    cursor.report(name, "missing-type", `Column "${name.text}" needs a type, such as int or text.`);
  const flags: Setting[] = [];
  while (cursor.inLine && (cursor.atWord("pk") || cursor.atWord("unique")))
    flags.push(settingNode(cursor, parseName(cursor)));
  if (cursor.inLine && cursor.at("word")) {
    const advice = "Settings go in brackets, as in [not null], and a type of several words in double quotes.";
    cursor.report(cursor.token, "syntax", `"${cursor.source()}" cannot follow the type. ${advice}`);
    while (cursor.inLine && cursor.at("word")) cursor.advance();
  }
  return { kind: "column", name, type, flags, ...parseEnding(cursor, start) };
};

function parseIndexPart(cursor: Cursor): IndexPartNode | undefined {
  const value = parseLiteral(cursor) ?? (cursor.atName() ? parseName(cursor) : undefined);
  if (!value) return cursor.unexpected("a column or an `expression`");
  if ("kind" in value && value.kind !== "expression")
    return void cursor.report(value, "syntax", "An index holds columns, and expressions in backticks.");
  const order =
    cursor.at("[") && cursor.peek(2).kind === "]" ? cursor.source(cursor.peek()).toLowerCase() : "";
  if (order === "asc" || order === "desc") parseDelimited(cursor, "]", () => cursor.advance());
  return { start: value.start, end: cursor.end, value, descending: order === "desc" };
}

export const parseIndex: MemberParser = (cursor) => {
  const { start } = cursor.token;
  const parts: IndexPartNode[] = [];
  do {
    const more = cursor.at("(")
      ? parseDelimited(cursor, ")", () => parseIndexPart(cursor))
      : [parseIndexPart(cursor)];
    for (const part of more) {
      if (!part) return undefined;
      parts.push(part);
    }
  } while (cursor.inLine && (cursor.atName() || cursor.at("(") || cursor.at("expression")));
  return { kind: "index", parts, ...parseEnding(cursor, start) };
};

export function textParser(kind: "string" | "expression", what: string): MemberParser {
  return (cursor) => {
    const value = cursor.at("quoted")
      ? { ...parseName(cursor), kind: "string" as const }
      : parseLiteral(cursor);
    if (!value) return cursor.unexpected(what);
    if (value.kind !== kind) return void cursor.report(value, "syntax", `Expected ${what}.`);
    return { kind: "text", value, ...parseEnding(cursor, value.start) };
  };
}

export const parseLink: MemberParser = (cursor) => {
  if (!cursor.atName()) return cursor.expected("two ends, such as posts.user_id > users.id,");
  const left = parsePath(cursor);
  const operator = cursor.at("operator") ? parseOperator(cursor) : cursor.expected("an operator, such as >,");
  const right = operator && (cursor.atName() ? parsePath(cursor) : cursor.expected("the other end"));
  return { kind: "link", left, operator, right, ...parseEnding(cursor, left.start) };
};

export const parseEntry: MemberParser = (cursor) => {
  const { start } = cursor.token;
  if (cursor.accept("*")) return { kind: "entry", ...parseEnding(cursor, start) };
  if (!cursor.atName()) return cursor.unexpected("a name, bare or in double quotes");
  const path = parsePath(cursor);
  return { kind: "entry", path, ...parseEnding(cursor, start) };
};

export const parseRow: MemberParser = (cursor) => {
  const { start } = cursor.token;
  const values: Value[] = [];
  do {
    const isEmpty = cursor.at(",") || (values.length > 0 && !cursor.inLine);
    const at = Math.max(start, cursor.end);
    const value: Value | undefined = isEmpty
      ? { kind: "empty", start: at, end: at, text: "" }
      : parseValue(cursor);
    if (!value) return undefined;
    values.push(value);
  } while ((cursor.inLine || cursor.token.start === start) && cursor.accept(","));
  return { kind: "row", start, end: cursor.end, hidden: cursor.hidden, values };
};

export function parseAlias(cursor: Cursor) {
  if (!cursor.atWord("as")) return undefined;
  cursor.advance();
  return cursor.atName() ? parseName(cursor) : cursor.expected("an alias");
}

export const parseImport: MemberParser = (cursor) => {
  if (!cursor.at("word")) return cursor.unexpected('what to use, such as "table users"');
  const target = parseName(cursor);
  if (!cursor.atName() || !cursor.inLine) return cursor.expected("a name");
  const path = parsePath(cursor);
  const alias = parseAlias(cursor);
  return { kind: "import", start: target.start, end: cursor.end, hidden: cursor.hidden, target, path, alias };
};
