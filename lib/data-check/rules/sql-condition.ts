/** Works out the SQL conditions that need no database: lists, ranges, comparisons, lengths and their combinations. */
import { parseExpression } from "@/lib/engines/expression/translate";
import { refuse, Untranslatable, type Syntax } from "@/lib/engines/expression/tree";
import { isNumeric, isTemporal, isTextual, meaningOf, type TypeMeaning } from "@/lib/engines/types/meaning";
import { parseFlag } from "@/lib/schema/anvil-settings";
import type { EngineId } from "@/lib/schema/model";
import { momentReader } from "../values/dates";
import type { ColumnRules } from "./column-rules";

/** A row's values in the order of its table's columns. */
export type Values = readonly (string | undefined)[];

export interface SqlCondition {
  /** The positions of the columns that it reads. */
  readonly columns: readonly number[];
  /** Undefined is SQL's unknown. */
  holds(values: Values): boolean | undefined;
}

type Sort = "number" | "text" | "moment" | "other";
type Value = string | number | undefined;
/** Truth is the number 1 or 0. */
interface Operand {
  readonly sort: Sort;
  readonly ignoresCase?: boolean;
  /** A string constant takes the sort of what it is compared with. */
  readonly literal?: string;
  of(values: Values): Value;
}

const COMPARISONS = new Map<string, (a: string | number, b: string | number) => boolean>([
  ["=", (a, b) => a === b],
  ["==", (a, b) => a === b],
  ["<>", (a, b) => a !== b],
  ["!=", (a, b) => a !== b],
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
  [">", (a, b) => a > b],
  [">=", (a, b) => a >= b],
]);
const TEXT_FUNCTIONS = new Map<string, readonly [Sort, (text: string) => Value]>([
  ["lower", ["text", (text) => text.toLowerCase()]],
  ["upper", ["text", (text) => text.toUpperCase()]],
  ...["trim", "btrim"].map((name) => [name, ["text", (text: string) => text.trim()]] as const),
  ...["length", "len", "char_length"].map(
    (name) => [name, ["number", (text: string) => [...text].length]] as const,
  ),
]);

const readMoment = momentReader("timestamp", {});
const sortOf = (type: TypeMeaning): Sort =>
  isNumeric(type) || type.kind === "boolean"
    ? "number"
    : isTextual(type)
      ? "text"
      : isTemporal(type)
        ? "moment"
        : "other";
const constant = (sort: Sort, value: Value): Operand => ({ sort, of: () => value });

function converted(text: string, sort: Sort): Value {
  if (sort === "number") return Number(Number.isNaN(Number(text)) ? parseFlag(text) : text);
  if (sort !== "moment") return text;
  const moment = readMoment(text);
  if (typeof moment !== "string" || /infinity/.test(moment)) return undefined;
  return Date.parse(moment.replace(" ", "T").replace(/(T[\d:.]+)$/, "$1Z"));
}

const mapped = (operand: Operand, sort: Sort, map: (value: string | number) => Value): Operand => ({
  sort,
  ignoresCase: operand.ignoresCase,
  of(values) {
    const value = operand.of(values);
    return value === undefined ? undefined : map(value);
  },
});

const asSort = (operand: Operand, sort: Sort) =>
  operand.literal === undefined || sort === "text"
    ? operand
    : constant(sort, converted(operand.literal, sort));

function compared(name: string, first: Operand, second: Operand): Operand {
  const test = COMPARISONS.get(name) ?? refuse(name);
  let [left, right] = [asSort(first, second.sort), asSort(second, first.sort)];
  if (left.sort !== right.sort || left.sort === "other") refuse("types that differ");
  if (left.sort === "text" && /^[<>]=?$/.test(name)) refuse("an order that depends on a collation");
  if (left.sort === "text" && (left.ignoresCase || right.ignoresCase)) {
    const folded = (it: Operand) => mapped(it, "text", (text) => String(text).toLowerCase());
    [left, right] = [folded(left), folded(right)];
  }
  return {
    sort: "number",
    of(values) {
      const [a, b] = [left.of(values), right.of(values)];
      return a === undefined || b === undefined ? undefined : Number(test(a, b));
    },
  };
}

