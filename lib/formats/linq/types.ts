/** The SQL type of a column or parameter, from its `DbType` or else from its .NET type. */
import { byWord } from "@/lib/engines/sql/words";
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";
import type { XmlNode } from "@/lib/structured/xml";
import { readDefinition } from "../go/sql";
import { isSet, type LinqDocument } from "./document";

/** For SQL Server, then for any other engine. */
const BY_CLR_TYPE = byWord({
  "bit|boolean": "boolean bool",
  "tinyint|smallint": "byte",
  "smallint|smallint": "sbyte int16 short",
  "int|integer": "int32 int integer uint16 ushort",
  "bigint|bigint": "int64 long uint32 uint",
  "decimal(20,0)|decimal(20,0)": "uint64 ulong",
  "decimal(29,4)|decimal(29,4)": "decimal",
  "real|real": "single float",
  "float|double precision": "double",
  "nchar(1)|char(1)": "char",
  "nvarchar(4000)|text": "string char[]",
  "varbinary(max)|blob": "binary byte[]",
  "datetime|timestamp": "datetime date",
  "datetimeoffset|timestamptz": "datetimeoffset",
  "time|time": "timespan",
  "uniqueidentifier|uuid": "guid",
  "xml|xml": "xelement xdocument",
  "sql_variant|text": "object",
});
const MSSQL_NAMES = new Map([
  ["timestamp", "rowversion"],
  ["variant", "sql_variant"],
  ["sql_variant", "sql_variant"],
  ["hierarchyid", "hierarchyid"],
]);
const WELL_FORMED = /^[a-z][\w ]*(?:\((?:max|\d+(?:,-?\d+)?)\)[a-z ]*)?(?:\[\])?$/;

function clrTypeOf(node: XmlNode) {
  const given = node.attributes.Type?.trim() ?? "";
  const inner = /Nullable(?:<|\(Of |`1\[+)([\w.:]+)/.exec(given)?.[1] ?? given.replace(/\?$/, "");
  const name = inner.replace(/^(?:global::)?System\.(?:\w+\.)*/, "").toLowerCase();
  const isReference = /^(?:string|binary|object|x[a-z]+|)$|\]$/.test(name);
  return { given, spellings: BY_CLR_TYPE.get(name)?.split("|"), canBeNull: inner !== given || isReference };
}

function stated({ spelling }: ColumnType, { engine }: LinqDocument): ColumnType | undefined {
  const tidy = spelling
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/ ?([(,]) ?| (?=\))/g, "$1")
    .replace(/^\[(\w+)\]/, "$1");
  const own = engine === "mssql" ? MSSQL_NAMES.get(tidy) : undefined;
  if (own || !WELL_FORMED.test(tidy)) return own ? parseColumnType(own) : undefined;
  const type = parseColumnType(tidy);
  const { kind } = meaningOf(type, engine);
  // DbLinq gives PostgreSQL's integers their width in bits, as in integer(32,0).
  if (kind === "integer" && type.name.includes("int") && engine !== "mysql")
    return parseColumnType(type.name);
  return kind === "unknown" ? undefined : type;
}

/** `ownType` is a type of the application's, such as an enum. */
export function definitionOf(node: XmlNode, document: LinqDocument) {
  const { DbType = "", CanBeNull } = node.attributes;
  const isMssql = document.engine === "mssql";
  const clr = clrTypeOf(node);
  const { column, isUnique } = readDefinition(DbType, "mssql");
  const isStated = DbType.trim() !== "";
  let type = isStated ? stated(column.type, document) : undefined;
  if (!type) {
    const implied = clr.spellings?.[isMssql ? 0 : 1] ?? (clr.given && !isStated ? "int" : "text");
    type = parseColumnType(
      isMssql && isSet(node, "IsVersion") && /binary/.test(implied) ? "rowversion" : implied,
    );
    if (isStated || !clr.spellings) {
      const what = isStated ? `The type "${column.type.spelling}" is not known` : "This has no DbType";
      document.warn("unresolved-type", `${what}, so it is read as ${type.spelling}.`, node.place);
    }
  }
  const canBeNull = CanBeNull === undefined ? isStated || clr.canBeNull : isSet(node, "CanBeNull");
  return {
    column: { ...column, type, notNull: column.notNull ?? (canBeNull ? undefined : (true as const)) },
    isUnique,
    ownType: clr.spellings ? undefined : clr.given || undefined,
  };
}
