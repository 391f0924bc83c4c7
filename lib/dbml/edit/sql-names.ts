/** Finds the names of tables and columns in SQL, as far as its words tell without a grammar for each engine. */
import { DEFAULT_SCHEMA, type QualifiedName } from "@/lib/schema/names";
import type { Span } from "../syntax/tree";

export interface SqlToken extends Span {
  readonly kind: "word" | "quoted" | "string" | "mark";
  /** Without quotes. A word is in lower case. */
  readonly text: string;
  /** The last of SELECT, FROM, WHERE and the like, within the same parentheses. */
  readonly clause?: string;
  /** It stands in a function's body, which the engine does not read until the function is called. */
  readonly inBody: boolean;
}

const TOKEN =
  /--.*|\/\*[^]*?\*\/|(?<string>[eE]'(?:[^'\\]|\\[^]|'')*'|'(?:[^']|'')*')|(?<quoted>"(?:[^"]|"")*"|`[^`]*`|(?<![\w\])])\[[\p{L}_][^\]]*\])|(?<body>\$\w*\$)|(?<word>[\p{L}\d_][\p{L}\p{M}\d_$]*)|::|\S/gu;
const CLAUSES = new Set("select from join on where group order having set values returning".split(" "));
const BEFORE_TABLE = new Set("from join into update table references setof only truncate".split(" "));
const AFTER_TABLE = new Set(
  "where join left right inner full cross natural on using group order having set limit union for values returning".split(
    " ",
  ),
);

export function sqlTokens(sql: string): SqlToken[] {
  const tokens: SqlToken[] = [];
  const clauses: (string | undefined)[] = [undefined];
  let inBody = false;
  for (const { 0: source, index: start, groups } of sql.matchAll(TOKEN)) {
    if (source.startsWith("--") || source.startsWith("/*")) continue;
    const kind = (["word", "quoted", "string"] as const).find((name) => groups![name]) ?? "mark";
    const quote = source.at(-1)!;
    const text =
      kind === "word" || kind === "mark"
        ? source.toLowerCase()
        : source.slice(kind === "string" ? source.indexOf("'") + 1 : 1, -1).replaceAll(quote + quote, quote);
    if (groups!.body) inBody = !inBody;
    else if (kind === "word" && CLAUSES.has(text)) clauses[clauses.length - 1] = text;
    else if (source === "(")
      clauses.push(isMark(tokens.at(-1), "(") || isWord(tokens.at(-1), "from") ? clauses.at(-1) : undefined);
    else if (source === ")" && clauses.length > 1) clauses.pop();
    tokens.push({ kind, text, start, end: start + source.length, clause: clauses.at(-1), inBody });
  }
  return tokens;
}

const isMark = (token: SqlToken | undefined, mark: string) => token?.kind === "mark" && token.text === mark;
const isWord = (token: SqlToken | undefined, word: string) => token?.kind === "word" && token.text === word;
const isName = (token?: SqlToken) => token?.kind === "word" || token?.kind === "quoted";
const names = (token: SqlToken | undefined, name: string) =>
  token?.kind === "quoted" ? token.text === name : isWord(token, name.toLowerCase());

/** Its quotes and parentheses pair up, and no second statement follows. */
export function isWholeExpression(sql: string): boolean {
  let depth = 0;
  for (const { kind, text } of sqlTokens(sql)) {
    if (kind !== "mark") continue;
    depth += text === "(" ? 1 : text === ")" ? -1 : 0;
    if (depth < 0 || ["'", '"', ";"].includes(text)) return false;
  }
  return depth === 0;
}

/** A name, and the same with the schema before it. */
export interface SqlMention {
  readonly token: SqlToken;
  readonly qualified: Span;
  /** A table's name stands before one of its columns. */
  readonly qualifies?: boolean;
}

function mentionAt(tokens: readonly SqlToken[], at: number, { schema, name }: QualifiedName) {
  const token = tokens[at]!;
  const first = isMark(tokens[at - 1], ".") ? at - 2 : at;
  if (!names(token, name) || (first < at && !names(tokens[first], schema ?? DEFAULT_SCHEMA)))
    return undefined;
  return { token, first, qualified: { start: tokens[first]!.start, end: token.end } };
}

