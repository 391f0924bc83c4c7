import type { ColumnDefault } from "@/lib/schema/model";
import type { FieldType, Provider } from "./provider";
import { list, quote } from "./syntax";

const CAST = String.raw`(?:\s*::\s*(?:"[^"]*"|[\w. ]|\(\d+(?:,\s*\d+)?\)|\[\])+)`;
const STRING = String.raw`'((?:[^']|'')*)'`;
/** A cast to a type with a length can change the value, so it stays SQL. */
const LITERAL = new RegExp(
  String.raw`^(?:${STRING}|\(?(-?\d+(?:\.\d+)?|true|false)\)?)(?:::[\w." ]+(?:\[\])?)?$`,
  "i",
);
const ARRAY = new RegExp(String.raw`^ARRAY\s*\[([^]*?)\]${CAST}?$`, "i");
const NULL = new RegExp(`^null${CAST}?$`, "i");
const NOW = /^(?:now\(\)|transaction_timestamp\(\)|current_timestamp(?:\(\d?\))?)$/i;
/** No database has these, so in DBML they can only mean Prisma's own. */
const CLIENT_FUNCTION = /^(?:uuid|cuid|ulid|nanoid)\(\)$/i;

/** The argument of `@default`. What Prisma has no literal for is left to the database. */
export function defaultArgument(
  { kind, value }: ColumnDefault,
  type: FieldType,
  provider: Provider,
): string | undefined {
  const isExpression = kind === "expression";
  if (kind === "null" || (isExpression && (NULL.test(value) || !value.trim()))) return undefined;
  if (!type.list && type.kind === "DateTime" && NOW.test(value)) return "now()";
  if (!type.list && type.kind === "String" && isExpression && CLIENT_FUNCTION.test(value))
    return value.toLowerCase();

  const text = isExpression ? literalText(value) : value;
  const literal = type.list ? listLiteral(arrayItems(text, value), type) : scalarLiteral(text, type);
  return literal ?? `dbgenerated(${quote(kind === "string" ? provider.quoteLiteral(value) : value)})`;
}

function literalText(sql: string): string | undefined {
  const [, string, other] = LITERAL.exec(sql.trim()) ?? [];
  return string?.replaceAll("''", "'") ?? other;
}

/** Undefined for an item that is anything but a plain value. */
function arrayItems(text: string | undefined, sql: string): (string | undefined)[] | undefined {
  const inner = text === undefined ? ARRAY.exec(sql)?.[1] : /^\{([^{}"\\]*)\}$/.exec(text)?.[1];
  if (inner === undefined) return undefined;
  if (inner.trim() === "") return [];
  if (text === undefined) return inner.match(/(?:'[^']*'|[^,'])+/g)?.map(literalText);
  return inner.split(",").map((item) => (/^\s*(?:null)?\s*$/i.test(item) ? undefined : item.trim()));
}

function listLiteral(items: (string | undefined)[] | undefined, type: FieldType): string | undefined {
  const literals = type.kind === "unsupported" ? undefined : items?.map((item) => scalarLiteral(item, type));
  return literals?.every((literal) => literal !== undefined) ? list(literals) : undefined;
}

function scalarLiteral(text: string | undefined, { kind, values }: FieldType): string | undefined {
  if (text === undefined) return undefined;
  switch (kind) {
    case "String":
      return quote(text);
    case "Int":
    case "BigInt":
      return /^-?\d{1,18}$/.test(text) ? String(BigInt(text)) : undefined;
    case "Float":
    case "Decimal":
      return /^-?\d+(?:\.\d+)?$/.test(text) ? text : undefined;
    case "Boolean":
      return /^(?:t|true|y|yes|on|1)$/i.test(text)
        ? "true"
        : /^(?:f|false|n|no|off|0)$/i.test(text)
          ? "false"
          : undefined;
    case "Json":
      return isPlainJson(text) ? quote(text) : undefined;
    case "enum":
      return values?.get(text);
    default:
      return undefined;
  }
}

/** Prisma's JSON parser is stricter than JavaScript's about surrogates, huge numbers and depth. */
function isPlainJson(text: string): boolean {
  try {
    JSON.parse(text);
  } catch {
    return false;
  }
  return !/\\ud|\de\+?\d{3}|\d{300}/i.test(text) && text.split(/[[{]/).length < 100;
}
