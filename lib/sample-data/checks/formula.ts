import type { Field } from "../values/field";
import type { Pattern } from "./patterns";

/** A moment or a span is its seconds. `undefined` is a result that cannot be worked out here. */
export type Outcome = undefined | null | boolean | number | string | readonly Outcome[];

/** An expression on one row, with its dialect's spellings gone. */
export type Formula = { readonly unit?: "date" | "moment" | "span" } & (
  | { readonly kind: "constant"; readonly value: Outcome }
  | { readonly kind: "field"; readonly field: Field }
  | {
      readonly kind: "call";
      readonly name: string;
      readonly operands: readonly Formula[];
      readonly pattern?: Pattern;
    }
);

export const constant = (value: Outcome, unit?: Formula["unit"]): Formula => ({
  kind: "constant",
  value,
  unit,
});
export const call = (name: string, ...operands: readonly Formula[]): Formula => ({
  kind: "call",
  name,
  operands,
});

const UNITS = new Map<string, Formula["unit"]>([
  ["date", "date"],
  ["timestamp", "moment"],
  ["time", "span"],
  ["interval", "span"],
]);
export const unitOfKind = (kind: string) => UNITS.get(kind);
export const reading = (field: Field): Formula => ({
  kind: "field",
  field,
  unit: unitOfKind(field.meaning.kind),
});

export function fieldsOf(...formulas: readonly Formula[]): Field[] {
  const fields = new Set<Field>();
  const pending = [...formulas];
  for (const formula of pending)
    if (formula.kind === "field") fields.add(formula.field);
    else if (formula.kind === "call") for (const operand of formula.operands) pending.push(operand);
  return [...fields];
}

/** The operands of a chain of ANDs, or of ORs. */
export const partsOf = (name: "and" | "or", formula: Formula): readonly Formula[] =>
  formula.kind === "call" && formula.name === name
    ? formula.operands.flatMap((it) => partsOf(name, it))
    : [formula];
