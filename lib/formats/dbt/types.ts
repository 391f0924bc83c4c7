/** The types of warehouses that are not among Crowfoot's engines: BigQuery, Redshift, Databricks, DuckDB, ClickHouse. */
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType } from "@/lib/schema/column-type";

/** The type of a column of which nothing tells. */
export const UNTYPED = "text";

const NEAREST: readonly (readonly [RegExp, string])[] = [
  [/^(?:struct|record|row|map|tuple|nested|union|super)\s*(?:[<(].*)?$/is, "json"],
  [/^bignumeric(\(.*\))?$/i, "numeric$1"],
  [/^(?:u?hugeint|u?int(?:128|256))$/i, "numeric(39,0)"],
  [/^ubigint$/i, "numeric(20,0)"],
  [/^uinteger$/i, "bigint"],
  [/^usmallint$/i, "integer"],
  [/^(?:utinyint|uint8)$/i, "smallint"],
  [/^(?:datetime64(?:\(.*\))?|timestamp_(?:s|ms|us|ns))$/i, "timestamp"],
  [/^date32$/i, "date"],
  [/^fixedstring(\(\d+\))$/i, "char$1"],
  [/^(?:varbyte|binary varying)(\(\d+\))?$/i, "varbinary$1"],
  [/^\{\{\s*(?:dbt(?:_utils)?\.)?type_(string|int|bigint|float|numeric|boolean|timestamp)\(\)\s*\}\}$/, "$1"],
];
const MOST_WRAPPERS = 6;

export const isKnownType = (spelling: string) =>
  meaningOf(parseColumnType(spelling), undefined).kind !== "unknown";

/** A spelling that every engine's DDL can be made from. Most are that already. */
export function portableType(given: string, depth = 0): string {
  const [, wrapper, inner] = /^(array|list|nullable|lowcardinality)\s*[<(](.+)[>)]$/is.exec(given) ?? [];
  if (wrapper && inner && depth < MOST_WRAPPERS) {
    const element = portableType(inner.trim(), depth + 1);
    if (!/^(?:array|list)$/i.test(wrapper)) return element;
    return element !== "json" && isKnownType(element) ? `${element}[]` : "json";
  }
  const nearest = NEAREST.find(([pattern]) => pattern.test(given));
  return nearest ? given.replace(...nearest) : given;
}
