/** A routine's parameter in C#: in the method's head, and as an `SqlParameter`. */
import { words } from "@/lib/engines/sql/words";
import { meaningOf } from "@/lib/engines/types/meaning";
import { nameKey } from "@/lib/schema/names";
import { declared } from "./classes";
import { call, given, literal } from "./csharp";
import type { Parameter } from "./routines";
import type { Settings } from "./settings";

const DB_TYPES = new Map<string, string>([
  ...[
    ...words(`BigInt Binary Bit Char Date DateTime DateTime2 DateTimeOffset Decimal Float Image Int Money NChar NText
      NVarChar Real SmallDateTime SmallInt SmallMoney Text Time TinyInt UniqueIdentifier VarBinary VarChar Xml`),
  ].map((it) => [it.toLowerCase(), it] as const),
  ["integer", "Int"],
  ["numeric", "Decimal"],
  ["rowversion", "Timestamp"],
  ["sql_variant", "Variant"],
]);

export const modifierOf = ({ direction }: Parameter) =>
  !direction ? "" : direction === "out" ? "out " : "ref ";

export const declarationOf = (it: Parameter, variable: string, settings: Settings) =>
  `${modifierOf(it)}${declared(it.type, it.isTable, settings)} ${variable}`;

/** Its default as a C# constant, where it is a plain one. */
export function constantOf({ default: value, type, direction }: Parameter): string | undefined {
  if (!value || direction) return undefined;
  const { kind, text } = value;
  if (kind === "word" && /^null$/i.test(text)) return "null";
  if (kind === "string") return type.name === "string" ? literal(text) : undefined;
  if (kind !== "number" || !/^\d{1,9}$/.test(text)) return undefined;
  if (type.name === "bool") return String(Number(text) !== 0);
  return /^(?:int|long|decimal|double)$/.test(type.name) ||
    (/^(?:byte|short)$/.test(type.name) && Number(text) < 256)
    ? text
    : undefined;
}

export function sqlParameter(
  it: Parameter,
  placeholder: string,
  variable: string,
  { nullable }: Settings,
): string {
  const { sqlType, direction, isTable } = it;
  const meaning = meaningOf(sqlType, "mssql");
  const dbType = isTable ? "Structured" : (DB_TYPES.get(sqlType.name.toLowerCase()) ?? "NVarChar");
  // An output of text or bytes is refused without a size.
  const size = /Char$|Binary$/.test(dbType)
    ? String(("length" in meaning && meaning.length) || -1)
    : direction && { Xml: "-1", Timestamp: "8", Variant: "8016" }[dbType];
  const hasDigits = meaning.kind === "decimal" && dbType === "Decimal";
  const properties = given([
    isTable && `TypeName = ${literal(nameKey(sqlType))}`,
    hasDigits && `Precision = ${meaning.precision}, Scale = ${meaning.scale}`,
    direction && `Direction = ParameterDirection.${direction === "out" ? "Output" : "InputOutput"}`,
    direction !== "out" &&
      `Value = ${isTable ? variable : `(object${nullable ? "?" : ""})${variable} ?? DBNull.Value`}`,
  ]);
  return `${call("new SqlParameter", literal(placeholder), `SqlDbType.${dbType}`, size)} { ${properties.join(", ")} }`;
}
