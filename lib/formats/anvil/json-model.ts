import { isInputError } from "@/lib/schema/diagnostics";
import type { DataNode } from "@/lib/structured/data-node";
import { parseJson } from "@/lib/structured/json";
import type { SchemaDraft } from "../exchange/draft";
import type { SourceFile } from "../format";
import type { DataModel, Fields, ModelColumn, ModelTable } from "./data-model";

/** Their values are text even where they look like a number or a flag. */
const TEXT_KEYS = /^(?:name|description|version|url|notes|examples|references|multi_value_delimiter)$/;

function fieldsOf(node: DataNode, ...taken: string[]): Map<string, string> {
  const fields = new Map<string, string>();
  for (const [key, value] of node.entries()) {
    const text = typeof value.content === "string" ? value.text() : JSON.stringify(value.toPlain());
    // R writes a missing value as {}.
    if (text && text !== "{}" && !taken.includes(key)) fields.set(key, text);
  }
  return fields;
}

function columnOf(node: DataNode): ModelColumn {
  const isEnum = /^enum(?:eration)?$/i.test(node.get("data_type").text()?.trim() ?? "");
  return {
    name: node.get("column").requiredText(),
    fields: isEnum ? fieldsOf(node, "column", "enumerations") : fieldsOf(node, "column"),
    values: isEnum ? node.get("enumerations").texts() : undefined,
    place: node.place,
  };
}

export function readJsonModel(file: SourceFile, draft: SchemaDraft): DataModel {
  const each = <Item>(list: DataNode, what: string, read: (node: DataNode) => Item) =>
    list.items().flatMap((node) => {
      try {
        return [read(node)];
      } catch (error) {
        if (!isInputError(error)) throw error;
        return (
          draft.report("error", error.code, `${error.message} The ${what} is left out.`, error.place) ?? []
        );
      }
    });
  const root = parseJson(file);
  const tables = each(root.get("tables"), "table", (node): ModelTable => ({
    name: node.get("table").requiredText(),
    fields: fieldsOf(node, "table", "columns"),
    columns: each(node.get("columns"), "column", columnOf),
    place: node.place,
  }));
  return { fields: fieldsOf(root, "tables"), tables, enums: [] };
}

function valueOf(key: string, text: string): unknown {
  if (key === "description") return text;
  if (key === "examples" && (text === "true" || text === "false")) return text === "true";
  if (/^(?:true|false)$/i.test(text) && !TEXT_KEYS.test(key)) return text.toLowerCase() === "true";
  if (!TEXT_KEYS.test(key) && Number.isFinite(Number(text)) && String(Number(text)) === text)
    return Number(text);
  if (!/^[[{]/.test(text)) return text;
  try {
    const value: unknown = JSON.parse(text);
    return JSON.stringify(value) === text ? value : text;
  } catch {
    return text;
  }
}

const plain = (fields: Fields) =>
  Object.fromEntries(Array.from(fields, ([key, text]) => [key, valueOf(key, text)]));

export function printJsonModel(model: DataModel): string {
  const tables = model.tables.map(({ name, fields, columns }) => ({
    table: name,
    ...plain(fields),
    columns: columns.map((it) => ({
      column: it.name,
      ...plain(it.fields),
      ...(it.values && { data_type: "enumeration", enumerations: it.values }),
    })),
  }));
  return `${JSON.stringify({ ...plain(model.fields), tables }, null, 2)}\n`;
}
