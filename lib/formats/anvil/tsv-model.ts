/** A row is a table's column (`Table`), an enum's value (`enum`), or what is said of a whole table (`meta`). */
import type { Place } from "@/lib/schema/diagnostics";
import { parseDelimited, unguardedCell } from "@/lib/structured/delimited";
import type { SchemaDraft } from "../exchange/draft";
import type { SourceFile } from "../format";
import type { DataModel, Fields, ModelColumn } from "./data-model";
import { delimiterOfHeader, HEADINGS, isHeader, keyOf } from "./header";

const STANDARD_KEYS = ["data_type", "required", "primary_key", "references", "description"];
/** Spaces matter in these. */
const UNTRIMMED = /^(?:description|multi_value_delimiter)$/;

function fieldsOf(keys: readonly string[], cells: readonly string[]): Map<string, string> {
  const fields = new Map<string, string>();
  for (const [at, key] of keys.entries()) {
    const cell = unguardedCell(cells[at] ?? "");
    const text = UNTRIMMED.test(key) ? cell : cell.trim();
    // R writes a missing value as NA.
    const isMissing = text === "NA" && key !== "table" && key !== "column";
    if (key && text && !isMissing && !fields.has(key)) fields.set(key, text);
  }
  return fields;
}

/** Nothing if the file has no model's header. */
export function readTsvModel(file: SourceFile, draft: SchemaDraft): DataModel | undefined {
  const delimiter = delimiterOfHeader(file.text);
  const rows = delimiter ? parseDelimited(file, delimiter) : [];
  const start = rows.findIndex(({ cells }) => isHeader(cells));
  if (start < 0) return undefined;

  const tables = new Map<string, { name: string; columns: ModelColumn[]; place: Place }>();
  const metas = new Map<string, { fields: Fields; place: Place }>();
  const enums = new Map<string, { name: string; values: { name: string; note?: string }[] }>();
  let keys: string[] = [];
  // A merged cell is saved in its first row only.
  let [entity, name] = ["table", ""];
  for (const { cells, line } of rows.slice(start)) {
    if (isHeader(cells)) {
      keys = cells.map(keyOf);
      continue;
    }
    const place = { file: file.name, line };
    const fields = fieldsOf(keys, cells);
    const leaveOut = (why: string) =>
      draft.report("warning", "unread-row", `This row is left out, since ${why}.`, place);
    const kind = fields.get("entity")?.toLowerCase() ?? entity;
    if (!/^(?:table|enum|meta)$/.test(kind)) {
      leaveOut(`its entity is "${fields.get("entity")}", and not Table, enum or meta`);
      continue;
    }
    [entity, name] = [kind, fields.get("table") ?? name];
    const column = fields.get("column");
    for (const key of ["entity", "table", "column"]) fields.delete(key);

    if (!name) leaveOut("it names no table");
    else if (entity === "meta") metas.set(name, { fields, place });
    else if (!column) leaveOut('its "column" is empty');
    else if (entity === "enum") {
      if (!enums.has(name)) enums.set(name, { name, values: [] });
      enums.get(name)!.values.push({ name: column, note: fields.get("description") });
    } else {
      if (!tables.has(name)) tables.set(name, { name, columns: [], place });
      tables.get(name)!.columns.push({ name: column, fields, place });
    }
  }
  for (const [name, { place }] of metas)
    if (!tables.has(name)) tables.set(name, { name, columns: [], place });
  return {
    fields: new Map(),
    tables: Array.from(tables.values(), (it) => ({ ...it, fields: metas.get(it.name)?.fields ?? new Map() })),
    enums: [...enums.values()],
  };
}

export function tsvRowsOf({ tables, enums }: DataModel): string[][] {
  const entries = tables.flatMap((table) => [table, ...table.columns]);
  const keys = [...new Set([...STANDARD_KEYS, ...entries.flatMap(({ fields }) => [...fields.keys()])])];
  const row = (entity: string, table: string, column: string, fields: Fields) => [
    entity,
    table,
    column,
    ...keys.map((key) => fields.get(key) ?? ""),
  ];
  return [
    ["entity", "table", "column", ...keys.map((key) => HEADINGS.get(key) ?? key)],
    ...tables.flatMap(({ name, columns }) => columns.map((it) => row("Table", name, it.name, it.fields))),
    ...enums.flatMap(({ name, values }) =>
      values.map((it) => row("enum", name, it.name, new Map([["description", it.note ?? ""]]))),
    ),
    ...tables
      .filter(({ fields, columns }) => fields.size > 0 || columns.length === 0)
      .map(({ name, fields }) => row("meta", name, "", fields)),
  ];
}
