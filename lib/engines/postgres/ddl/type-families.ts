import type { ColumnType } from "@/lib/schema/column-type";
import type { Enum, Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { isOwnTypeName, storedType } from "../types";

/** Types whose values Postgres compares with one another. */
const FAMILIES = new Map(
  Object.entries({
    integer: ["smallint", "integer", "bigint"],
    float: ["real", "double precision"],
    text: ["text", "varchar", "char", "bpchar", "name"],
    date: ["date", "timestamp", "timestamptz"],
    time: ["time", "timetz"],
    json: ["json", "jsonb"],
    inet: ["inet", "cidr"],
    bit: ["bit", "varbit"],
  }).flatMap(([family, names]) => names.map((name) => [name, family])),
);

/** Families that a B-tree cannot order. */
export const UNORDERED = /^(?:xml|point|line|lseg|box|path|polygon|circle)$/;

export interface TypeFacts {
  /** A family's name, a built-in type's, `enum`, `array`, or `unknown` for an extension's type. */
  readonly family: string;
  /** What lies under domains and `serial`. */
  readonly base: ColumnType;
  readonly enum?: Enum;
}

export type DescribeType = (type: ColumnType) => TypeFacts;

/** For types that `fitTypes` has made canonical. */
export function typeDescriber(schema: Schema): DescribeType {
  const own = new Map([...schema.enums, ...schema.domains].map((type) => [nameKey(type), type]));
  return (type) => {
    let base = type;
    for (let depth = 0; base.dimensions === 0 && depth <= own.size; depth++) {
      const found = own.get(nameKey(base));
      if (!found) break;
      if ("values" in found) return { family: "enum", base, enum: found };
      base = found.type;
    }
    if (base.dimensions > 0) return { family: "array", base };
    base = storedType(base);
    const name = base.name.replace(/^interval .*/, "interval");
    const isBuiltIn = (base.schema ?? "pg_catalog") === "pg_catalog" && isOwnTypeName(name);
    return { family: isBuiltIn ? (FAMILIES.get(name) ?? name) : "unknown", base };
  };
}

export const columnTypes = (table: Table, describe: DescribeType) => (name: string) => {
  const column = table.columns.find((it) => it.name === name);
  return column && describe(column.type);
};

/** Whether a foreign key can lead from a column of one type to a column of the other. */
export function canRefer(from: TypeFacts, to: TypeFacts): boolean {
  if (from.family === "enum" || to.family === "enum") return from.enum === to.enum;
  if (from.family === "array" || to.family === "array")
    return from.family === to.family && from.base.name === to.base.name;
  if (from.family === "unknown" || to.family === "unknown")
    return [from, to].every(({ family }) => family === "unknown" || family === "text");
  if (from.family === "json") return from.base.name === "jsonb" && to.base.name === "jsonb";
  const widening = ["integer", "numeric", "float"];
  const widens =
    widening.includes(from.family) && widening.indexOf(to.family) > widening.indexOf(from.family);
  return from.family === to.family || widens || (from.family === "integer" && to.family === "oid");
}
