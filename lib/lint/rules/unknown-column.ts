/** Finds the names in a table's SQL that can only be columns, and are none. */
import { closestName } from "@/lib/dbml/suggest";
import { BARE_CALLS } from "@/lib/engines/expression/functions";
import { SYSTEM_COLUMNS } from "@/lib/engines/postgres/quote";
import { lex, type Lexeme } from "@/lib/engines/sql/lexer";
import { lexisOf } from "@/lib/engines/sql/lexis";
import { quoteFor } from "@/lib/engines/sql/quote";
import { is, isName, replaceRanges } from "@/lib/engines/sql/tokens";
import { words } from "@/lib/engines/sql/words";
import type { Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { LocalContext } from "../context";
import type { Fault, Fix } from "../finding";
import { defineRule } from "../rule";
import { RESERVED_WORDS } from "./engine-facts";
import { columnId, pathOf } from "./fixes";
import { columnsOf, deletionOf, tableIndexes } from "./table-indexes";

const OPERATORS = "= <> != < > <= >= + - * / % || ~ ~* !~ ~~ -> ->> @> && , and or between like then else";
const BEFORE_OPERAND = words(`${OPERATORS} ( not when`);
const AFTER_OPERAND = words(`${OPERATORS} ) :: is in not ilike regexp glob end`);
const KEYWORDS = words(
  `null true false not case end unknown rowid oid sessiontimezone dbtimezone ${SYSTEM_COLUMNS.join(" ")}`,
);
/** These take a bare word for a unit or a type. */
const TAKES_WORDS =
  /^(?:(?:try_)?convert|(?:date|time|timestamp)_?(?:add|diff|part|name|trunc|bucket)\w*|extract|normalize|trim|get_format|last_day|(?:xml|json_)\w+)$/;

const isOneOf = (token: Lexeme | undefined, values: ReadonlySet<string>) =>
  !token || (values.has(token.value) && is(token, token.value));

function strangersIn(sql: string, table: Table, { engine }: LocalContext): Lexeme[] {
  const lexis = lexisOf(engine);
  const tokens = lex(sql, lexis);
  if (tokens.some((token) => is(token, "select"))) return [];
  const known = new Set([table, ...table.columns].map(({ name }) => name.toLowerCase()));
  const keywords = [KEYWORDS, BARE_CALLS, RESERVED_WORDS[engine ?? "postgres"]];
  const calls: string[] = [];
  return tokens.filter((token, at) => {
    if (is(token, "(")) calls.push(tokens[at - 1]?.value ?? "");
    else if (is(token, ")")) calls.pop();
    if (!isName(token) || known.has(token.value.toLowerCase()) || TAKES_WORDS.test(calls.at(-1) ?? ""))
      return false;
    if (
      token.kind === "quoted"
        ? lexis.doubleQuotedStrings && sql[token.start] !== "`"
        : !/^[\p{L}_][\p{L}\d_]*$/u.test(token.value) || keywords.some((it) => it.has(token.value))
    )
      return false;
    return isOneOf(tokens[at - 1], BEFORE_OPERAND) && isOneOf(tokens[at + 1], AFTER_OPERAND);
  });
}

const lacks = (subject: string, name: string) =>
  `${subject} names "${name}", which is not a column of the table, so it cannot be made.`;

function checkFaults(table: Table, context: LocalContext): Fault[] {
  return table.checks.flatMap((check, at): Fault[] => {
    const strangers = strangersIn(check.expression, table, context);
    if (strangers.length === 0) return [];
    const part = { kind: "check", at } as const;
    const respelling = (): Fix[] => {
      const names = strangers.map(({ text }) =>
        closestName(
          text,
          table.columns.map(({ name }) => name),
        ),
      );
      if (names.includes(undefined)) return [];
      const quote = quoteFor(context.engine ?? "postgres", context.exactCase);
      const expression = replaceRanges(
        check.expression,
        strangers.map((it, place) => ({ ...it, text: quote.name(names[place]!) })),
      );
      return [
        {
          title: `Change to "${names[0]}"`,
          edits: [{ kind: "replace-check", table: nameKey(table), at, check: { ...check, expression } }],
        },
      ];
    };
    const subject = `${check.name === undefined ? "A check" : `The check "${check.name}"`} of "${nameKey(table)}"`;
    return [
      {
        part,
        message: lacks(subject, strangers[0]!.text),
        fixes: () => [...respelling(), ...deletionOf(table, part)],
      },
    ];
  });
}

function indexFaults(table: Table, context: LocalContext): Fault[] {
  return tableIndexes(table).flatMap((it): Fault[] => {
    const { parts, where, include = [] } = it.index;
    const expressions = [
      ...parts.filter(({ kind }) => kind === "expression").map(({ value }) => value),
      where ?? [],
    ].flat();
    const name =
      [...columnsOf(it), ...include].find((column) => !context.column(table, column)) ??
      expressions.flatMap((sql) => strangersIn(sql, table, context))[0]?.text;
    if (name === undefined) return [];
    return [
      {
        part: it.part,
        message: lacks(`The ${it.label} of "${nameKey(table)}"`, name),
        fixes: () => deletionOf(table, it.part),
      },
    ];
  });
}

function generatedFaults(table: Table, context: LocalContext): Fault[] {
  return table.columns.flatMap(({ name, generated }): Fault[] => {
    const [stranger] = generated ? strangersIn(generated.expression, table, context) : [];
    return stranger
      ? [
          {
            element: columnId(table, name),
            message: lacks(`The generated column ${pathOf(table, name)}`, stranger.text),
          },
        ]
      : [];
  });
}

export const UNKNOWN_COLUMN = defineRule({
  id: "unknown_column",
  title: "Check, index or generated column that names no column",
  reason: "The engine refuses to make it.",
  category: "names",
  level: "enforce",
  checkTable: (table, context) =>
    [checkFaults, indexFaults, generatedFaults].flatMap((find) => find(table, context)),
});
