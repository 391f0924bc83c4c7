import { didYouMean } from "../suggest";
import { Cursor } from "./cursor";
import {
  type MemberParser,
  parseAlias,
  parseColumn,
  parseEntry,
  parseImport,
  parseIndex,
  parseLink,
  parseRow,
  textParser,
} from "./members";
import type { BlockSyntax, Declaration, Member } from "./tree";
import {
  parseEnding,
  parseLiteral,
  parseName,
  parsePath,
  parseSetting,
  parseTuple,
  parseValue,
  settingNode,
} from "./values";

interface Grammar {
  /** Reads a line that is neither `key: value` nor a section. */
  readonly line?: MemberParser;
  readonly sections?: Readonly<Record<string, Grammar>>;
  /** A word that says what kind of thing is named comes before the name. */
  readonly hasTarget?: true;
  /** `Keyword: line` can stand for a body of one line. */
  readonly hasShortForm?: true;
  readonly bodyIsOptional?: true;
}

const entries = { line: parseEntry };
const indexes = { line: parseIndex };
const records: Grammar = { line: parseRow, hasShortForm: true };
const checks = { line: textParser("expression", "an expression in backticks") };
const text = { line: textParser("string", "text in quotes") };
const link: Grammar = { line: parseLink, hasShortForm: true };

const DBML: Readonly<Record<string, Grammar>> = {
  Table: { line: parseColumn, sections: { indexes, checks, records, exclusions: checks } },
  TablePartial: { line: parseColumn, sections: { indexes, checks } },
  TableGroup: entries,
  Enum: { line: parseEntry, hasShortForm: true },
  Ref: link,
  Dep: link,
  Note: text,
  Project: {},
  Records: records,
  Metadata: { hasTarget: true },
  DiagramView: {
    line: parseEntry,
    sections: { tables: entries, notes: entries, tablegroups: entries, schemas: entries },
  },
};

const IN_DIRECTIVE: Readonly<Record<string, Grammar>> = {
  ...DBML,
  Schema: { bodyIsOptional: true },
  Sequence: { bodyIsOptional: true },
  Domain: { sections: { checks }, bodyIsOptional: true },
  View: { ...text, sections: { indexes, columns: entries } },
  Sql: { ...text, hasTarget: true },
};

const GRAMMARS = new Map(
  Object.entries(IN_DIRECTIVE).map(([word, grammar]) => [word.toLowerCase(), grammar]),
);
const DBML_KEYWORDS = new Set(Object.keys(DBML).map((word) => word.toLowerCase()));

export function parseBlock(source: string): BlockSyntax {
  const cursor = new Cursor(source);
  const declarations: Declaration[] = [];
  parseDeclarations(cursor, declarations);
  return { declarations, comments: cursor.comments, problems: cursor.problems };
}

function parseDeclarations(cursor: Cursor, into: Declaration[]): void {
  while (!cursor.at("end")) {
    const word = cursor.at("word") ? cursor.source().toLowerCase() : "";
    const grammar = cursor.hidden || DBML_KEYWORDS.has(word) ? GRAMMARS.get(word) : undefined;
    if (cursor.at("directive")) parseDeclarations(cursor.enterDirective(), into);
    else if (word === "use" || word === "reuse") into.push(parseUse(cursor));
    else if (grammar) into.push(parseDeclaration(cursor, grammar));
    else {
      const advice = word && didYouMean(cursor.source(), Object.keys(cursor.hidden ? IN_DIRECTIVE : DBML));
      if (advice)
        cursor.report(cursor.token, "unknown-keyword", `"${cursor.source()}" is not a keyword.${advice}`);
      else cursor.unexpected("a declaration, such as Table, Ref or Enum");
      while (!cursor.at("end")) cursor.advance();
    }
  }
}

