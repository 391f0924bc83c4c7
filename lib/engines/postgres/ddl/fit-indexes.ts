import type { Index, IndexPart, Table, View } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { fitCollation } from "./fit-columns";
import { fitExpression } from "./fit-expression";
import { fits } from "./fragments";
import type { Needs } from "./needs";
import { columnTypes, type DescribeType, UNORDERED } from "./type-families";

const METHODS = new Set(["btree", "hash", "gin", "gist", "spgist", "brin"]);
const SCALARS = /^(?:integer|numeric|float|text|date|time|interval|uuid|bytea|inet|macaddr8?|oid)$/;
/** The families that each method takes without an operator class being named. */
const SUITED: Readonly<Record<string, (family: string) => boolean>> = {
  hash: (family) => SCALARS.test(family) || /range$|^(?:boolean|enum|array|json)$/.test(family),
  brin: (family) => SCALARS.test(family) || /range$|^(?:bit|box|tid|pg_lsn)$/.test(family),
  spgist: (family) => /range$|^(?:text|inet|point|box|polygon)$/.test(family),
  gin: (family) => /^(?:array|json|tsvector)$/.test(family),
  gist: (family) => /range$|^(?:point|box|polygon|circle|tsvector|tsquery)$/.test(family),
};
const isForBtreeExtension = (family: string) =>
  SCALARS.test(family) || /^(?:boolean|enum|bit|money)$/.test(family);

/** Storage parameters, if Postgres has such. Those of other engines go by other names. */
export function fitOptions(options: string | undefined, subject: string, needs: Needs): string | undefined {
  const isOwn =
    needs.isPostgres ||
    (needs.schema.engine === undefined &&
      /^(?:fillfactor|autovacuum_|toast\.|security_|check_option|fastupdate|lists|m\b)/.test(options ?? ""));
  if (options === undefined || (isOwn && fits("CREATE TABLE t () WITH (%)", options))) return options;
  return needs.lose(
    "unfit-options",
    `The options "${options}" of ${subject} are left out: Postgres does not have them.`,
  );
}

function fitMethod(
  index: Index,
  families: readonly string[],
  subject: string,
  needs: Needs,
): string | undefined {
  const { method, parts } = index;
  if (method === undefined || method === "btree") return undefined;
  const isKnown =
    METHODS.has(method) ||
    needs.findInExtension(method) ||
    needs.hasExtensions ||
    needs.defines("access method", { name: method });
  const needsBtree = index.unique || parts.some(({ descending, nulls }) => descending || nulls);
  const isTooWide = (method === "hash" || method === "spgist") && parts.length > 1;
  if (!isKnown || (METHODS.has(method) && (needsBtree || isTooWide))) {
    const reason = isKnown
      ? `a ${method} index cannot be ${isTooWide ? "on several columns" : "unique or ordered"}`
      : `Postgres has no ${method} index`;
    return needs.lose("index-method", `The ${subject} is written as a B-tree: ${reason}.`);
  }
  const unsuited = families.filter(
    (family, at) =>
      METHODS.has(method) && family !== "unknown" && !parts[at]!.operatorClass && !SUITED[method]!(family),
  );
  if (unsuited.length === 0) return method;
  if ((method === "gin" || method === "gist") && unsuited.every(isForBtreeExtension))
    needs.needExtension(`btree_${method}`);
  else if (!needs.hasExtensions)
    return needs.lose(
      "index-method",
      `The ${subject} is written as a B-tree: a ${method} index cannot hold ${unsuited[0]} values.`,
    );
  return method;
}

export function fitIndex(index: Index, owner: Table | View, describe: DescribeType, needs: Needs): Index[] {
  const label =
    index.name === undefined ? `(${index.parts.map(({ value }) => value).join(", ")})` : `"${index.name}"`;
  const subject = `index ${label} of "${nameKey(owner)}"`;
  const table = "checks" in owner ? owner : undefined;
  const columns = table?.columns.map(({ name }) => name);
  const problems: string[] = index.parts.length === 0 ? ["it has no columns"] : [];
  const expression = (text: string) => {
    if (!columns) return fits("SELECT (%)", text) ? text : (problems.push("Postgres cannot read it"), text);
    const fitted = fitExpression(
      text,
      { columns, typeOf: columnTypes(table!, describe), table: owner.name, isStored: true },
      needs,
    );
    if ("problem" in fitted) problems.push(fitted.problem);
    return "sql" in fitted ? fitted.sql : text;
  };
  const fitPart = ({ prefixLength, ...part }: IndexPart): IndexPart => {
    if (prefixLength)
      needs.lose(
        "index-prefix",
        `The ${subject} holds all of "${part.value}": Postgres has no prefix lengths.`,
      );
    if (part.operatorClass && !fits("CREATE INDEX ON t (c %)", part.operatorClass))
      problems.push(`Postgres cannot read "${part.operatorClass}"`);
    if (part.operatorClass) needs.findInExtension(part.operatorClass);
    const value = part.kind === "expression" ? expression(part.value) : part.value;
    return { ...part, value, collation: fitCollation(part.collation, `the ${subject}`, needs) };
  };
  const parts = index.parts.map(fitPart);
  const where = index.where && expression(index.where);
  const named = [
    ...parts.flatMap(({ kind, value }) => (kind === "column" ? [value] : [])),
    ...(index.include ?? []),
  ];
  for (const name of named)
    if (columns && !columns.includes(name)) problems.push(`there is no column "${name}"`);

  const families = parts.map(({ kind, value }) => {
    const column = kind === "column" && table?.columns.find(({ name }) => name === value);
    if (!column) return "unknown";
    const { family, base } = describe(column.type);
    return /^(?:vector|halfvec|sparsevec)$/.test(base.name) ? "vector" : family;
  });
  const method = problems.length === 0 ? fitMethod(index, families, subject, needs) : undefined;
  const unordered = families.find((family, at) => UNORDERED.test(family) && !parts[at]!.operatorClass);
  if (method === "hnsw" && !parts[0]!.operatorClass)
    problems.push("an hnsw index needs an operator class, such as vector_cosine_ops");
  if (unordered && method === undefined) problems.push(`Postgres cannot order ${unordered} values`);
  if (problems.length === 0)
    return [{ ...index, parts, where, method, options: fitOptions(index.options, `the ${subject}`, needs) }];
  needs.lose("unfit-index", `The ${subject} is left out: ${problems[0]}.`);
  return [];
}
