/** What an AnVIL data model asks of its data, where the schema has no field for it. Projects store these names. */
import type { Column, Table } from "./model";

/** Each other key of a model, table or column is kept under this prefix too. */
export const ANVIL_PREFIX = "anvil_";

export const ANVIL_SETTINGS = {
  /** `TRUE`, `FALSE` or `CONDITIONAL (…)`. A column without it is required if it is NOT NULL. */
  required: "anvil_required",
  /** The column's type and reference then apply to each of a cell's values. */
  delimiter: "anvil_multi_value_delimiter",
  /** The columns that this one is a hash of, with commas between them. */
  from: "anvil_from",
  min: "anvil_min",
  max: "anvil_max",
  bucketPath: "anvil_is_bucket_path",
} as const;

/** For a table, `name` is another table that is present. For a column, it is another column that has a value. */
export interface Condition {
  readonly name: string;
  readonly test?: { readonly operator: "=" | "!="; readonly value: string };
}

/** A list means that any one of its conditions makes it required. */
export type Requirement = boolean | readonly Condition[];

/** With the words that a spreadsheet in another language saves. */
export function parseFlag(text: string): boolean | undefined {
  if (/^(?:true|t|yes|y|x|1|wahr|vrai|verdadero|verdadeiro|vero|waar)$/i.test(text.trim())) return true;
  return /^(?:false|f|no|n|na|0|falsch|faux|falso|onwaar|)$/i.test(text.trim()) ? false : undefined;
}

function parseCondition(text: string): Condition {
  const { 0: operator, index } = /!?=/.exec(text) ?? {};
  if (operator !== "=" && operator !== "!=") return { name: text.trim() };
  const value = text.slice(index! + operator.length).replace(/^=/, "");
  return { name: text.slice(0, index).trim(), test: { operator, value: value.trim() } };
}

/** Nothing for text that is neither a flag nor `CONDITIONAL (a = 1, b)`. */
export function parseRequirement(text: string): Requirement | undefined {
  const list = /^conditional\s*\(([^]*)\)$/i.exec(text.trim())?.[1];
  if (list === undefined) return parseFlag(text);
  const conditions = list.split(",").map(parseCondition);
  return conditions.every(({ name }) => name) ? conditions : undefined;
}

export function requirementOfTable({ settings }: Table): Requirement {
  return parseRequirement(settings?.[ANVIL_SETTINGS.required] ?? "") ?? false;
}

export function requirementOfColumn({ settings, notNull }: Column): Requirement {
  const text = settings?.[ANVIL_SETTINGS.required];
  return (text === undefined ? undefined : parseRequirement(text)) ?? Boolean(notNull);
}

export const delimiterOf = ({ settings }: Pick<Column, "settings">): string | undefined =>
  settings?.[ANVIL_SETTINGS.delimiter] || undefined;

/** The columns that a `from:` column is made of. None for any other column. */
export function sourceColumnsOf({ settings }: Pick<Column, "settings">): string[] {
  return (settings?.[ANVIL_SETTINGS.from] ?? "").split(",").flatMap((it) => it.trim() || []);
}
