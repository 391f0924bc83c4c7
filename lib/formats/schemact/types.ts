/** Schemact's documentation and its compiler have different names for some types. Both are read. */
import type { TypedColumn } from "@/lib/engines/ddl/dialect";

/** The SQL type, and the arguments that it has unless others are given. */
const TYPES = new Map<string, readonly [sql: string, args?: string]>([
  ["Int", ["integer"]],
  ["BigInt", ["bigint"]],
  ["SmallInt", ["smallint"]],
  ["Serial", ["integer"]],
  ["BigSerial", ["bigint"]],
  ["Float", ["real"]],
  ["Real", ["real"]],
  ["Double", ["double precision"]],
  ["DoublePrecision", ["double precision"]],
  ["Decimal", ["decimal", "10,2"]],
  ["Numeric", ["numeric", "10,2"]],
  ["Boolean", ["boolean"]],
  ["VarChar", ["varchar", "255"]],
  ["Char", ["char", "1"]],
  ["Text", ["text"]],
  ["Date", ["date"]],
  ["Time", ["time"]],
  ["Timestamp", ["timestamp"]],
  ["UUID", ["uuid"]],
  ["Uuid", ["uuid"]],
  ["Json", ["json"]],
  ["JSON", ["jsonb"]],
  ["Jsonb", ["jsonb"]],
  ["Blob", ["bytea"]],
]);
const IN_LOWER_CASE = new Map([...TYPES].map(([name, type]) => [name.toLowerCase(), type]));

export const TYPE_NAMES = [...TYPES.keys(), "Enum"];

export function sqlTypeOf(name: string, args: readonly string[]): string | undefined {
  const [sql, usual] = TYPES.get(name) ?? IN_LOWER_CASE.get(name.toLowerCase()) ?? [];
  if (!usual) return sql;
  const fits = args.length <= usual.split(",").length && args.every((it) => /^\d{1,8}$/.test(it));
  return fits ? `${sql}(${args.join() || usual})` : undefined;
}

/** The nearest type, and its arguments. */
export function nearestType(
  { meaning, identity, type }: TypedColumn,
  forTool: boolean,
): [string, ...string[]] {
  switch (meaning.kind) {
    case "integer":
      if (meaning.bytes > 4) return [identity && !forTool ? "BigSerial" : "BigInt"];
      return [identity ? "Serial" : meaning.bytes > 2 ? "Int" : "SmallInt"];
    case "decimal":
      if (meaning.precision === undefined) return ["Decimal", "65", "30"];
      return ["Decimal", String(meaning.precision), String(Math.max(meaning.scale ?? 0, 0))];
    case "float":
      if (meaning.bytes === 4) return [forTool ? "Real" : "Float"];
      return [forTool ? "DoublePrecision" : "Double"];
    case "text":
      return meaning.length ? [meaning.fixed ? "Char" : "VarChar", String(meaning.length)] : ["Text"];
    case "boolean":
      return ["Boolean"];
    case "date":
      return ["Date"];
    case "time":
      return ["Time"];
    case "timestamp":
      return ["Timestamp"];
    case "uuid":
      return [forTool ? "Uuid" : "UUID"];
    case "json":
      return [!forTool ? "JSON" : type.name === "json" ? "Json" : "Jsonb"];
    case "binary":
      return [forTool ? "Text" : "Blob"];
    default:
      return ["Text"];
  }
}
