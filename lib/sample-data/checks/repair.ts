/** Changes a row so that a condition comes out as wanted. One try may fail, or break another condition. */
import type { SampleValue } from "../result";
import { resized } from "../values/draw";
import type { Field } from "../values/field";
import type { Random } from "../values/random";
import { pointAbove, pointBelow } from "../values/scale";
import { DAY } from "../values/times";
import { asValue, fieldUnder, MIRRORED } from "./bounds";
import { evaluate, type Row } from "./evaluate";
import { fieldsOf, type Formula, type Outcome } from "./formula";

export interface Draft {
  readonly row: Row;
  readonly random: Random;
  /** A field that cannot take the value, or whose values come from elsewhere, is drawn again. */
  set(field: Field, value: SampleValue | undefined): void;
  /** Gives it another value that is not null. */
  redraw(field: Field): void;
}

const OPPOSITE = new Map([
  ["<", ">="],
  ["<=", ">"],
  [">", "<="],
  [">=", "<"],
  ["=", "<>"],
  ["<>", "="],
]);
const JSON_SAMPLES = new Map([
  ["array", '["a"]'],
  ["string", '"a"'],
  ["number", "1"],
  ["boolean", "true"],
]);

/** Changes one of the formula's fields blindly. */
export function shake(formula: Formula, draft: Draft, nullShare = 0.3): void {
  const field = draft.random.pick(fieldsOf(formula)) as Field | undefined;
  if (field && draft.random.chance(nullShare)) draft.set(field, null);
  else if (field) draft.redraw(field);
}

function moveField(field: Field, relation: string, target: Outcome, draft: Draft): void {
  const { scale, min, max, meaning } = field;
  if (relation === "=") return draft.set(field, asValue(target, field));
  if (!scale || typeof target !== "number" || relation === "<>") return draft.redraw(field);
  const usual = /date|timestamp/.test(meaning.kind) ? 30 * DAY : Math.max(Math.abs(target) / 2, 10);
  const isAbove = relation.startsWith(">");
  const gap = relation.endsWith("=") ? 0 : scale.step;
  const room = isAbove ? max - target : target - (target > 0 && min < 0 ? 0 : min);
  const distance = gap + draft.random.next() * Math.max(Math.min(usual, room - gap), 0);
  draft.set(
    field,
    asValue(isAbove ? pointAbove(scale, target + distance) : pointBelow(scale, target - distance), field),
  );
}

/** Makes `formula relation target` true by undoing the formula, one step at a time. */
function move(formula: Formula, relation: string, target: Outcome, draft: Draft): void {
  const { row, random } = draft;
  if (formula.kind !== "call")
    return formula.kind === "field" ? moveField(formula.field, relation, target, draft) : undefined;
  const { name, operands } = formula;
  const side = operands.length === 2 && fieldsOf(operands[1]!).length > 0 && random.chance(0.5) ? 1 : 0;
  const [operand = formula, field] = [operands[side], fieldUnder(operands[0])];
  const [goal, other] = [Number(target), Number(operands[1 - side] && evaluate(operands[1 - side]!, row))];
  const text = String(field && row[field.at]);
  const mirrored = MIRRORED.get(relation)!;
  if (/^(?:is null|not|and|or|in|matches|[<=>]+)$/.test(name))
    return repair(
      formula,
      relation === "<>" ? !target : relation === "=" ? goal > 0 : relation.startsWith(">"),
      draft,
    );
  if (operand === formula || /^num_/.test(name)) return shake(formula, draft, 0.6);
  if (/^(?:number|lower|upper|[lr]?trim|coalesce|abs|date|round|epoch)$/.test(name))
    return move(operands[0]!, relation, target, draft);
  if (name === "+") return move(operand, relation, goal - other, draft);
  if (name === "-")
    return side ? move(operand, mirrored, other - goal, draft) : move(operand, relation, goal + other, draft);
  if (name === "*" && other) return move(operand, other > 0 ? relation : mirrored, goal / other, draft);
  if (name === "/" && !side && other > 0) return move(operand, relation, goal * other, draft);
  if (name === "%" && !side && relation === "=")
    return move(operand, "=", (Math.floor(Number(evaluate(operand, row)) / other) + 1) * other + goal, draft);
  if (name === "to_days") return move(operand, relation, (goal - 719_528) * DAY, draft);
  if (name === "date_trunc") return move(operands[1]!, relation, target, draft);
  if (name === "year") {
    const year = goal + (relation === ">" ? 1 : relation === "<" ? -1 : 0);
    return move(operand, "=", Date.UTC(year, 0, random.between(2, 364), 12) / 1000, draft);
  }
  if (name === "length" && field?.meaning.kind === "text" && relation !== "<>") {
    const length = goal + (relation === ">" ? 1 : relation === "<" ? -1 : 0);
    return draft.set(field, resized(text, length, length, draft));
  }
  if (name === "json_typeof" && field && relation === "=")
    return draft.set(field, JSON_SAMPLES.get(String(target).toLowerCase()));
  if (/^(?:left|substring)$/.test(name) && field && relation === "=")
    return draft.set(field, asValue(String(target) + text.slice(String(target).length), field));
  if (name === "locate" && fieldUnder(operands[1]) && random.chance(0.5)) {
    const whole = String(evaluate(operands[1]!, row));
    return move(
      operands[1]!,
      "=",
      whole.slice(0, 3) + String(evaluate(operands[0]!, row)) + whole.slice(4),
      draft,
    );
  }
  if (name === "case") return repair(operands[0]!, random.chance(0.5), draft);
  shake(formula, draft);
}

