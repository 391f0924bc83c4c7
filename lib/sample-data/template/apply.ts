import { didYouMean } from "@/lib/dbml/suggest";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { generateSampleData } from "../generate";
import type { SampleRequest } from "../request";
import type { SampleData } from "../result";
import { tableNamed } from "./names";
import { DEFAULT_ROWS, type TableTemplate, type Template } from "./template";

/** What flags or the dialog say. Each goes before the template's own. */
export interface Choices extends Pick<SampleRequest, "engine" | "seed" | "tables"> {
  readonly rows?: number;
  /** By the table's key. */
  readonly counts?: ReadonlyMap<string, number>;
}

interface TemplateRequest extends SampleRequest {
  readonly settings: readonly TableTemplate[];
}

function checked(schema: Schema, entry: TableTemplate): TableTemplate {
  const table = tableNamed(schema, entry.table, entry.place);
  const names = new Set(table.columns.map(({ name }) => name));
  const unknown = entry.columns.find(({ column }) => !names.has(column));
  if (unknown) {
    const message = `The table "${entry.table}" has no column "${unknown.column}".${didYouMean(unknown.column, names)}`;
    throw new InputError("unknown-column", message, unknown.place);
  }
  const columns = entry.columns.filter(({ generator, nullRate }) => generator || nullRate !== undefined);
  return { ...entry, table: nameKey(table), columns };
}

export function requestOf(
  schema: Schema,
  { counts, ...choices }: Choices,
  template?: Template,
): TemplateRequest {
  const settings = new Map<string, TableTemplate>();
  for (const entry of template?.tables.map((it) => checked(schema, it)) ?? []) {
    if (settings.has(entry.table))
      throw new InputError(
        "duplicate-table",
        `The table "${entry.table}" is in the template twice. Keep one.`,
        entry.place,
      );
    settings.set(entry.table, entry);
  }
  for (const [table, rows] of counts ?? [])
    settings.set(table, { table, place: {}, columns: [], ...settings.get(table), rows });
  return {
    engine: choices.engine,
    rows: choices.rows ?? template?.rows ?? DEFAULT_ROWS,
    seed: choices.seed ?? template?.seed,
    tables: choices.tables?.map((name) => nameKey(tableNamed(schema, name))),
    settings: [...settings.values()].filter(({ rows, columns }) => rows !== undefined || columns.length > 0),
  };
}

export async function generateWithTemplate(
  schema: Schema,
  choices: Choices,
  template?: Template,
): Promise<SampleData> {
  const request = requestOf(schema, choices, template);
  return generateSampleData(schema, request);
}
