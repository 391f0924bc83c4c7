import { closestName } from "@/lib/dbml/suggest";
import { stored } from "@/lib/engines/ddl/values";
import { BARE_CALLS, SPELLINGS } from "@/lib/engines/expression/functions";
import { Untranslatable } from "@/lib/engines/expression/tree";
import { accepts, NUMBER } from "@/lib/engines/postgres/ddl/literals";
import { lex } from "@/lib/engines/sql/lexer";
import { lexisOf } from "@/lib/engines/sql/lexis";
import { withoutParentheses } from "@/lib/engines/sql/tokens";
import { isNumeric, isTemporal, type TypeMeaning } from "@/lib/engines/types/meaning";
import type { Column, ColumnDefault, Table } from "@/lib/schema/model";
import type { LocalContext } from "../context";
import type { Fix } from "../finding";
import { defineRule, type Rule } from "../rule";
import { postgresFacts } from "./engine-facts";
import { columnFix, isDeclared, optionalFix, pathOf } from "./fixes";

const NOW = /^(?:now\(\)|current_(?:timestamp|date))$/i;

const removal = (table: Table, { name }: Column) =>
  columnFix("Remove the default", table, [name], { default: null });

function isQuotedCall({ kind, value }: ColumnDefault, type: TypeMeaning): boolean {
  if (kind !== "string") return false;
  const text = value.toLowerCase();
  const isMoment = isTemporal(type) || type.kind === "time";
  if (/^[\w.]+\(\)$/.test(text)) return isMoment || type.kind === "uuid" || SPELLINGS.has(text.slice(0, -2));
  // SQLite's 'now' is no call, and Postgres reads it once, when the table is made.
  return isMoment && BARE_CALLS.has(text);
}

/** Tools write even a constant as an expression, such as `((0))`. */
function constantOf(given: ColumnDefault, { engine }: LocalContext): ColumnDefault | undefined {
  if (given.kind !== "expression")
    return given.kind === "number" && !NUMBER.test(given.value) ? undefined : given;
  const [token, ...rest] = withoutParentheses(lex(given.value, lexisOf(engine)));
  if (!token || rest.length > 0) return undefined;
  if (token.kind === "number" && NUMBER.test(token.value)) return { kind: "number", value: token.value };
  return token.kind === "string" && token.value[0] === "'"
    ? { kind: "string", value: token.text }
    : undefined;
}

function fitsSize(value: string, type: TypeMeaning): boolean {
  try {
    return stored(value, type) !== undefined;
  } catch (error) {
    if (error instanceof Untranslatable) return false;
    throw error;
  }
}

/** It errs towards yes. A number for a flag, or a flag for a number, is put right in the DDL. */
function fits({ kind, value }: ColumnDefault, { type }: Column, context: LocalContext): boolean {
  const { engine } = context;
  const meaning = context.meaningOf(type);
  if (kind === "null" || (value === "" && (engine === "oracle" || engine === "mssql"))) return true;
  if (meaning.kind === "enum")
    return engine === "mysql"
      ? kind === "number" || fitsSize(value, meaning)
      : meaning.values.includes(value);
  // SQLite stores any value in any column.
  if (engine === "sqlite") return true;
  if (meaning.kind === "text") return kind === "boolean" || fitsSize(value, meaning);
  const facts = postgresFacts(type, context);
  if (isNumeric(meaning)) {
    if (kind === "boolean") return true;
    if (NUMBER.test(value)) return fitsSize(value, meaning);
    return facts.family === "money"
      ? accepts(facts, value)
      : meaning.kind !== "integer" && accepts({ ...facts, family: "float" }, value);
  }
  if (meaning.kind === "boolean")
    return kind !== "string" || NUMBER.test(value) || accepts({ ...facts, family: "boolean" }, value);
  // The other engines read dates and times in many more ways, such as MySQL's zero date.
  if (engine !== "postgres" && (isTemporal(meaning) || meaning.kind === "time") && /\d/.test(value))
    return true;
  if (meaning.kind === "array" && value === "[]") return true;
  const isJudged =
    engine === "postgres" ||
    ["date", "time", "uuid"].includes(facts.family) ||
    (!engine && facts.family === "json");
  return !isJudged || accepts(facts, value);
}

function misfitOf(column: Column, context: LocalContext): string | undefined {
  const given = column.default!;
  const meaning = context.meaningOf(column.type);
  if (isQuotedCall(given, meaning)) return undefined;
  const constant = constantOf(given, context);
  if (constant)
    return fits(constant, column, context)
      ? undefined
      : constant.kind === "string"
        ? `'${constant.value}'`
        : constant.value;
  const isStrict = context.engine === undefined || context.engine === "postgres";
  const holdsNoMoment = isNumeric(meaning) || meaning.kind === "boolean" || meaning.kind === "uuid";
  return isStrict && holdsNoMoment && NOW.test(given.value) ? given.value : undefined;
}

function nearestValue(table: Table, column: Column, meaning: TypeMeaning): Fix[] {
  const value = meaning.kind === "enum" ? closestName(column.default!.value, meaning.values) : undefined;
  return value === undefined
    ? []
    : [columnFix(`Change to '${value}'`, table, [column.name], { default: { kind: "string", value } })];
}

export const DEFAULT_RULES: readonly Rule[] = [
  defineRule({
    id: "invalid_default",
    title: "Default that does not fit its type",
    reason: "The engine refuses the table, or each insert that leaves the column out.",
    category: "types",
    level: "enforce",
    checkColumn(column, table, context) {
      const shown = column.default && isDeclared(column, table) ? misfitOf(column, context) : undefined;
      if (shown === undefined) return undefined;
      return {
        message: `The default ${shown} of ${pathOf(table, column.name)} does not fit ${column.type.spelling}, so no row can be given it.`,
        fixes: () => [...nearestValue(table, column, context.meaningOf(column.type)), removal(table, column)],
      };
    },
  }),

  defineRule({
    id: "quoted_default_call",
    title: "Function call in quotes as a default",
    reason: "In quotes it is text, which is refused or the same in every row.",
    category: "types",
    level: "warn",
    checkColumn(column, table, context) {
      const given = column.default;
      if (!given || !isDeclared(column, table) || !isQuotedCall(given, context.meaningOf(column.type)))
        return undefined;
      const value = /^now$/i.test(given.value) ? "CURRENT_TIMESTAMP" : given.value;
      return {
        message: `The default '${given.value}' of ${pathOf(table, column.name)} is in quotes, so it is text and not a call that runs for each row.`,
        fixes: () => [
          columnFix(`Change to \`${value}\``, table, [column.name], {
            default: { kind: "expression", value },
          }),
        ],
      };
    },
  }),

  defineRule({
    id: "null_default_on_required",
    title: "Null as the default of a required column",
    reason: "One of the two is a mistake, and MySQL refuses the table.",
    category: "types",
    level: "warn",
    checkColumn(column, table) {
      if (column.default?.kind !== "null" || !column.notNull || column.identity || !isDeclared(column, table))
        return undefined;
      return {
        message: `${pathOf(table, column.name)} cannot be null but has null as its default, so no row can be given it.`,
        fixes: () => [removal(table, column), ...optionalFix(table, [column.name])],
      };
    },
  }),
];