export function repair(formula: Formula, wanted: boolean, draft: Draft): void {
  const { row, random } = draft;
  if (formula.kind !== "call") return move(formula, "=", wanted, draft);
  const { name, operands, pattern } = formula;
  const [first = formula, second] = operands;
  const field = fieldUnder(operands[0]);
  if (name === "not") return repair(first, !wanted, draft);
  if (name === "and" || name === "or") {
    const isAmiss = (part: Formula) => evaluate(part, row) !== wanted;
    if ((name === "and") !== wanted)
      return operands.length > 0 ? repair(random.pick(operands), wanted, draft) : undefined;
    for (const part of operands) if (isAmiss(part)) repair(part, wanted, draft);
    return;
  }
  if (name === "is null") return shake(first, draft, wanted ? 1 : 0);
  if (name === "case" && random.chance(0.7)) {
    const branch = operands.findIndex(
      (it, at) => at % 2 === 0 && at < operands.length - 1 && evaluate(it, row),
    );
    return repair(operands.at(branch < 0 ? -1 : branch + 1)!, wanted, draft);
  }
  if (name === "in" && wanted) return move(first, "=", evaluate(random.pick(operands.slice(1)), row), draft);
  if (name === "isJson" && field && wanted)
    return draft.set(field, asValue(`{"rank":${random.below(1e6)}}`, field));
  if (name === "starts_with" && field && wanted)
    return draft.set(field, asValue(String(evaluate(second!, row)) + String(row[field.at]), field));
  if (pattern && field) {
    const text = String(row[field.at] ?? "");
    // A value that is nearly right keeps some of its sense.
    const near = [text.toLowerCase(), text.toUpperCase()].flatMap((it) =>
      ["-", "_", ""].map((mark) => it.replace(/[^a-z\d]+/gi, mark)),
    );
    const kept =
      text !== "" && random.chance(0.9)
        ? near.find((it) => it !== text && pattern.matches(it) === wanted)
        : undefined;
    const made = wanted
      ? pattern.example(random)
      : random.characters("0123456789", Math.min(field.maxLength, 8));
    return draft.set(field, asValue(kept ?? made, field));
  }
  const asked = name === "<=>" ? "=" : name;
  const relation = wanted ? asked : OPPOSITE.get(asked);
  if (!second || !relation || !MIRRORED.has(relation)) return shake(formula, draft);
  // A total follows from its parts more often than a part from the total.
  const leftShare = first.kind === second.kind ? 0.5 : first.kind === "field" ? 0.97 : 0.03;
  const isLeft = fieldsOf(second).length === 0 || (fieldsOf(first).length > 0 && random.chance(leftShare));
  const target = evaluate(isLeft ? second : first, row);
  if (target === undefined || (target === null && name !== "<=>"))
    return shake(formula, draft, target === null ? 0 : 0.3);
  move(isLeft ? first : second, isLeft ? relation : MIRRORED.get(relation)!, target, draft);
}
