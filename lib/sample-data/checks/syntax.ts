/** Reads as much of a condition as can be read, so that one strange operator costs only its own part. */
import { parseExpression } from "@/lib/engines/expression/translate";
import type { Syntax } from "@/lib/engines/expression/tree";
import { lex, type Lexeme } from "@/lib/engines/sql/lexer";
import { lexisOf } from "@/lib/engines/sql/lexis";
import { plainString } from "@/lib/engines/sql/quoting";
import {
  findOutsideBrackets,
  is,
  isName,
  replaceRanges,
  withoutParentheses,
  type Replacement,
} from "@/lib/engines/sql/tokens";
import type { EngineId } from "@/lib/schema/model";

const MOST_DEPTH = 20;

/** Says in forms that the parser has what it would otherwise refuse. */
function simplified(sql: string, engine: EngineId): string {
  const tokens = lex(sql, lexisOf(engine));
  const changes = tokens.flatMap((token, at): Replacement[] => {
    const [next, after] = [tokens[at + 1], tokens[at + 2]];
    if (token.kind === "string" && /^e'/i.test(token.value))
      return [
        {
          ...token,
          text: plainString(token.value.slice(2, -1).replace(/''|\\([\\'])/g, (_, char = "'") => char)),
        },
      ];
    if (is(token, "collate") && next) return [{ start: token.start, end: next.end, text: "" }];
    if (is(token, "position") && is(next, "(") && is(tokens[at + 3], "in"))
      return [{ ...tokens[at + 3]!, text: "," }];
    if (!is(token, "similar") || !is(next, "to") || after?.kind !== "string") return [];
    const isNegated = is(tokens[at - 1], "not");
    const text = `${isNegated ? "!~" : "~"} similar_to_escape(${plainString(after.text)})`;
    return [{ start: (isNegated ? tokens[at - 1]! : token).start, end: after.end, text }];
  });
  return replaceRanges(
    sql,
    changes.sort((a, b) => a.start - b.start),
  );
}

function split(tokens: readonly Lexeme[], word: string): (readonly Lexeme[])[] {
  const parts: (readonly Lexeme[])[] = [];
  for (let from = 0; from < tokens.length;) {
    const end = findOutsideBrackets(tokens, from, (_, at) => is(tokens[at], word));
    parts.push(tokens.slice(from, end));
    from = end + 1;
  }
  return parts;
}

export function syntaxOf(source: string, engine: EngineId): Syntax {
  const sql = simplified(source, engine);
  function read(enclosed: readonly Lexeme[], depth: number): Syntax {
    const tokens = withoutParentheses(enclosed);
    const whole = parseExpression(sql.slice(tokens[0]?.start, tokens.at(-1)?.end), engine);
    if (whole) return whole;
    const canSplit =
      depth < MOST_DEPTH && split(tokens, "case").length + split(tokens, "between").length === 2;
    for (const name of canSplit ? ["or", "and"] : []) {
      const parts = split(tokens, name);
      if (parts.length > 1)
        return { kind: "operation", name, operands: parts.map((it) => read(it, depth + 1)) };
    }
    const operands = tokens.filter(isName).map(({ text }): Syntax => ({ kind: "name", path: [text] }));
    return { kind: "call", name: "unread", operands };
  }
  return read(lex(sql, lexisOf(engine)), 0);
}
