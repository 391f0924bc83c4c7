/** Applies a request's choice of tables, its counts and its generators. */
import { didYouMean } from "@/lib/dbml/suggest";
import { subjectOf } from "@/lib/engines/ddl/dialect";
import { indexBy } from "@/lib/engines/ddl/order";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import { MAX_ROWS, type ColumnSettings, type SampleRequest, type SettingPlace } from "../request";
import type { Cell } from "../values/cell";
import { givenDraw } from "../values/given";
import { withAncestors } from "./order";
import { isComputed, type Plan } from "./plan";

export function requireCount(rows: number): number {
  if (Number.isInteger(rows) && rows >= 0 && rows <= MAX_ROWS) return rows;
  throw new InputError(
    "bad-row-count",
    `The number of rows must be a whole number from 0 to ${MAX_ROWS.toLocaleString("en")}, not ${rows}.`,
  );
}

/** By its name in the source, which the engine may have had to change. Letter case and schema count only if they must. */
function planFinder(plans: ReadonlyMap<string, Plan>): (name: string) => Plan {
  const named = [...plans].map(([key, plan]) => {
    const source = key === nameKey(plan.table) ? (plan.table.sourceName ?? plan.table) : nameOfKey(key);
    return { key: nameKey(source), bare: source.name, plan };
  });
  const exact = indexBy(named, ({ key }) => [key]);
  const loose = indexBy(named, ({ key, bare }) => [...new Set([key.toLowerCase(), bare.toLowerCase()])]);
  return (name) => {
    const key = nameKey(nameOfKey(name));
    const found = exact(key).length > 0 ? exact(key) : loose(key.toLowerCase());
    if (found.length === 1) return found[0]!.plan;
    const hint = found[0]
      ? ` Did you mean "${found[0].key}"?`
      : didYouMean(
          name,
          named.map((it) => it.key),
        );
    throw new InputError("unknown-table", `There is no table "${name}".${hint}`);
  };
}

function applyToColumn(
  { column, generator, nullRate }: ColumnSettings,
  { table, fields, binder }: Plan,
  trial: Cell,
): void {
  const field = fields.find((it) => it.column.sourceName === column) ?? binder.field(column);
  const subject = subjectOf(table, column);
  if (!field) {
    const hint = didYouMean(
      column,
      table.columns.map(({ sourceName }) => sourceName),
    );
    throw new InputError("unknown-column", `There is no column ${subject}.${hint}`);
  }
  const refuse = (message: string) => {
    throw new InputError("bad-generator", message);
  };
  if (isComputed(field)) refuse(`${subject} is computed by the engine, and takes no values.`);
  if (nullRate !== undefined && !(nullRate >= 0 && nullRate <= 1))
    refuse(`The null rate of ${subject} must be from 0 to 1.`);
  if (nullRate && field.isRequired) refuse(`${subject} is required, so it cannot have a null rate.`);
  if (generator) field.given = givenDraw(generator, field, subject, trial);
  field.nullRate = nullRate ?? (generator ? 0 : field.nullRate);
}

function located<Result>(setting: SettingPlace, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw isInputError(error) ? Object.assign(error, { setting }) : error;
  }
}

export function applySettings(
  { settings = [] }: SampleRequest,
  plans: ReadonlyMap<string, Plan>,
  trial: Cell,
): void {
  const find = planFinder(plans);
  for (const { table, rows, columns = [] } of settings) {
    const plan = located({ table }, () => find(table));
    if (rows !== undefined) plan.wanted = located({ table }, () => requireCount(rows));
    for (const it of columns) located({ table, column: it.column }, () => applyToColumn(it, plan, trial));
  }
}

/** The tables that are asked for, and all that they refer to. */
export function chosenPlans({ tables }: SampleRequest, plans: ReadonlyMap<string, Plan>): Plan[] {
  const all = [...new Set(plans.values())];
  if (!tables) return all;
  const chosen = new Set(withAncestors(tables.map(planFinder(plans))));
  return all.filter((plan) => chosen.has(plan));
}