/** Whether a table's name is what can stand at `at`. */
function takesTable(tokens: readonly SqlToken[], at: number): boolean {
  let before = at - 1;
  while (isMark(tokens[before], "(") && tokens[before]!.clause === "from") before--;
  const token = tokens[before];
  if (isMark(token, ",")) return token!.clause === "from";
  if (token?.kind !== "word") return false;
  // FROM is also a word of EXTRACT(… FROM …) and IS DISTINCT FROM.
  if (token.text === "from")
    return !isWord(tokens[before - 1], "distinct") && !isWord(tokens[before - 3], "extract");
  const isHeading = () => !tokens.slice(0, before).some((other) => isWord(other, "select") || other.inBody);
  return BEFORE_TABLE.has(token.text) || ((token.text === "on" || token.text === "to") && isHeading());
}

export function tableMentions(tokens: readonly SqlToken[], table: QualifiedName): SqlMention[] {
  const found = tokens.flatMap((_, at) => {
    const mention = mentionAt(tokens, at, table);
    if (!mention || (mention.first === at && table.schema !== undefined && takesTable(tokens, at))) return [];
    const qualifies = isMark(tokens[at + 1], ".");
    const isTable = mention.first < at ? !isMark(tokens[at + 1], "(") : false;
    return qualifies || isTable || takesTable(tokens, mention.first) ? [{ ...mention, qualifies }] : [];
  });
  return found.some(({ qualifies }) => !qualifies) ? found : [];
}

/** A type is named after `::`, or with its schema. */
export function typeMentions(tokens: readonly SqlToken[], type: QualifiedName): SqlMention[] {
  return tokens.flatMap((_, at) => {
    const mention = mentionAt(tokens, at, type);
    const isType =
      mention && (mention.first < at || (type.schema === undefined && isMark(tokens[at - 1], "::")));
    return isType ? [mention] : [];
  });
}

export interface ColumnMention {
  readonly token: SqlToken;
  /** It is all of an item after SELECT, and so gives its name to a column of the result. */
  readonly isSelected: boolean;
}

/** `isOwn` says that the SQL belongs to the table, so that a column's name needs no table before it. */
export function columnMentions(
  tokens: readonly SqlToken[],
  table: QualifiedName,
  column: string,
  isOwn: boolean,
): ColumnMention[] {
  const places = tableMentions(tokens, table).filter(({ qualifies }) => !qualifies);
  if (!isOwn && places.length === 0) return [];
  const aliases = places.flatMap(({ token }) => {
    const at = tokens.indexOf(token) + 1;
    const alias = tokens[isWord(tokens[at], "as") ? at + 1 : at];
    return isName(alias) && !AFTER_TABLE.has(alias!.text) ? [alias!.text] : [];
  });
  const qualifiers = [table.name, ...aliases, ...(isOwn ? ["new", "old"] : [])];
  const isOnlyTable =
    tokens.filter((token, at) => isName(token) && takesTable(tokens, at)).length <= places.length;
  return tokens.flatMap((token, at) => {
    const [before, after] = [tokens[at - 1], tokens[at + 1]];
    if (!names(token, column) || isMark(after, ".") || isMark(after, "(") || after?.kind === "string")
      return [];
    const isQualified = isMark(before, ".");
    const isColumn = isQualified
      ? qualifiers.some((name) => names(tokens[at - 2], name))
      : (isOnlyTable || (isOwn && token.clause !== "select")) &&
        !isMark(before, "::") &&
        !isWord(before, "as") &&
        !isWord(tokens[at - 2], "extract") &&
        !takesTable(tokens, at);
    const opens = tokens[at - (isQualified ? 3 : 1)];
    const isSelected =
      token.clause === "select" &&
      (isMark(opens, ",") || isWord(opens, "select") || isWord(opens, "distinct")) &&
      (isMark(after, ",") || isWord(after, "from"));
    return isColumn ? [{ token, isSelected }] : [];
  });
}
