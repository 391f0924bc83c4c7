import { inDependencyOrder } from "@/lib/engines/ddl/order";
import type { TypedColumn } from "@/lib/engines/ddl/dialect";
import type { Schema } from "@/lib/schema/model";
import { sameName } from "@/lib/schema/names";
import { fittedSchema } from "./fit";
import type { SampleRequest } from "./request";
import type { SampleData, SampleTable, SampleValue } from "./result";

function valueOf({ meaning, name }: TypedColumn, row: number): SampleValue {
  if (meaning.kind === "enum") return meaning.values[row % meaning.values.length]!;
  if (meaning.kind === "boolean") return row % 2 === 0;
  if (meaning.kind === "uuid") return `00000000-0000-4000-8000-${String(row).padStart(12, "0")}`;
  if (meaning.kind === "json") return "{}";
  if (meaning.kind === "date") return "2024-01-01";
  if (meaning.kind === "timestamp") return "2024-01-01 12:00:00";
  return meaning.kind === "text" ? `${name} ${row + 1}`.slice(-(meaning.length ?? 99)) : row + 1;
}

/** Throws an `InputError` if the request names what the schema lacks. */
export async function generateSampleData(source: Schema, request: SampleRequest): Promise<SampleData> {
  const schema = await fittedSchema(source, request.engine);
  const ordered = inDependencyOrder(schema.tables, (table) =>
    schema.references
      .filter(({ from }) => sameName(from.table, table))
      .flatMap(({ to }) => schema.tables.filter((it) => sameName(it, to.table))),
  );
  const tables = ordered.map((table): SampleTable => {
    const columns = table.columns.filter(({ generated }) => !generated);
    const reader = (some: readonly TypedColumn[]) => (row: number) => some.map((it) => valueOf(it, row));
    const rows = () => Array.from({ length: request.rows }, (_, row) => reader(columns)(row));
    const key = columns.filter(({ name }) => table.primaryKey?.columns.includes(name));
    return {
      table,
      columns,
      count: request.rows,
      rows,
      reader,
      key,
      lateColumns: [],
      echoes: [],
      deleteGuards: [],
    };
  });
  return { engine: request.engine, schema, tables, diagnostics: [] };
}
