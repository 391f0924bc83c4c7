/**
 * What a procedure or function takes and gives. One whose body is not known is kept as an `SqlObject` of the kind
 * `signature`. Its text is the head of T-SQL's CREATE, with `RETURNS TABLE` for each result set, and `NAMED` before
 * a name that is for code.
 */
import { tokensOf } from "@/lib/engines/mssql/options";
import type { Lexeme } from "@/lib/engines/sql/lexer";
import { inQuotes } from "@/lib/engines/sql/quoting";
import {
  closingIndex,
  dottedNameEnd,
  findOutsideBrackets,
  is,
  isName,
  listItems,
  type Token,
} from "@/lib/engines/sql/tokens";
import { joined, words } from "@/lib/engines/sql/words";
import { flag } from "@/lib/schema/fields";
import { qualifiedName, type QualifiedName } from "@/lib/schema/names";

export interface Value {
  /** Without a parameter's `@`. It is empty for a result's column that has no name. */
  readonly name: string;
  readonly codeName?: string;
  readonly type: string;
  readonly notNull?: true;
  readonly direction?: "out" | "in and out";
  readonly isTable?: true;
  readonly default?: Pick<Lexeme, "kind" | "text">;
}

/** Rows of a table, or of the listed columns, or with neither of a shape that is not stated. */
export interface ResultSet {
  readonly codeName?: string;
  readonly table?: QualifiedName;
  readonly columns?: readonly Value[];
}

export interface Signature {
  readonly kind: "procedure" | "function";
  readonly codeName?: string;
  readonly parameters: readonly Value[];
  readonly returns?: string;
  readonly results: readonly ResultSet[];
}

const AFTER_TYPE = words(`named not null out output readonly varying returns as with begin for collate primary
  unique identity default check constraint rowguidcol index`);
const NOT_COLUMNS = words("primary unique check constraint index");

const quoted = (name: string) =>
  /^@?[a-z_]\w*$/i.test(name) && !AFTER_TYPE.has(name.toLowerCase()) ? name : inQuotes(name, "[", "]");
const path = ({ schema, name }: QualifiedName) => (schema ? `${quoted(schema)}.` : "") + quoted(name);
const named = (name: string | undefined) => name !== undefined && `NAMED ${quoted(name)}`;

function printValues(values: readonly Value[], prefix = ""): string {
  const lines = values.map(({ name, type, notNull, direction, codeName }) =>
    joined(
      quoted(prefix + name),
      type,
      notNull && "NOT NULL",
      direction && (direction === "out" ? "OUTPUT ONLY" : "OUTPUT"),
      named(codeName),
    ),
  );
  return lines.length > 1 ? `(\n  ${lines.join(",\n  ")}\n)` : `(${lines.join()})`;
}

export function printSignature(name: QualifiedName, signature: Signature): string {
  const { kind, codeName, parameters, returns, results } = signature;
  return [
    joined(kind.toUpperCase(), path(name), named(codeName), printValues(parameters, "@")),
    ...(returns ? [`RETURNS ${returns}`] : []),
    ...results.map(({ codeName, table, columns }) =>
      joined(
        "RETURNS TABLE",
        named(codeName),
        table && `LIKE ${path(table)}`,
        columns && printValues(columns),
      ),
    ),
  ].join("\n");
}

const endsType = (token: Token) => is(token, "=") || (token.kind === "word" && AFTER_TYPE.has(token.value));

function typeAt(tokens: readonly Lexeme[], from: number): string {
  const parts = tokens.slice(from, findOutsideBrackets(tokens, from, endsType));
  return parts.map((it, at) => (isName(it) && isName(parts[at - 1]) ? ` ${it.text}` : it.text)).join("");
}

function valueOf(tokens: readonly Lexeme[], prefix: RegExp): Value {
  const at = (word: string) => tokens.findIndex((token, index) => index > 0 && is(token, word));
  const after = (word: string) => (at(word) < 0 ? undefined : tokens[at(word) + 1]);
  const isOutput = at("output") > 0 || at("out") > 0;
  return {
    name: tokens[0]!.text.replace(prefix, ""),
    codeName: after("named")?.text,
    type: typeAt(tokens, is(tokens[1], "as") ? 2 : 1),
    notNull: flag(is(after("not"), "null") || at("primary") > 0),
    direction: isOutput ? (is(after("output"), "only") ? "out" : "in and out") : undefined,
    isTable: flag(at("readonly") > 0),
    default: after("="),
  };
}

/** Reads a signature, or the head of a routine that SQL Server's reader has kept. `body` is all that follows. */
export function parseSignature(sql: string): (Signature & { body: readonly Lexeme[] }) | undefined {
  const tokens = tokensOf(sql);
  const start = tokens.slice(0, 4).findIndex((it) => /^(?:proc|procedure|function)$/.test(it.value));
  if (start < 0 || !isName(tokens[start + 1])) return undefined;
  let at = dottedNameEnd(tokens, start + 1) + 1;
  // A number after the name makes it one of a group, which is called in another way.
  if (is(tokens[at], ";")) return undefined;
  const take = (word: string) => is(tokens[at], word) && ++at > 0;
  const codeName = () => (take("named") ? tokens[at++]?.text : undefined);
  function list(): Lexeme[][] {
    const open = at;
    at = closingIndex(tokens, open) + 1;
    return listItems(tokens, open + 1);
  }
  function bareList(): Lexeme[][] {
    const from = at;
    const isEnd = (token: Token, index: number) =>
      ["with", "for", "as"].some((word) => is(token, word)) &&
      !(tokens[index - 1]!.value.startsWith("@") && (index - 1 === from || is(tokens[index - 2], ",")));
    at = findOutsideBrackets(tokens, from, isEnd);
    return listItems(tokens.slice(from, at), 0);
  }
  function tableName(): QualifiedName {
    const last = dottedNameEnd(tokens, at);
    const name = qualifiedName(last > at ? tokens[last - 2]!.text : undefined, tokens[last]?.text ?? "");
    at = last + 1;
    return name;
  }

  const own = codeName();
  const parameters = is(tokens[at], "(") ? list() : bareList();
  if (parameters.some(([first]) => !first!.text.startsWith("@"))) return undefined;
  const results: ResultSet[] = [];
  let returns: string | undefined;
  while (take("returns")) {
    if (tokens[at]?.value.startsWith("@")) at++;
    if (take("table"))
      results.push({
        codeName: codeName(),
        table: take("like") ? tableName() : undefined,
        columns: is(tokens[at], "(")
          ? list().flatMap((it) =>
              it[0]!.kind === "word" && NOT_COLUMNS.has(it[0]!.value) ? [] : valueOf(it, /^/),
            )
          : undefined,
      });
    else [returns, at] = [typeAt(tokens, at), findOutsideBrackets(tokens, at, endsType)];
  }
  return {
    kind: is(tokens[start], "function") ? "function" : "procedure",
    codeName: own,
    parameters: parameters.map((it) => valueOf(it, /^@/)),
    returns,
    results,
    body: tokens.slice(at),
  };
}