function combined(name: "and" | "or", operands: readonly Operand[]): Operand {
  const decisive = name === "or";
  return {
    sort: "number",
    of(values) {
      let result: Value = Number(!decisive);
      for (const operand of operands) {
        const value = operand.of(values);
        if (value === undefined) result = undefined;
        else if (Boolean(value) === decisive) return Number(decisive);
      }
      return result;
    },
  };
}

/** The items of PostgreSQL's `ANY (ARRAY[…])`, which is how it stores `IN (…)`. */
function arrayItems(syntax: Syntax | undefined): readonly Syntax[] {
  while (syntax?.kind === "cast") syntax = syntax.operands[0];
  return syntax?.kind === "operation" && syntax.name === "array" ? syntax.operands : refuse("an array");
}

/** Undefined for one that uses anything else. In a domain's check, `VALUE` is the column at `valueAt`. */
export function sqlCondition(
  sql: string,
  columns: readonly ColumnRules[],
  engine: EngineId | undefined,
  valueAt?: number,
): SqlCondition | undefined {
  const read = new Set<number>();

  function named(name: string): Operand {
    const exact = columns.findIndex((it) => it.name === name);
    const at =
      valueAt ??
      (exact < 0 ? columns.findIndex((it) => it.name.toLowerCase() === name.toLowerCase()) : exact);
    const { type, ignoresCase } = columns[at] ?? refuse(name);
    if (valueAt !== undefined && name.toLowerCase() !== "value") refuse(name);
    read.add(at);
    const sort = sortOf(type);
    return mapped({ sort, ignoresCase, of: (values) => values[at] }, sort, (text) =>
      converted(String(text), sort),
    );
  }

  function operation(name: string, operands: readonly Syntax[]): Operand {
    const [subject, other] = [compile(operands[0] ?? refuse(name)), operands[1]];
    if (other?.kind === "call" && (other.name === "any" || other.name === "all")) {
      const tests = arrayItems(other.operands[0]).map((it) => compared(name, subject, compile(it)));
      return combined(other.name === "any" ? "or" : "and", tests);
    }
    const rest = operands.slice(1).map(compile);
    switch (name) {
      case "and":
      case "or":
        return combined(name, [subject, ...rest]);
      case "not":
        return mapped(subject, "number", (value) => Number(!value));
      case "is null":
        return { sort: "number", of: (values) => Number(subject.of(values) === undefined) };
      case "in":
        return combined(
          "or",
          rest.map((it) => compared("=", subject, it)),
        );
      case "between":
        return combined("and", [compared(">=", subject, rest[0]!), compared("<=", subject, rest[1]!)]);
      default:
        return compared(name, subject, rest[0] ?? refuse(name));
    }
  }

  function compile(syntax: Syntax): Operand {
    switch (syntax.kind) {
      case "string":
        return { ...constant("text", syntax.value), literal: syntax.value };
      case "number":
      case "boolean":
        return constant("number", converted(syntax.value, "number"));
      case "name":
        return named(syntax.path.at(-1)!);
      case "operation":
        return operation(syntax.name, syntax.operands);
      case "cast": {
        const type = meaningOf(syntax.type, engine);
        const inner = compile(syntax.operands[0]);
        if (inner.literal !== undefined) return type.kind === "unknown" ? inner : asSort(inner, sortOf(type));
        const keepsValue = inner.sort === sortOf(type) && type.kind !== "integer" && type.kind !== "date";
        return keepsValue && syntax.type.args.length === 0 ? inner : refuse("a cast");
      }
      case "call": {
        const [sort, apply] = TEXT_FUNCTIONS.get(syntax.name) ?? refuse(syntax.name);
        const inner = syntax.operands.length === 1 ? compile(syntax.operands[0]!) : undefined;
        return inner?.sort === "text"
          ? mapped(inner, sort, (text) => apply(String(text)))
          : refuse(syntax.name);
      }
      default:
        return refuse(syntax.kind);
    }
  }

  try {
    // With no engine, square brackets would be read as quotes.
    const truth = compile(
      parseExpression(sql, engine ?? (/array\s*\[/i.test(sql) ? "postgres" : undefined)) ??
        refuse("its syntax"),
    );
    return {
      columns: [...read],
      holds(values) {
        const value = truth.of(values);
        return value === undefined ? undefined : Boolean(value);
      },
    };
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
    throw error;
  }
}
