/** Keys, unique indexes and exclusion constraints, each as values that no two rows share. */
import type { TypedTable } from "@/lib/engines/ddl/dialect";
import { Cursor, Unreadable } from "@/lib/engines/script/cursor";
import { lexisOf } from "@/lib/engines/sql/lexis";
import { indexPartsOf } from "@/lib/schema/keys";
import type { EngineId, Exclusion, Index } from "@/lib/schema/model";
import { fieldsOf, reading, type Formula } from "../checks/formula";
import { labelOf, type Plan, type UniqueRule } from "./plan";

function ruleOf(kind: string, index: Index, { binder }: Plan, engine: EngineId): UniqueRule {
  const parts = index.parts.map(({ kind, value, prefixLength, collation }) => {
    const field = kind === "column" ? binder.field(value) : undefined;
    const hasCollation = (collation ?? field?.column.collation) !== undefined;
    return {
      formula: field ? binder.value(field) : binder.formula(value),
      prefix: prefixLength,
      ignoresCase:
        !field || hasCollation || engine === "mysql" || engine === "mssql" || field.type.name === "citext",
    };
  });
  const where = index.where === undefined ? undefined : binder.formula(index.where);
  return {
    label: labelOf(kind, index.name, index.parts.map(({ value }) => value).join(", ")),
    fields: fieldsOf(...parts.map(({ formula }) => formula), ...(where ? [where] : [])),
    parts,
    where,
    nullsAreEqual:
      index.nullsNotDistinct === true || engine === "mssql" || (engine === "oracle" && parts.length > 1),
  };
}

/** A period of two columns takes its turn on the calendar, as a column of a range type always does. */
function startOf(period: Formula): Formula {
  const ends = period.kind === "call" && period.name.endsWith("range") ? fieldsOf(period).slice(0, 2) : [];
  ends.forEach((field, at) => Object.assign(field, { slot: at, isRequired: true }));
  return ends[0] ? reading(ends[0]) : period;
}

/** Rows that differ in what must be equal cannot conflict, and neither can rows whose periods start apart. */
function exclusionRule({ name, definition }: Exclusion, { binder }: Plan): UniqueRule {
  const c = new Cursor(definition, lexisOf("postgres"));
  const formulas: Formula[] = [];
  try {
    if (c.take("using")) c.next();
    c.list(() => {
      const sql = c.line(c.skipItem(({ value }) => value === "with"));
      const formula = binder.formula(/^(?:\w+|"[^"]+")(?= \w)/.exec(sql)?.[0] ?? sql);
      const operator = c.line(c.skipItem().slice(1));
      if (operator === "=" || operator === "&&") formulas.push(operator === "=" ? formula : startOf(formula));
    });
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
  const parts = formulas.map((formula) => ({ formula, ignoresCase: true }));
  return {
    label: labelOf("exclusion constraint", name, definition),
    fields: fieldsOf(...formulas),
    parts,
    nullsAreEqual: false,
  };
}

export function uniqueRules(table: TypedTable, plan: Plan, engine: EngineId): UniqueRule[] {
  const { primaryKey, uniqueKeys, indexes, exclusions = [] } = table;
  return [
    ...[primaryKey ?? [], uniqueKeys]
      .flat()
      .map((key) =>
        ruleOf(
          key === primaryKey ? "primary key" : "unique key",
          { ...key, parts: indexPartsOf(key) },
          plan,
          engine,
        ),
      ),
    ...indexes.filter(({ unique }) => unique).map((index) => ruleOf("unique index", index, plan, engine)),
    ...exclusions.map((exclusion) => exclusionRule(exclusion, plan)),
  ];
}

/** Its fields, if it is on whole columns and on every row. */
export const plainKey = ({ parts, where, fields }: UniqueRule) =>
  !where && parts.length > 0 && parts.every(({ formula }) => formula.kind === "field") ? fields : undefined;
