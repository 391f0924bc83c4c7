/** Turns SQL into a formula on a table's fields. */
import { SPELLINGS } from "@/lib/engines/expression/functions";
import { unitOf } from "@/lib/engines/expression/times";
import type { Syntax } from "@/lib/engines/expression/tree";
import { meaningOf } from "@/lib/engines/types/meaning";
import type { EngineId } from "@/lib/schema/model";
import type { Field } from "../values/field";
import { DAY, momentOf, PRESENT, spanOf } from "../values/times";
import { call, constant, fieldsOf, reading, unitOfKind, type Formula } from "./formula";
import { patternOf, wildcardsAsRegex } from "./patterns";
import { syntaxOf } from "./syntax";

const SAME = new Map(
  Object.entries({
    ...{
      "==": "=",
      "!=": "<>",
      "^=": "<>",
      mod: "%",
      ifnull: "coalesce",
      nvl: "coalesce",
      isnull: "coalesce",
    },
    ...{
      if: "case",
      iif: "case",
      "~~": "like",
      "~~*": "ilike",
      "~": "regexp",
      rlike: "regexp",
      regexp_like: "regexp",
    },
    ...{ "is json": "isJson", jsonb_typeof: "json_typeof", json_type: "json_typeof", date_part: "datepart" },
    ...{
      jsonb_array_length: "length",
      json_array_length: "length",
      json_length: "length",
      cardinality: "length",
    },
    ...{
      array_length: "length",
      byteLength: "length",
      octet_length: "length",
      datalength: "length",
      charindex: "locate",
    },
  }),
);
const COMPARISON = /^(?:[<>]=?|=|<>|<=>|in|coalesce|nullif|greatest|least)$/;
const CLOCK = /^(?:now|utcNow|today)$/;

/** A string beside a time is a time. */
function inUnit(formula: Formula, unit: Formula["unit"]): Formula {
  if (!unit || formula.kind !== "constant" || typeof formula.value !== "string") return formula;
  return constant(unit === "span" ? spanOf(formula.value) : momentOf(formula.value), unit);
}

export function compared(name: string, operands: readonly Formula[]): Formula {
  const unit = operands.find((it) => it.unit)?.unit;
  return {
    ...call(name, ...operands.map((it) => inUnit(it, unit))),
    unit: /^[a-z]{5}/.test(name) ? unit : undefined,
  };
}

function sum(name: string, left: Formula, right: Formula): Formula {
  if (!left.unit) return { ...call(name, left, right), unit: right.unit };
  const other =
    right.unit || right.kind !== "constant" || typeof right.value !== "string"
      ? right
      : inUnit(right, "span");
  const result = call(name, left, other.unit ? other : call("*", other, constant(DAY)));
  if (left.unit === "date" && other.unit === "date") return call("/", result, constant(DAY));
  return { ...result, unit: other.unit && other.unit !== "span" ? "span" : left.unit };
}

const textOf = (formula: Formula | undefined) =>
  formula?.kind === "constant" && typeof formula.value === "string" ? formula.value : undefined;

export class Binder {
  /** Some formula so far has read the clock. */
  readsClock = false;
  now = PRESENT;
  readonly #byName: Map<string, Field>;
  readonly #unfolding = new Set<Field>();

  constructor(
    fields: readonly Field[],
    private readonly engine: EngineId,
  ) {
    const names = (fold: (name: string) => string) => fields.map((it) => [fold(it.column.name), it] as const);
    this.#byName = new Map([...names((name) => name.toLowerCase()), ...names((name) => name)]);
  }

  field(name: string): Field | undefined {
    return this.#byName.get(name) ?? this.#byName.get(name.toLowerCase());
  }

  /** In a domain's check, `VALUE` is the `subject`. */
  formula(sql: string, subject?: Field): Formula {
    return this.#bind(syntaxOf(sql, this.engine), subject);
  }

