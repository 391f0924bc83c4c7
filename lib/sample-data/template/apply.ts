import { InputError, isInputError } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import { generateSampleData } from "../generate";
import type { SampleRequest, SettingPlace } from "../request";
import type { SampleData } from "../result";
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

export function requestOf({ counts, ...choices }: Choices, template?: Template): TemplateRequest {
  const settings = new Map<string, TableTemplate>();
  for (const entry of template?.tables ?? []) {
    const table = nameKey(nameOfKey(entry.table));
    if (settings.has(table))
      throw new InputError(
        "duplicate-table",
        `The table "${table}" is in the template twice. Keep one.`,
        entry.place,
      );
    const columns = entry.columns.filter(({ generator, nullRate }) => generator || nullRate !== undefined);
    settings.set(table, { ...entry, table, columns });
  }
  for (const [table, rows] of counts ?? [])
    settings.set(table, { table, place: {}, columns: [], ...settings.get(table), rows });
  return {
    ...choices,
    rows: choices.rows ?? template?.rows ?? DEFAULT_ROWS,
    seed: choices.seed ?? template?.seed,
    // A new template also lists what this engine leaves out, or computes.
    settings: [...settings.values()].filter(({ rows, columns }) => rows !== undefined || columns.length > 0),
  };
}

/** An error in a setting gets the place of that setting in the template. */
export async function generateLocated(schema: Schema, request: TemplateRequest): Promise<SampleData> {
  try {
    return await generateSampleData(schema, request);
  } catch (error) {
    if (!isInputError(error) || !("setting" in error)) throw error;
    const { table, column } = error.setting as SettingPlace;
    const entry = request.settings.find((it) => it.table === table);
    const place = (entry?.columns.find((it) => it.column === column) ?? entry)?.place;
    throw new InputError(error.code, error.message, place);
  }
}
