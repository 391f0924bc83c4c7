/** Narrows fields by what a check always demands of them, so that most values pass at the first try. */
import type { SampleValue } from "../result";
import type { Field } from "../values/field";
import { converted } from "../values/given";
import { pointAbove, pointBelow } from "../values/scale";
import { evaluate } from "./evaluate";
import { fieldsOf, partsOf, type Formula, type Outcome } from "./formula";

export const MIRRORED = new Map([
  ["<", ">"],
  ["<=", ">="],
  [">", "<"],
  [">=", "<="],
  ["=", "="],
  ["<>", "<>"],
]);

/** The field under what changes neither its length nor which of a list it is. */
export function fieldUnder(formula: Formula | undefined): Field | undefined {
  if (formula?.kind !== "call") return formula?.kind === "field" ? formula.field : undefined;
  return /^(?:number|lower|upper|[lr]?trim|coalesce)$/.test(formula.name)
    ? fieldUnder(formula.operands[0])
    : undefined;
}

/** The outcome as a value of the field, if it can be one. */
export function asValue(outcome: Outcome, field: Field) {
  const { scale } = field;
  if (!scale || typeof outcome !== "number")
    return outcome === undefined ? undefined : converted(outcome, field);
  return outcome >= scale.min && outcome <= scale.max ? scale.write(outcome) : undefined;
}

const fixed = (formula: Formula) => (fieldsOf(formula).length === 0 ? evaluate(formula, []) : undefined);

function narrowByComparison(name: string, subject: Formula, limit: Outcome): void {
  if (typeof limit !== "number") return;
  const isLength = subject.kind === "call" && subject.name === "length";
  const field = fieldUnder(isLength ? subject.operands[0] : subject);
  const [isLower, isUpper, gap] = [/^[>=]/.test(name), /^(?:<=?|=)$/.test(name), name.includes("=") ? 0 : 1];
  if (field && isLength) {
    if (isLower) field.minLength = Math.max(field.minLength, limit + gap);
    if (isUpper) field.maxLength = Math.min(field.maxLength, limit - gap);
  } else if (field?.scale) {
    const { scale } = field;
    if (isLower)
      field.min = Math.max(field.min, gap ? pointBelow(scale, limit) + scale.step : pointAbove(scale, limit));
    if (isUpper)
      field.max = Math.min(field.max, gap ? pointAbove(scale, limit) - scale.step : pointBelow(scale, limit));
  }
}

function narrowByList(field: Field, tests: readonly Formula[]): void {
  const lists = tests.map((test) =>
    test.kind === "call" && /^(?:in|=)$/.test(test.name) && fieldUnder(test.operands[0]) === field
      ? test.operands.slice(1).map(fixed)
      : [undefined],
  );
  if (lists.flat().includes(undefined)) return;
  const values: SampleValue[] = lists
    .flat()
    .flatMap((it) => [asValue(it, field) ?? null].filter((value) => value !== null));
  field.choices = field.choices?.filter((it) => values.includes(it)) ?? values;
}

export function narrow(check: Formula): void {
  for (const part of partsOf("and", check)) {
    const [field, ...others] = fieldsOf(part);
    if (!field || others.length > 0) continue;
    const nulled = new Array<null>(field.at + 1).fill(null);
    if (evaluate(part, nulled) === false) field.isRequired = true;
    const tests = partsOf("or", part).filter((it) => it.kind !== "call" || it.name !== "is null");
    const [test] = tests;
    if (test?.kind !== "call") continue;
    narrowByList(field, tests);
    if (tests.length > 1) continue;
    const [left, right] = test.operands;
    if (test.name === "and") narrow(test);
    else if (MIRRORED.has(test.name) && left && right) {
      narrowByComparison(test.name, left, fixed(right));
      narrowByComparison(MIRRORED.get(test.name)!, right, fixed(left));
    }
  }
}
