/** `accepted_values` on a column that has a type of its own is a check. */
import { labelOf } from "@/lib/engines/types/meaning";

export interface AcceptedValues {
  readonly values: readonly string[];
  readonly quote: boolean;
}

const LITERAL = /'(?:[^']|'')*'|[^,\s()]+/g;

export const isBareLiteral = (value: string) => /^(?:-?\d+(?:\.\d+)?|true|false)$/i.test(value);

export function inList(column: string, { values, quote }: AcceptedValues): string {
  const literals = values.map((it) => (quote ? `'${it.replaceAll("'", "''")}'` : it));
  return `"${column.replaceAll('"', '""')}" IN (${literals.join(", ")})`;
}

/** The inverse of {@link inList}. */
export function acceptedBy(column: string, expression: string): AcceptedValues | undefined {
  const literals = expression.slice(inList(column, { values: [], quote: true }).length - 1).match(LITERAL);
  if (!literals) return undefined;
  const accepted = { values: literals.map(labelOf), quote: !literals.every(isBareLiteral) };
  return inList(column, accepted) === expression ? accepted : undefined;
}
