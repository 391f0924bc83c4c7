import type { EngineId } from "@/lib/schema/model";
import { plainKey } from "../plan/uniques";
import type { SampleTable } from "../result";
import type { Field } from "../values/field";
import type { TableRows } from "./table-rows";

/** A key that every row has from its INSERT on. */
export function rowKeyOf(rows: TableRows): readonly Field[] | undefined {
  const { plan, store, written } = rows;
  const late = rows.fieldsOf("late");
  const isSteady = (field: Field) =>
    written.includes(field) && !late.includes(field) && !store.columns[field.at]!.includes(null);
  return plan.filledBy?.link.fields ?? plan.uniques.map(plainKey).find((key) => key?.every(isSteady));
}

/** The engine keeps the value as it is given, and has an `=` for it. */
function isComparable({ meaning, type, column }: Field, engine: EngineId): boolean {
  if (column.onUpdate !== undefined) return false;
  if (engine === "sqlite") return true;
  if (/^(?:oracle|mssql)$/.test(engine) && /^(?:n?clob|blob|long.*|n?text|image)$/i.test(type.name))
    return false;
  if (meaning.kind === "float" || type.name === "jsonb") return engine === "postgres";
  return !/^(?:json|xml|geometry|array|unknown)$/.test(meaning.kind);
}

function comparableFields(rows: TableRows, engine: EngineId): readonly Field[] {
  const late = rows.fieldsOf("late");
  const early = rows.written.filter((field) => !late.includes(field));
  const comparable = early.filter((field) => isComparable(field, engine));
  const steady = comparable.filter((field) => !rows.plan.unsteady.has(field));
  return [steady, comparable].find(({ length }) => length > 0) ?? early;
}

export function sampleTableOf(rows: TableRows, engine: EngineId): SampleTable {
  const { table, knot, filledBy, echoes, deleteGuards } = rows.plan;
  const { count, depths } = rows.store;
  const columnsOf = (fields: readonly Field[]) => fields.map(({ column }) => column);
  const columns = columnsOf(rows.written);
  return {
    ...{ table, columns, count, knot, echoes, deleteGuards },
    *rows() {
      const read = rows.reader(columns);
      for (let position = 0; position < count; position++) yield read(position);
    },
    reader: (some) => rows.reader(some),
    key: columnsOf(rowKeyOf(rows) ?? comparableFields(rows, engine)),
    lateColumns: columnsOf(rows.fieldsOf("late")),
    depths: depths.length > 0 ? depths : undefined,
    filledBy: filledBy?.trigger,
  };
}
