/** Values as each engine reads them. */
import type { TypedColumn } from "@/lib/engines/ddl/dialect";
import { concatenated } from "@/lib/engines/oracle/ddl/sqlplus";
import { byteLength } from "@/lib/engines/sql/bytes";
import { quoteFor } from "@/lib/engines/sql/quote";
import { isNumeric, type TypeMeaning } from "@/lib/engines/types/meaning";
import type { EngineId } from "@/lib/schema/model";
import type { SampleValue } from "../result";

type Spell = (text: string, quoted: string, column: TypedColumn) => string;
type Spellings = Partial<Record<TypeMeaning["kind"], Spell>>;

const isZoned = ({ meaning }: TypedColumn) => "zoned" in meaning;
const inUtc =
  (offset: string): Spell =>
  (_, quoted, column) =>
    isZoned(column) ? `${quoted.slice(0, -1)}${offset}'` : quoted;
const sridOf = ({ type, options = "" }: TypedColumn) =>
  /\b(?:srid|ref_system_id)\W+(\d+)/i.exec(options)?.[1] ?? type.args[1];

const SPELLINGS: Readonly<Record<EngineId, Spellings>> = {
  postgres: {
    binary: (hex) => `decode('${hex}', 'hex')`,
    timestamp: inUtc("+00"),
    time: inUtc("+00"),
    geometry: (_, quoted, column) =>
      /^\d+$/.test(sridOf(column) ?? "") ? quoted.replace("'", `'SRID=${sridOf(column)};`) : quoted,
  },
  mysql: {
    binary: (hex) => `X'${hex}'`,
    bits: (_, quoted) => `b${quoted}`,
    geometry: (_, quoted, column) => `ST_GeomFromText(${quoted}, ${Number(sridOf(column)) || 0})`,
  },
  sqlite: { binary: (hex) => `X'${hex}'` },
  mssql: {
    binary: (hex) => `0x${hex}`,
    // Only this form means the same in every language of a session.
    timestamp: (text, quoted, column) => inUtc("+00:00")(text, quoted.replace(" ", "T"), column),
    geometry: (_, quoted, { type }) =>
      /geography/i.test(type.name)
        ? `geography::STGeomFromText(${quoted}, 4326)`
        : `geometry::STGeomFromText(${quoted}, 0)`,
  },
  oracle: {
    binary: (hex) => `HEXTORAW('${hex}')`,
    uuid: (_, quoted, { type }) =>
      /raw/i.test(type.name) ? `HEXTORAW(${quoted.replaceAll("-", "")})` : quoted,
    date: (_, quoted) => `DATE ${quoted}`,
    timestamp: (text, quoted, column) => `TIMESTAMP ${inUtc(" +00:00")(text, quoted, column)}`,
    time: (_, quoted) => `INTERVAL ${quoted.replace("'", "'0 ")} DAY TO SECOND`,
    interval: (_, quoted, { type }) =>
      /year/i.test(type.name) ? `TO_YMINTERVAL(${quoted})` : `TO_DSINTERVAL(${quoted})`,
    geometry: (_, quoted) => `SDO_GEOMETRY(${quoted})`,
  },
  snowflake: {
    binary: (hex) => `TO_BINARY('${hex}', 'HEX')`,
    timestamp: inUtc(" +00:00"),
    json: (_, quoted) => `PARSE_JSON(${quoted})`,
    array: (_, quoted) => `TO_ARRAY(PARSE_JSON(${quoted}))`,
  },
};

/** An array in PostgreSQL's text form, which takes the column's type without a cast. */
export function arrayText(value: SampleValue, type: TypeMeaning): string {
  if (value === null) return "NULL";
  if (typeof value === "object")
    return `{${value.map((item) => arrayText(item, type.kind === "array" ? type.element : type)).join(",")}}`;
  if (typeof value !== "string") return String(value);
  const text = type.kind === "binary" ? `\\x${value}` : "zoned" in type ? `${value}+00` : value;
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** SQL*Plus reads a script by lines, and asks for a value at each `&`. */
function oracleString(text: string): string {
  const sql = text === "" ? "''" : concatenated(text, byteLength(text) > 4000);
  return sql.replaceAll("&", "&' || '");
}

export function literalsFor(engine: EngineId, column: TypedColumn): (value: SampleValue) => string {
  const { meaning } = column;
  const quote = engine === "oracle" ? oracleString : quoteFor(engine).string;
  const spell = SPELLINGS[engine][meaning.kind];
  const hasBooleans = engine === "postgres" || engine === "snowflake";
  // As a number, 1.1 is not equal to the `real` that it is stored as, and cannot be compared with money.
  const quotesNumbers = engine === "postgres" && (meaning.kind === "float" || column.type.name === "money");
  return (value) => {
    if (value === null) return "NULL";
    if (typeof value === "boolean") return hasBooleans ? (value ? "TRUE" : "FALSE") : value ? "1" : "0";
    if (typeof value === "number") return quotesNumbers ? `'${value}'` : String(value);
    if (isNumeric(meaning) && typeof value === "string" && /^-?\d+(?:\.\d+)?$/.test(value)) return value;
    const text =
      typeof value === "string"
        ? value
        : engine === "postgres"
          ? arrayText(value, meaning)
          : JSON.stringify(value);
    return spell ? spell(text, quote(text), column) : quote(text);
  };
}