function parseDeclaration(cursor: Cursor, grammar: Grammar): Declaration {
  const type = cursor.source().toLowerCase();
  const keyword = cursor.advance();
  const target = grammar.hasTarget && cursor.atName() ? parseName(cursor) : undefined;
  const name = cursor.atName() ? parsePath(cursor) : undefined;
  const columns = type === "records" && cursor.at("(") ? parseTuple(cursor) : undefined;
  const alias = parseAlias(cursor);
  const ending = parseEnding(cursor, keyword.start);
  const members: Member[] = [];
  let body: Declaration["body"];
  if (grammar.hasShortForm && cursor.accept(":")) {
    const member = grammar.line!(cursor);
    if (member) members.push(member);
    endLine(cursor);
  } else if (cursor.at("{") || !grammar.bodyIsOptional) body = parseBody(cursor, grammar, members);
  return {
    kind: "declaration",
    type,
    keyword,
    target,
    name,
    columns,
    alias,
    ...ending,
    end: cursor.end,
    body,
    members,
  };
}

function parseBody(cursor: Cursor, grammar: Grammar, into: Member[]): Declaration["body"] {
  if (!cursor.at("{")) {
    cursor.expected(grammar.hasShortForm ? '":" or "{"' : '"{"');
    while (cursor.inLine && !cursor.at("{")) cursor.advance();
  }
  const open = cursor.at("{") ? cursor.advance() : undefined;
  parseMembers(cursor, grammar, into);
  if (!cursor.accept("}") && open) cursor.unclosed(open, "}");
  return open && { start: open.start, end: cursor.end };
}

function parseMembers(cursor: Cursor, grammar: Grammar, into: Member[]): void {
  while (!cursor.at("}") && !cursor.at("end")) {
    if (cursor.at("directive")) {
      const inner = cursor.enterDirective();
      parseMembers(inner, grammar, into);
      if (!inner.at("end")) inner.unexpected("the end of the directive");
      continue;
    }
    const before = cursor.token;
    const member = parseMember(cursor, grammar);
    if (member) into.push(member);
    if (cursor.token === before) cursor.advance();
    if (member?.kind !== "declaration") endLine(cursor);
  }
}

function parseMember(cursor: Cursor, grammar: Grammar): Member | undefined {
  if (cursor.atName()) {
    const word = cursor.source().toLowerCase();
    const next = cursor.peek().kind;
    const section = grammar.sections && Object.hasOwn(grammar.sections, word) && grammar.sections[word];
    if (section && (next === "{" || (word === "records" && (next === "(" || next === "["))))
      return parseDeclaration(cursor, section);
    if (word === "note" && next === "{") return parseNoteBlock(cursor);
    if (next === ":" && word === "ref" && grammar.line) return misplaced(cursor);
    if (next === ":") return parseSetting(cursor);
    if (DBML_KEYWORDS.has(word) && cursor.peek(2).kind === "{") return misplaced(cursor);
    if (next === "{") {
      const advice = didYouMean(cursor.source(), [...Object.keys(grammar.sections ?? {}), "Note"]);
      return void cursor.report(
        cursor.token,
        "unknown-keyword",
        `"${cursor.source()}" cannot stand here.${advice}`,
      );
    }
  }
  return grammar.line ? grammar.line(cursor) : cursor.unexpected("a line such as name: 'value'");
}

function misplaced(cursor: Cursor): undefined {
  cursor.report(
    cursor.token,
    "misplaced",
    `"${cursor.source()}" belongs at the top level, outside any braces.`,
  );
}

function parseNoteBlock(cursor: Cursor): Member | undefined {
  const name = parseName(cursor);
  const open = cursor.advance();
  const value = parseValue(cursor);
  if (!cursor.accept("}")) cursor.unclosed(open, "}");
  return value && settingNode(cursor, name, value);
}

function endLine(cursor: Cursor): void {
  if (!cursor.inLine) return;
  cursor.expected("the end of the line");
  cursor.skipLine();
}

function parseUse(cursor: Cursor): Declaration {
  const type = cursor.source().toLowerCase();
  const keyword = cursor.advance();
  const members: Member[] = [];
  const body = cursor.accept("*") ? undefined : parseBody(cursor, { line: parseImport }, members);
  if (cursor.atWord("from")) cursor.advance();
  else cursor.expected('"from"');
  const from = cursor.at("string") ? parseLiteral(cursor) : cursor.expected("a path, such as './users',");
  const { hidden, end } = cursor;
  return { kind: "declaration", type, keyword, start: keyword.start, end, hidden, body, members, from };
}
