/** A column's type and default, from what a person typed. */
import { parseColumnType } from "@/lib/schema/column-type";
import type { ColumnDefault, EngineId } from "@/lib/schema/model";
import { nameKey, qualifiedName } from "@/lib/schema/names";
import { isPlainValue, quoteType, quoteValue } from "../print/quote";
import { type Editor, refuse } from "./editor";
import type { NewSetting } from "./settings";
import { isWholeExpression } from "./sql-names";
import { mentionIn } from "./uses";

const NAME = String.raw`(?:[\p{L}_][\p{L}\p{M}\d_$]*|"(?:[^"\n]|"")+")`;
const ARGUMENTS = String.raw` ?\((?:[\p{L}\d_ ,.*+-]|'[^'\n]*')+\)`;
const WORDS = String.raw`(?:${ARGUMENTS}| [a-z]\w*\b)*`;
const TYPE = new RegExp(String.raw`^${NAME}(?:\.${NAME})?${WORDS}(?:<[\w ,<>()]+>)?(?: ?\[\d*\])*$`, "iu");
const CONSTRAINT = / (?:null|primary|pk|unique|default|references|check|increment|auto_increment)\b/i;

/** The type as DBML. The name of one of the project's enums can be any text. */
export function typeText(
  editor: Editor,
  file: string,
  typed: string,
): { text: string; keepsQuotes: boolean } {
  const enums = editor.linked.scope.all("enum");
  const [, key, marks] = /^([^]*?)((?:\[\])*)$/.exec(typed)!;
  const own = enums.get(key!);
  if (own) return { text: mentionIn(editor, file, own) + marks, keepsQuotes: false };
  const spelling = typed.trim();
  if (spelling === "") refuse("invalid-type", "A column needs a type, such as int or text.");
  const looksLikeOne = TYPE.test(spelling) && !CONSTRAINT.test(spelling.replace(/'[^']*'|"[^"]*"/g, ""));
  const isInUse = () =>
    editor.linked.schema.tables.some(({ columns }) => columns.some(({ type }) => type.spelling === spelling));
  if (!looksLikeOne && !isInUse())
    refuse("invalid-type", `"${spelling}" is not a type. Write one such as int, varchar(255) or text[].`);
  const { schema, name, args, dimensions } = parseColumnType(spelling);
  const named = args.length === 0 && enums.get(nameKey(qualifiedName(schema, name)));
  if (named) return { text: mentionIn(editor, file, named) + "[]".repeat(dimensions), keepsQuotes: false };
  return quoteType({ spelling });
}

export function checkedExpression(sql: string, what: string): string {
  if (sql.trim() === "") refuse("invalid-expression", `${what} needs an expression.`);
  if (!isWholeExpression(sql))
    refuse("invalid-expression", `"${sql}" is not one SQL expression. Check its quotes and parentheses.`);
  return sql;
}

const LITERALS = { number: /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i, boolean: /^(?:true|false)$/, null: /^null$/ };

export function defaultSetting(literal: ColumnDefault): NewSetting {
  const { kind, value } = literal;
  if (kind === "expression") checkedExpression(value, "A default");
  else if (kind !== "string" && !LITERALS[kind].test(value))
    refuse("invalid-default", `"${value}" is not a ${kind}. Put text in quotes.`);
  return { key: "default", value: quoteValue(literal), hidden: !isPlainValue(literal) };
}

type Purpose = "text" | "moment" | "flag" | "count";

const USUAL_TYPES: Record<EngineId, Record<Purpose, string>> = {
  postgres: { text: "text", moment: "timestamptz", flag: "boolean", count: "integer" },
  mysql: { text: "varchar(255)", moment: "datetime", flag: "boolean", count: "int" },
  sqlite: { text: "text", moment: "datetime", flag: "boolean", count: "integer" },
  mssql: { text: "nvarchar(255)", moment: "datetime2", flag: "bit", count: "int" },
  oracle: { text: "varchar2(255)", moment: "timestamp", flag: "number(1)", count: "number(10)" },
  snowflake: { text: "varchar", moment: "timestamp_tz", flag: "boolean", count: "number" },
};

export const usualType = ({ linked }: Editor, purpose: Purpose) =>
  USUAL_TYPES[linked.schema.engine ?? "postgres"][purpose];

const SERIALS: Readonly<Record<string, string>> = {
  small: "smallint",
  2: "smallint",
  big: "bigint",
  8: "bigint",
};

/** The type of a column that refers to one of this type. */
export function referringType(spelling: string): string {
  const [serial, size = "", bytes = ""] = /^(small|big)?serial([248])?$/i.exec(spelling) ?? [];
  return serial ? (SERIALS[size.toLowerCase() + bytes] ?? "integer") : spelling;
}

export const snakeCase = (name: string) => name.replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1_$2").toLowerCase();

export function purposeOf(name: string): Purpose | "key" | "date" {
  const words = snakeCase(name);
  if (/(?:^|_)id$/.test(words)) return "key";
  if (/_at$/.test(words)) return "moment";
  if (/_on$|(?:^|_)date$/.test(words)) return "date";
  if (/^(?:is|has|can)_/.test(words)) return "flag";
  return /(?:^|_)(?:count|quantity|position)$/.test(words) ? "count" : "text";
}
