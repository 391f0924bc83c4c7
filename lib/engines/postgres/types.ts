import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";

const words = (list: string) => list.split(/\s+/);

/** Canonical names, each with the other names by which Postgres itself knows the type. */
const OWN_NAMES: Record<string, readonly string[]> = {
  smallint: ["int2"],
  integer: ["int", "int4"],
  bigint: ["int8"],
  smallserial: ["serial2"],
  serial: ["serial4"],
  bigserial: ["serial8"],
  numeric: ["decimal", "dec"],
  real: ["float4"],
  "double precision": ["float8", "float"],
  boolean: ["bool"],
  varchar: ["character varying", "char varying", "national character varying", "nchar varying"],
  char: ["character", "national character", "nchar"],
  varbit: ["bit varying"],
  timestamp: ["timestamp without time zone"],
  timestamptz: ["timestamp with time zone"],
  time: ["time without time zone"],
  timetz: ["time with time zone"],
  ...Object.fromEntries(
    words(`text bpchar bytea date interval uuid json jsonb jsonpath xml money bit inet cidr macaddr macaddr8 point
    line lseg box path polygon circle tsvector tsquery int4range int8range numrange tsrange tstzrange daterange
    int4multirange int8multirange nummultirange tsmultirange tstzmultirange datemultirange name oid oid8 tid xid
    xid8 cid int2vector oidvector aclitem refcursor pg_lsn pg_snapshot txid_snapshot regclass regcollation
    regconfig regdatabase regdictionary regnamespace regoper regoperator regproc regprocedure regrole
    regtype`).map((name) => [name, []]),
  ),
};

/** What other engines, ORMs and people call them. */
const LOOSE_NAMES: Record<string, readonly string[]> = {
  smallint: words("tinyint int16 short byte year"),
  integer: words("mediumint int32 uint16"),
  bigint: words("long int64 biginteger uint uint32"),
  numeric: words("number fixed bigdecimal smallmoney currency uint64"),
  real: words("float32 single binary_float"),
  "double precision": words("double float64 binary_double"),
  varchar: words("nvarchar varchar2 nvarchar2 string str sysname"),
  text: words("tinytext mediumtext longtext ntext clob nclob"),
  bytea: words("blob tinyblob mediumblob longblob binary varbinary bytes image raw rowversion"),
  timestamp: [...words("datetime datetime2 smalldatetime timestamp_ntz"), "date time"],
  timestamptz: [
    ...words("datetimeoffset datetimetz timestampz timestamp_tz timestamp_ltz instant"),
    "timestamp with local time zone",
  ],
  interval: words("duration timespan"),
  uuid: words("guid uniqueidentifier"),
  jsonb: words("variant object map"),
  xml: ["xmltype"],
};

const byAlias = (names: Record<string, readonly string[]>) =>
  new Map(
    Object.entries(names).flatMap(([name, aliases]) => [name, ...aliases].map((alias) => [alias, name])),
  );
const OWN = byAlias(OWN_NAMES);
const LOOSE = byAlias(LOOSE_NAMES);

const SERIALS = new Map([
  ["smallserial", "smallint"],
  ["serial", "integer"],
  ["bigserial", "bigint"],
]);
/** The next type up holds every value of an unsigned one. */
const UNSIGNED = new Map([
  ["smallint", "integer"],
  ["int", "bigint"],
  ["integer", "bigint"],
]);
const INTERVAL_FIELDS =
  /^interval (?:year(?: to month)?|month|day(?: to (?:hour|minute|second))?|hour(?: to (?:minute|second))?|minute(?: to second)?|second)$/;
const MAX_LENGTH = 10_485_760;

const isBetween = (arg: string | undefined, low: number, high: number) =>
  arg !== undefined && /^-?\d+$/.test(arg) && Number(arg) >= low && Number(arg) <= high;

/** The arguments that Postgres accepts for the type. */
function fittingArguments(name: string, args: readonly string[]): readonly string[] {
  const first = args[0]?.replace(/\s+(?:char|byte)$/i, "");
  if (["varchar", "char", "bit", "varbit"].includes(name))
    return isBetween(first, 1, MAX_LENGTH) ? [first!] : [];
  if (name === "numeric" && isBetween(first, 1, 1000))
    return args.slice(0, isBetween(args[1], -1000, 1000) ? 2 : 1);
  if (/^time|^interval$|second$/.test(name) && isBetween(first, 0, Infinity))
    return [String(Math.min(Number(first), 6))];
  return [];
}

function canonicalName({ name, args }: ColumnType): string | undefined {
  const spelled = name.toLowerCase();
  const signed = spelled.replace(/\b(?:unsigned|signed|zerofill)\b/g, "").trim();
  if (INTERVAL_FIELDS.test(spelled)) return spelled;
  if (/\bunsigned\b/.test(spelled) && UNSIGNED.has(signed)) return UNSIGNED.get(signed);
  if (signed === "tinyint" && args[0] === "1") return "boolean";
  if (signed === "float" && args.length === 1 && isBetween(args[0], 1, 24)) return "real";
  if (signed === "bpchar" && args.length > 0) return "char";
  const canonical = OWN.get(signed) ?? LOOSE.get(signed);
  const isUnbounded = args.length > 0 ? !fittingArguments("char", args).length : signed.startsWith("str");
  return (canonical === "varchar" || canonical === "char") && isUnbounded ? "text" : canonical;
}

/** `"char"` is a one-byte type, and not `char`. */
const isInternalChar = (type: ColumnType) => /^(?:pg_catalog\.)?"char"/.test(type.spelling);

function spelled(name: string, args: readonly string[], dimensions: number): ColumnType {
  return parseColumnType(`${name}${args.length ? `(${args.join(",")})` : ""}${"[]".repeat(dimensions)}`);
}

function builtIn(type: ColumnType): ColumnType | undefined {
  if (type.schema !== undefined && type.schema !== "pg_catalog") return undefined;
  if (isInternalChar(type)) return spelled('"char"', [], type.dimensions);
  const name = canonicalName(type);
  if (name === undefined) return undefined;
  const element = (type.dimensions > 0 && SERIALS.get(name)) || name;
  return spelled(element, fittingArguments(name, type.args), type.dimensions);
}

/**
 * The built-in type that a spelling stands for, under its common short name: `INT(11)` is `integer`,
 * `character varying(160)` is `varchar(160)`, `datetime` is `timestamp`, `serial4` is `serial`.
 * Any other type comes back as it is. Look among the schema's own enums and domains first: one may be
 * called `year`.
 */
export function postgresType(type: ColumnType): ColumnType {
  return builtIn(type) ?? type;
}

/** Whether {@link postgresType} knows the spelling. */
export function isBuiltInType(type: ColumnType): boolean {
  return builtIn(type) !== undefined;
}

/** Whether Postgres itself reads this name as a built-in type. */
export function isOwnTypeName(name: string): boolean {
  return OWN.has(name);
}

export function isSerial(type: ColumnType): boolean {
  return type.schema === undefined && SERIALS.has(type.name);
}

/** What a column of this canonical type holds: `integer` for `serial`. */
export function storedType(type: ColumnType): ColumnType {
  return isSerial(type) ? parseColumnType(SERIALS.get(type.name)!) : type;
}

/** `serial` for `integer`, and so on. */
export function serialTypeOf(type: ColumnType): ColumnType | undefined {
  const serial = [...SERIALS].find(([, stored]) => stored === type.spelling);
  return serial && parseColumnType(serial[0]);
}