  /** A generated column stands for its expression. */
  value(field: Field): Formula {
    const { generated } = field.column;
    if (!generated) return reading(field);
    if (this.#unfolding.has(field) || this.#unfolding.size > 4) return constant(undefined);
    this.#unfolding.add(field);
    const formula = this.formula(generated.expression);
    this.#unfolding.delete(field);
    return formula;
  }

  #bind(syntax: Syntax, subject: Field | undefined): Formula {
    switch (syntax.kind) {
      case "name": {
        const name = syntax.path.at(-1)!;
        const field = subject && /^value$/i.test(name) ? subject : this.field(name);
        if (field) return this.value(field);
        const isClock = CLOCK.test(SPELLINGS.get(name.toLowerCase()) ?? "");
        return isClock
          ? this.#clock()
          : constant(syntax.isQuoted && this.engine !== "postgres" ? name : undefined);
      }
      case "cast": {
        const operand = this.#bind(syntax.operands[0], subject);
        const { kind } = meaningOf(syntax.type, this.engine);
        const text = textOf(operand);
        if (operand.kind === "field" && kind !== "text") operand.field.readAs ??= kind;
        if (kind === "array" && text)
          return call("array", ...(text.match(/[^{},"]+/g) ?? []).map((it) => constant(it)));
        if (unitOfKind(kind)) return this.#asTime(operand, unitOfKind(kind));
        const isPadded = operand.kind === "field" && operand.field.meaning.kind === "decimal";
        if (kind === "text" && (operand.unit ?? isPadded)) return call("unread", operand);
        return /integer|decimal|float/.test(kind) ? call("number", operand) : operand;
      }
      case "call":
      case "operation":
        return this.#call(syntax, subject);
      case "number":
        return constant(Number(syntax.value));
      case "boolean":
        return constant(syntax.value === "true");
      default:
        return constant(syntax.kind === "null" ? null : syntax.value);
    }
  }

  #clock(): Formula {
    this.readsClock = true;
    return constant(this.now, "moment");
  }

  #asTime(operand: Formula, unit: Formula["unit"]): Formula {
    if (textOf(operand) === "now") return this.#clock();
    if (operand.kind === "constant") return inUnit(operand, unit);
    if (!operand.unit) return { ...call("moment", operand), unit };
    return {
      ...(unit === "date"
        ? call("date", operand)
        : unit === "span"
          ? call("%", operand, constant(DAY))
          : operand),
      unit,
    };
  }

  #match(name: string, [subject, pattern, third]: readonly Formula[]): Formula {
    const { engine } = this;
    const isSimilar = pattern?.kind === "call" && pattern.name.startsWith("similar_");
    const text = textOf(isSimilar ? pattern.operands[0] : pattern);
    const mark = textOf(third) ?? (engine === "postgres" || engine === "mysql" ? "\\" : "");
    const style = isSimilar ? "similar" : name === "glob" ? "glob" : engine === "mssql" ? "classes" : "like";
    const isRegex = /regexp|~/.test(name) && !isSimilar;
    const ignoresCase = name === "ilike" || name === "~*" || (isRegex && textOf(third) === "i");
    const compiled =
      text === undefined
        ? undefined
        : patternOf(isRegex ? text : wildcardsAsRegex(text, style, mark), ignoresCase);
    return { kind: "call", name: compiled ? "matches" : "unread", operands: [subject!], pattern: compiled };
  }

  #call(syntax: Extract<Syntax, { kind: "call" | "operation" }>, subject: Field | undefined): Formula {
    if (syntax.name.startsWith("!~"))
      return call("not", this.#call({ ...syntax, name: syntax.name.slice(1) }, subject));
    const spelled = SPELLINGS.get(syntax.name) ?? syntax.name;
    const name = SAME.get(spelled) ?? spelled;
    const operands = syntax.operands.map((it) => this.#bind(it, subject));
    const [first = constant(undefined), second = constant(undefined), third = constant(undefined)] = operands;
    const span = (amount: Formula, unit: Syntax | undefined): Formula => ({
      ...call("*", amount, constant(spanOf(`1 ${unitOf(unit)}`))),
      unit: "span",
    });
    if (CLOCK.test(name)) return this.#clock();
    if (first.kind === "field" && /^(?:->|json_|isJson)/.test(name)) first.field.readAs ??= "json";
    // In binary fractions, a sum that is right in decimals may be off.
    const isBinary =
      this.engine === "sqlite" || fieldsOf(first, second).some(({ meaning }) => meaning.kind === "float");
    if (name === "=" && isBinary && operands.some((it) => it.kind === "call" && /^[-+*/]$/.test(it.name)))
      return call("and", compared(name, operands), call("identical", first, second));
    if (second.kind === "call" && /^(?:any|all)$/.test(second.name)) {
      const [list] = second.operands;
      if (list?.kind !== "call" || list.name !== "array") return call("unread", first, second);
      if (name === "=") return compared("in", [first, ...list.operands]);
      const test = (item: Formula) =>
        COMPARISON.test(name) ? compared(name, [first, item]) : this.#match(name, [first, item]);
      return call(second.name === "any" ? "or" : "and", ...list.operands.map(test));
    }
    if (name === "coalesce" && operands.length === 1) return call("is null", first);
    if (COMPARISON.test(name)) return compared(name, operands);
    if (/^(?:i?like|glob|regexp|~\*)$/.test(name)) return this.#match(name, operands);
    switch (name) {
      case "between":
        return call("and", compared(">=", [first, second]), compared("<=", [first, third]));
      case "is true":
      case "is false":
        return call("<=>", first, constant(name === "is true"));
      case "+":
      case "-":
      case "date_add":
      case "date_sub":
        return sum(/\+|add/.test(name) ? "+" : "-", first, second);
      case "interval":
        return operands.length > 1 ? span(first, syntax.operands[1]) : inUnit(first, "span");
      case "dateadd":
        return sum("+", third, span(second, syntax.operands[0]));
      case "datepart":
        return call(unitOf(syntax.operands[0]), second);
      case "date":
      case "datetime":
      case "to_date":
      case "to_timestamp":
        if (operands.length > 1 && this.engine === "sqlite")
          return sum("+", this.#asTime(first, "moment"), second);
        return this.#asTime(first, name === "date" ? "date" : "moment");
      case "date_trunc":
        return { ...call(name, first, second), unit: "moment" };
      case "at time zone":
        return first;
      case "timezone":
        return second;
      case "position":
        return syntax.name === "position" ? call("locate", first, second) : call("locate", second, first);
      case "isJson":
        return syntax.name === "isjson" ? call("number", call(name, first)) : call(name, first);
      default:
        return call(name === "||" && this.engine === "mysql" ? "or" : name, ...operands);
    }
  }
}
