/** Initial values and validity rules, as defaults and checks. */
import { inQuotes, plainString } from "@/lib/engines/sql/quoting";
import { isNumeric, isTextual, type TypeMeaning } from "@/lib/engines/types/meaning";
import type { ColumnDefault } from "@/lib/schema/model";
import type { Attributes } from "./attributes";

const NUMBER = /^-?\d+(?:\.\d+)?$/;

/** In a Clarion string, `'`, `<` and `{` are doubled, and `<13,10>` gives characters by their codes. */
function stringIn(literal: string): string | undefined {
  if (!/^'(?:[^']|'')*'$/.test(literal)) return undefined;
  return literal.slice(1, -1).replace(/''|<<|\{\{|<(\d{1,3}(?:,\d{1,3})*)>/g, (match, codes?: string) =>
    codes
      ? codes
          .split(",")
          .map((it) => String.fromCharCode(Number(it)))
          .join("")
      : match[0]!,
  );
}

export function defaultIn(initial = "", meaning: TypeMeaning): ColumnDefault | undefined {
  const string = stringIn(initial.trim());
  const value = string ?? initial.trim();
  if (isTextual(meaning))
    return string !== undefined || NUMBER.test(value) ? { kind: "string", value } : undefined;
  if (isNumeric(meaning) && NUMBER.test(value)) return { kind: "number", value };
  if (meaning.kind === "boolean" && /^(?:[01]|true|false)$/i.test(value))
    return { kind: "boolean", value: String(/^[1t]/i.test(value)) };
  if (meaning.kind === "date" && /^today\(\)$/i.test(value))
    return { kind: "expression", value: "CURRENT_DATE" };
  if (meaning.kind === "time" && /^clock\(\)$/i.test(value))
    return { kind: "expression", value: "CURRENT_TIME" };
  return undefined;
}

export function initialValueOf(given: ColumnDefault | undefined): string | undefined {
  if (given?.kind === "string")
    return `'${given.value.replace(/['<{]/g, "$&$&").replace(/[\t\n\r]/g, (it) => `<${it.charCodeAt(0)}>`)}'`;
  if (given?.kind === "number") return given.value;
  if (given?.kind === "boolean") return given.value === "true" ? "1" : "0";
  if (given?.kind !== "expression") return undefined;
  return /^current_date$/i.test(given.value)
    ? "TODAY()"
    : /^current_time$/i.test(given.value)
      ? "CLOCK()"
      : undefined;
}

/** The check that a list or a range stands for. A list's `Values` are stored, and its `Choices` only if it has none. */
export function checkOf(column: string, field: Attributes, meaning: TypeMeaning): string | undefined {
  const name = inQuotes(column, '"');
  if (field.ValidityCheck === "INLIST") {
    const values = (field.ValidityValues || field.ValidityChoices)?.split("|");
    if (values && isTextual(meaning)) return `${name} IN (${values.map(plainString).join(", ")})`;
    return isNumeric(meaning) && values?.every((it) => NUMBER.test(it))
      ? `${name} IN (${values.join(", ")})`
      : undefined;
  }
  if (field.ValidityCheck !== "INRANGE" || !isNumeric(meaning)) return undefined;
  const bound = (side: RegExp, operator: string) => {
    const value = Object.entries(field).find(([key, it]) => side.test(key) && NUMBER.test(it ?? ""))?.[1];
    return value ? `${name} ${operator} ${value}` : [];
  };
  return [bound(/^Validity.*Low/, ">="), bound(/^Validity.*High/, "<=")].flat().join(" AND ") || undefined;
}
