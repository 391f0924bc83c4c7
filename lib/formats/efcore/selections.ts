/** The queries whose rows a T-SQL routine sends to its caller. */
import type { Lexeme } from "@/lib/engines/sql/lexer";
import { closingIndex, findOutsideBrackets, is, oneLine, withoutParentheses } from "@/lib/engines/sql/tokens";
import { words } from "@/lib/engines/sql/words";

const STARTS =
  words(`select insert update delete merge set declare if while begin return exec execute print raiserror
  throw drop create alter truncate commit rollback open close fetch deallocate goto`);
/** What follows one of these is part of the statement before it. */
const CONTINUES = words("union all except intersect for then");

function statementsOf(body: readonly Lexeme[]): Lexeme[][] {
  const statements: Lexeme[][] = [[]];
  let [depth, cases] = [0, 0];
  for (const [at, token] of body.entries()) {
    const word = depth === 0 && (token.kind === "word" || is(token, ";")) ? token.value : "";
    const ends = word === ";" || (cases === 0 && (word === "end" || word === "else"));
    const before = body[at - 1];
    if (ends || (STARTS.has(word) && !(before?.kind === "word" && CONTINUES.has(before.value))))
      statements.push([]);
    if (word === "case" || (word === "end" && cases > 0)) cases += word === "case" ? 1 : -1;
    depth += Number(is(token, "(")) - Number(is(token, ")"));
    statements.at(-1)!.push(token);
  }
  return statements;
}

const has = (tokens: readonly Lexeme[], word: string) =>
  is(tokens[findOutsideBrackets(tokens, 0, (it) => is(it, word))], word);

/** From the first thing that it selects. */
function selectList(query: readonly Lexeme[]): readonly Lexeme[] {
  let at = is(query[1], "distinct") || is(query[1], "all") ? 2 : 1;
  if (is(query[at], "top")) at = (is(query[at + 1], "(") ? closingIndex(query, at + 1) : at + 1) + 1;
  if (is(query[at], "percent")) at++;
  return query.slice(is(query[at], "with") ? at + 2 : at);
}

/** An empty text stands for rows whose query is not to be seen, as those of dynamic SQL are not. */
export function selectionsOf(sql: string, body: readonly Lexeme[]): string[] {
  const statements = statementsOf(body);
  return statements.flatMap((statement, at) => {
    const before = statements[at - 1] ?? [];
    if (is(before[0], "insert") && !has(before, "values")) return [];
    const [first, second] = statement;
    if (is(first, "exec") || is(first, "execute"))
      return is(second, "(") || statement.some((it) => it.value === "sp_executesql") ? "" : [];
    if (/^(?:insert|update|delete|merge|set)$/.test(first?.value ?? ""))
      return has(statement, "output") &&
        !has(statement.slice(statement.findIndex((it) => is(it, "output"))), "into")
        ? ""
        : [];
    const query = is(first, "return") ? withoutParentheses(statement.slice(1)) : statement;
    if (!is(query[0], "select") || has(query, "into")) return [];
    const list = selectList(query);
    const assigns =
      list[0]?.value.startsWith("@") && list[1]?.kind === "symbol" && list[1].value.includes("=");
    return assigns ? [] : `SELECT ${oneLine(sql, list)}`;
  });
}
