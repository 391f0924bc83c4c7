/** Writes a default, or a value of a record, as SQL that Postgres takes for the column's type. */
import type { ColumnDefault } from "@/lib/schema/model";
import { clipName } from "../constraint-names";
import { quoteLiteral } from "../quote";
import { tokenize, withoutParentheses } from "../tokens";
import { fitExpression, type Fitted } from "./fit-expression";
import type { Needs } from "./needs";
import type { TypeFacts } from "./type-families";

const NUMBER = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const INTEGER_LIMITS = new Map([
  ["smallint", 2n ** 15n],
  ["integer", 2n ** 31n],
]);
const NOW =
  /^(?:(?:now|getdate|curdate)\(\)|(?:current_(?:timestamp|date|time)|localtimestamp)(?:\(\d?\))?)$/i;
const NEW_UUID = /^(?:gen_random_uuid|uuid_generate_v4|uuid)\(\)$/i;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function isDate(text: string): boolean {
  const [, year, month, day] = (/^(\d{4})-(\d\d?)-(\d\d?)/.exec(text) ?? []).map(Number);
  if (year !== undefined)
    return year > 0 && new Date(Date.UTC(2000 + (year % 400), month! - 1, day)).getUTCMonth() === month! - 1;
  const isSpecial = /^(?:now|today|tomorrow|yesterday|epoch|[+-]?infinity|\d{8})$/i.test(text);
  return isSpecial || (/\d{4}/.test(text) && /\D/.test(text) && !Number.isNaN(Date.parse(text)));
}

/** Whether Postgres reads the text as a value of the type. */
function accepts({ family, base }: TypeFacts, text: string): boolean {
  switch (family) {
    case "integer": {
      const limit = INTEGER_LIMITS.get(base.name) ?? 2n ** 63n;
      return /^\s*[+-]?\d+\s*$/.test(text) && BigInt(text) >= -limit && BigInt(text) < limit;
    }
    case "numeric":
    case "float":
      return NUMBER.test(text) || /^(?:nan|[+-]?inf(?:inity)?)$/i.test(text);
    case "boolean":
      return /^(?:t(?:rue)?|f(?:alse)?|y(?:es)?|no?|on|off|[01])$/i.test(text.trim());
    case "date":
      return isDate(text);
    case "time":
      return /^(?:(?:[01]?\d|2[0-4]):[0-5]?\d|now$|allballs$)/i.test(text);
    case "uuid":
      return /^[\da-f]{32}$/i.test(text.replace(/[{}-]/g, ""));
    case "json":
      return isJson(text);
    case "array":
      return /^\s*(?:\[[\d:[\]-]+=)?\{.*\}\s*$/s.test(text);
    case "bit":
      return /^(?:b?[01]*|x[\da-f]*)$/i.test(text);
    case "interval":
    case "inet":
      return /[\d:]|infinity/.test(text);
    default:
      return true;
  }
}

function fitConstant({ kind, value }: ColumnDefault, type: TypeFacts): Fitted {
  const { family } = type;
  const refusal = { problem: `it is no ${type.base.spelling}` };
  if (kind === "null") return { sql: "NULL" };
  if (type.enum) {
    const labels = type.enum.values.map(({ name }) => name);
    const label =
      labels.find((it) => it === clipName(value)) ??
      labels.find((it) => it.toLowerCase() === value.toLowerCase());
    return label === undefined ? refusal : { sql: quoteLiteral(label) };
  }
  const isNumeric = ["integer", "numeric", "float", "money", "oid"].includes(family);
  if (kind === "boolean" && (isNumeric || family === "bit"))
    return fitConstant({ kind: "number", value: value === "true" ? "1" : "0" }, type);
  if (kind === "boolean" && (family === "boolean" || family === "text"))
    return { sql: value === "true" ? "true" : "false" };
  if (kind === "number" && NUMBER.test(value)) {
    if (family === "boolean") return { sql: String(Number(value) !== 0) };
    if (family === "integer" && /^-?\d+$/.test(value) && !accepts(type, value)) return refusal;
    if (isNumeric || family === "text" || family === "unknown") return { sql: value };
  }
  if (kind !== "string" && !["json", "bit", "interval"].includes(family)) return refusal;
  if (family === "array" && value === "[]") return { sql: "'{}'" };
  return accepts(type, value) ? { sql: quoteLiteral(value) } : refusal;
}

/** Other engines' tools write even a constant as an expression: `((0))`, `N'a'`, `b'1'`, `"a"`. */
function constantIn(expression: string, needs: Needs): ColumnDefault | undefined {
  const [token, ...rest] = withoutParentheses(tokenize(expression));
  if (!token || rest.length > 0) return undefined;
  if (token.kind === "number" && NUMBER.test(token.value)) return { kind: "number", value: token.value };
  if (token.kind === "quoted") return { kind: "string", value: token.value };
  if (/^(?:true|false)$/.test(token.value)) return { kind: "boolean", value: token.value };
  const text = (needs.isPostgres ? /^'(.*)'$/s : /^[nb]?'(.*)'$/is).exec(token.value)?.[1];
  return text === undefined ? undefined : { kind: "string", value: text.replaceAll("''", "'") };
}

export function fitValue(value: ColumnDefault, type: TypeFacts, needs: Needs): Fitted {
  const { family } = type;
  const isQuotedCall =
    value.kind === "string" &&
    (family === "uuid" ? NEW_UUID : family === "date" || family === "time" ? NOW : undefined)?.test(
      value.value,
    );
  const constant =
    value.kind === "expression" ? constantIn(value.value, needs) : isQuotedCall ? undefined : value;
  if (constant) return fitConstant(constant, type);

  const fitted = fitExpression(value.value, { columns: [] }, needs);
  if ("problem" in fitted) return fitted;
  const results = NOW.test(fitted.sql) ? ["date", "time"] : NEW_UUID.test(fitted.sql) ? ["uuid"] : undefined;
  const suits = !results || [...results, "text", "unknown"].includes(family);
  return suits ? fitted : { problem: `it is no ${type.base.spelling}` };
}
