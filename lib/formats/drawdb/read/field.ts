import { plainString } from "@/lib/engines/sql/quoting";
import { isNumeric, meaningOf } from "@/lib/engines/types/meaning";
import { quoteIdentifier } from "@/lib/engines/postgres/quote";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";
import { flag } from "@/lib/schema/fields";
import type { Column, EngineId } from "@/lib/schema/model";
import type { DataNode } from "@/lib/structured/data-node";
import { defaultIn } from "../default-value";

export interface TypeScope {
  readonly engine?: EngineId;
  /** The names of the diagram's enums and types, by their capitals, in which a field has them. */
  readonly ownTypes: ReadonlyMap<string, string>;
}

const SIZES: readonly (readonly [types: RegExp, size: RegExp])[] = [
  [
    /char|binary|^(?:raw|string|(?:var)?bit|bit varying|vector|halfvec|sparsevec)$/,
    /^(?:[1-9]\d*(?: char| byte)?|max)$/i,
  ],
  [/^(?:decimal|dec|numeric|number|float)$/, /^[1-9]\d*(?:,-?\d+)?$/],
  [/^double$/, /^[1-9]\d*,\d+$/],
  [/^(?:time|datetime)/, /^\d$/],
  [/^tinyint$/, /^1$/],
];

/** A field keeps the size and the values of the types that it had before, so only what its type takes counts. */
export function typeOf(field: DataNode, { engine, ownTypes }: TypeScope): ColumnType {
  const given = field.get("type").text()?.trim() || "text";
  const array = field.get("isArray").flag() ? "[]" : "";
  const own = ownTypes.get(given.toUpperCase());
  if (own !== undefined) return parseColumnType((/^\w+$/.test(own) ? own : quoteIdentifier(own)) + array);
  const name = /['"]/.test(given) ? given : given.toLowerCase();
  if (name === "enum" || name === "set") {
    const values = [...new Set(field.get("values").texts())];
    return parseColumnType(
      (values.length > 0 ? `${name}(${values.map(plainString).join(",")})` : "text") + array,
    );
  }
  const size = (field.get("size").text() ?? "")
    .split(",")
    .map((it) => it.trim())
    .join(",");
  const isSized = !name.includes("(") && SIZES.some(([types, sizes]) => types.test(name) && sizes.test(size));
  const sized = isSized ? name.replace(/(?= with)|$/, `(${size})`) : name;
  const isUnsigned = field.get("unsigned").flag() && isNumeric(meaningOf(parseColumnType(name), engine));
  return parseColumnType(`${sized}${isUnsigned ? " unsigned" : ""}${array}`);
}

export function columnOf(field: DataNode, scope: TypeScope): Column {
  const type = typeOf(field, scope);
  const meaning = scope.ownTypes.has(type.name.toUpperCase())
    ? ({ kind: "text" } as const)
    : meaningOf(type, scope.engine);
  const given = field.get("default").text() ?? "";
  // drawDB's import of MySQL leaves ON UPDATE in the default.
  const [value = "", onUpdate] = meaning.kind === "timestamp" ? given.split(/ on update /i) : [given];
  const isNumbered = field.get("increment").flag() && isNumeric(meaning);
  return {
    name: field.get("name").requiredText(),
    type,
    notNull: flag(field.get("notNull").flag()),
    default: isNumbered ? undefined : defaultIn(value, meaning),
    onUpdate: onUpdate || undefined,
    identity: isNumbered ? {} : undefined,
    note: field.get("comment").text() || undefined,
  };
}
