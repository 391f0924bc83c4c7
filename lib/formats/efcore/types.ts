/** The .NET type of a column, as each provider maps it. */
import type { TypedColumn } from "@/lib/engines/ddl/dialect";
import type { TypeMeaning } from "@/lib/engines/types/meaning";
import type { OrmEngine } from "../orm/fitted";

export interface ClrType {
  readonly name: string;
  readonly isReference?: boolean;
  readonly namespace?: string;
}

const STRING: ClrType = { name: "string", isReference: true };
const BYTES: ClrType = { name: "byte[]", isReference: true };
const system = (name: string): ClrType => ({ name, namespace: "System" });
const npgsql = (name: string, isReference = false): ClrType => ({
  name,
  isReference,
  namespace: "NpgsqlTypes",
});

const POSTGRES_TYPES = new Map<string, ClrType>([
  ["inet", { name: "IPAddress", isReference: true, namespace: "System.Net" }],
  ["cidr", npgsql("NpgsqlCidr")],
  ...["macaddr", "macaddr8"].map(
    (name) =>
      [
        name,
        { name: "PhysicalAddress", isReference: true, namespace: "System.Net.NetworkInformation" },
      ] as const,
  ),
  [
    "hstore",
    { name: "Dictionary<string, string>", isReference: true, namespace: "System.Collections.Generic" },
  ],
  ["oid", { name: "uint" }],
  ["tsvector", npgsql("NpgsqlTsVector", true)],
  ["tsquery", npgsql("NpgsqlTsQuery", true)],
  ...["Point", "Line", "Box", "Path", "Polygon", "Circle"].map(
    (it) => [it.toLowerCase(), npgsql(`Npgsql${it}`)] as const,
  ),
  ...Object.entries({
    int4: "int",
    int8: "long",
    num: "decimal",
    ts: "DateTime",
    tstz: "DateTime",
    date: "DateOnly",
  }).map(([name, bound]) => [`${name}range`, npgsql(`NpgsqlRange<${bound}>`)] as const),
]);

/** The types that the code names, which no class of its own may hide. */
export const USED_TYPES = `System Microsoft NpgsqlTypes NetTopologySuite DateOnly DateTime DateTimeOffset TimeOnly
  TimeSpan Guid BitArray Geometry IPAddress PhysicalAddress DbContext ModelBuilder DbContextOptionsBuilder DeleteBehavior
  PgName PgNameAttribute NpgsqlCidr NpgsqlTsVector NpgsqlTsQuery NpgsqlPoint NpgsqlLine NpgsqlBox NpgsqlPath
  NpgsqlPolygon NpgsqlCircle`;

/** Likewise, where there are methods for routines. */
export const ROUTINE_TYPES = "SqlParameter SqlDbType ParameterDirection DBNull DataTable ColumnAttribute";

function ofMeaning(meaning: TypeMeaning, engine: OrmEngine): ClrType | undefined {
  switch (meaning.kind) {
    case "integer": {
      if (meaning.bytes === 1) return { name: meaning.unsigned ? "byte" : "sbyte" };
      const name = meaning.bytes === 2 ? "short" : meaning.bytes <= 4 ? "int" : "long";
      return { name: meaning.unsigned ? `u${name}` : name };
    }
    case "decimal":
      return { name: "decimal" };
    case "float":
      return { name: meaning.bytes === 4 ? "float" : "double" };
    case "boolean":
      return { name: "bool" };
    case "binary":
    case "rowversion":
      return BYTES;
    case "bits":
      if (engine !== "postgres") return { name: "ulong" };
      return { name: "BitArray", isReference: true, namespace: "System.Collections" };
    case "date":
      return system("DateOnly");
    case "time":
      return system(meaning.zoned && engine === "postgres" ? "DateTimeOffset" : "TimeOnly");
    case "timestamp":
      return system(meaning.zoned && engine === "mssql" ? "DateTimeOffset" : "DateTime");
    case "interval":
      return system("TimeSpan");
    case "uuid":
      return system("Guid");
    case "geometry":
      return { name: "Geometry", isReference: true, namespace: "NetTopologySuite.Geometries" };
    case "array":
      return ofMeaning(meaning.element, engine);
    case "unknown":
      return undefined;
    default:
      return STRING;
  }
}

/** ADO.NET and LINQ to SQL are older than `DateOnly` and `TimeOnly`. */
export const withOlderTypes = (type: ClrType): ClrType =>
  type.name === "DateOnly" ? system("DateTime") : type.name === "TimeOnly" ? system("TimeSpan") : type;

/** Undefined where the provider has no type for it. `enumName` is that of the column's enum, if it has one. */
export function clrTypeOf(
  { type, meaning }: Pick<TypedColumn, "type" | "meaning">,
  engine: OrmEngine,
  enumName?: string,
): ClrType | undefined {
  const own = engine === "postgres" ? POSTGRES_TYPES.get(type.name.toLowerCase()) : undefined;
  const element = enumName ? { name: enumName } : (own ?? ofMeaning(meaning, engine));
  if (!element || engine !== "postgres" || meaning.kind !== "array") return element;
  return {
    ...element,
    name: `${element.name}[${",".repeat(Math.max(type.dimensions - 1, 0))}]`,
    isReference: true,
  };
}

export const isInteger = ({ name }: ClrType) => /^(?:s?byte|u?(?:short|int|long))$/.test(name);

/** The column types that a provider chooses by itself. `$` stands for the length, and `_` for a space. */
const CONVENTIONS: Record<OrmEngine, string> = {
  mssql: `bool:bit byte:tinyint short:smallint int:int long:bigint float:real double:float Guid:uniqueidentifier
    DateOnly:date TimeOnly:time DateTime:datetime2 DateTimeOffset:datetimeoffset string:nvarchar($)`,
  postgres: `bool:boolean short:smallint int:integer int:int int:serial long:bigint long:bigserial float:real Guid:uuid
    decimal:numeric double:double_precision DateOnly:date TimeOnly:time DateTime:timestamptz
   string:text string:varchar($) byte[]:bytea`,
  mysql: `bool:tinyint(1) bool:boolean short:smallint int:int long:bigint float:float double:double DateOnly:date
    string:varchar($)`,
  sqlite: "int:integer long:integer double:real string:text byte[]:blob",
};
const CONVENTIONAL = new Map(
  Object.entries(CONVENTIONS).map(([engine, list]) => [engine, new Set(list.split(/\s+/))]),
);

export const isConventional = (clr: ClrType, { type }: TypedColumn, engine: OrmEngine) =>
  CONVENTIONAL.get(engine)!.has(
    `${clr.name}:${type.spelling
      .toLowerCase()
      .replaceAll(" ", "_")
      .replace(/(?<=char)\(\d+\)$/, "($$)")}`,
  );
