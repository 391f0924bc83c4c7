import { subjectOf } from "@/lib/engines/ddl/dialect";
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";
import { flag } from "@/lib/schema/fields";
import type { Column, ColumnDefault } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import { defaultFrom } from "./conventions";
import { notedOf, textOf, type Reading } from "./reading";

const KEYS = "type length precision scale not_null default auto_increment is_primary_key collation";

/** A catalog gives a precision for every number and a length for `text`, though those types take none. */
function typeOf(node: DataNode, { engine }: Reading): ColumnType {
  const spelling = node.get("type").requiredText().trim();
  if (!spelling) throw node.refusal('"type" is empty.');
  const element = spelling.startsWith("_") && parseColumnType(spelling.slice(1));
  const isArray = element && meaningOf(element, engine).kind !== "unknown";
  const type = parseColumnType(isArray ? `${element.spelling}[]` : spelling);
  const [length, precision, scale] = ["length", "precision", "scale"].map((it) => node.get(it).number() ?? 0);
  if (type.args.length > 0) return type;

  let args = "";
  if (/char|binary|^(?:string|raw|bit|varbit)\b/i.test(type.name) && length)
    args = length > 0 ? String(length) : engine === "mssql" ? "max" : "";
  else if (/^(?:numeric|decimal|dec|number)$/i.test(type.name) && (precision || length))
    args = `${precision || length}${scale ? `,${scale}` : ""}`;
  return args ? parseColumnType(type.spelling.replace(/(?=\[|$)/, `(${args})`)) : type;
}

function defaultOf(node: DataNode, type: ColumnType, { engine }: Reading): ColumnDefault | undefined {
  if (typeof node.content !== "string") return { kind: "string", value: JSON.stringify(node.toPlain()) };
  const value = node.text();
  if (!value) return undefined;
  if (node.kind === "boolean") return { kind: "boolean", value: value.toLowerCase() };
  if (node.kind === "number" && /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i.test(value))
    return { kind: "number", value };
  return defaultFrom(value, meaningOf(type, engine));
}

/** Go writes a map in the order of its keys, so `sequence` gives that of the columns. */
export function inSequence<Item extends { readonly node: DataNode }>(items: readonly Item[]): Item[] {
  const placeOf = ({ node }: Item) => Number(node.get("sequence").text() ?? Infinity) || 0;
  return items.toSorted((a, b) => placeOf(a) - placeOf(b) || 0);
}

export function readColumns(columns: DataNode, table: QualifiedName, reading: Reading) {
  const found = reading.each(columns, "column", (node, key) => {
    const name = key || node.get("name").requiredText();
    const type = typeOf(node, reading);
    const column: Column = {
      name,
      type,
      notNull: flag(node.get("not_null").flag()),
      default: defaultOf(node.get("default"), type, reading),
      identity: node.get("auto_increment").flag() ? {} : undefined,
      collation: textOf(node, "collation"),
      ...notedOf(node),
    };
    reading.loseOtherKeys(node, KEYS, subjectOf(table, name));
    return { node, column, isKey: node.get("is_primary_key").flag() };
  });
  return inSequence(found);
}
